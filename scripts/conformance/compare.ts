import * as v from "valibot";
import type { Screen } from "../viewer-page.ts";
import type { Check, Entry, PixelValue } from "./expected.ts";

const ImageInfo = v.object({
  id: v.string(),
  role: v.string(),
  axes: v.array(v.object({ name: v.string() })),
  shape: v.array(v.number()),
  dtype: v.string(),
  levels: v.number(),
});

/** What `describe` answers. It is declared apart from the viewer's own types, since it is the contract under test. */
export const Description = v.object({
  kind: v.string(),
  images: v.array(ImageInfo),
  problems: v.array(v.object({ severity: v.string(), code: v.string(), message: v.string() })),
});

type ImageInfo = v.InferOutput<typeof ImageInfo>;
type Description = v.InferOutput<typeof Description>;
type ReadPixel = (request: { image: string; at: number[] }) => Promise<unknown>;

/** Every way in which the viewer's answers differ from the entry, a line for each. */
export async function compareEntry(entry: Entry, description: Description, readPixel: ReadPixel): Promise<string[]> {
  const { kind, images, problems } = description;
  const mismatches = [
    ...problems.filter(({ severity }) => severity === "error").map(({ code, message }) => `${code}: ${message}`),
    ...differ("kind", entry.kind, kind),
    ...differ("images", entry.images, images.filter(({ role }) => role === "intensity").length),
  ];
  for (const check of entry.checks) {
    const image = images.find(({ id }) => id === check.image);
    const lines = image ? await compareImage(check, image, readPixel) : ["not among the images described"];
    mismatches.push(...lines.map((line) => `image "${check.image}": ${line}`));
  }
  return mismatches;
}

/** A canvas of one colour is a mismatch, unless the data may be of one value too. */
export function compareScreen(entry: Entry, screen: Screen): string[] {
  const values = new Set(entry.checks.flatMap((check) => check.pixels.map((pixel) => pixel.value)));
  if (values.size <= 1) return [];
  const first = screen.at(0, 0);
  for (let y = 0; y < screen.height; y++) {
    for (let x = 0; x < screen.width; x++) {
      if (screen.at(x, y).some((component, i) => component !== first[i])) return [];
    }
  }
  return [`the canvas is blank: every pixel is [${first}]`];
}

async function compareImage(check: Check, image: ImageInfo, readPixel: ReadPixel): Promise<string[]> {
  const mismatches = [...differ("dtype", check.dtype, image.dtype), ...differ("levels", check.levels, image.levels)];
  const pairs = pairAxes(check, image);
  if (!pairs) {
    const names = image.axes.map((axis) => axis.name);
    return [...mismatches, ...differ("shape", formatShape(check.shape, check.axes), formatShape(image.shape, names))];
  }
  for (const pixel of check.pixels) {
    const at = pairs.map((axis) => pixel.at[axis] ?? 0);
    const actual = await readPixel({ image: image.id, at }).catch((error) => error);
    if (!sameValue(pixel.value, actual, check.tolerance)) {
      mismatches.push(`pixel [${pixel.at}]: expected ${pixel.value}, got ${actual}`);
    }
  }
  return mismatches;
}

/**
 * For each of the viewer's axes, its position among the oracle's, or -1; undefined when the shapes disagree.
 * Either side may leave out axes of length 1. The others pair by name, or in order where the oracle gives no names.
 */
function pairAxes(check: Check, image: ImageInfo): number[] | undefined {
  if (image.axes.length !== image.shape.length) return undefined;
  const { axes: names, shape } = check;
  const long = [...shape.keys()].filter((axis) => shape[axis] !== 1);
  let next = 0;
  const pairs = names
    ? image.axes.map((axis) => names.indexOf(axis.name))
    : image.shape.map((size) => (size === 1 ? -1 : (long[next++] ?? -1)));
  const sizesAgree = pairs.every((axis, i) => image.shape[i] === (shape[axis] ?? 1));
  return sizesAgree && long.every((axis) => pairs.includes(axis)) ? pairs : undefined;
}

export function sameValue(expected: PixelValue, actual: unknown, tolerance = 0): boolean {
  // Two decimal integers are compared as such: as doubles, neighbours past 2^53 would be equal.
  if (isDecimal(expected) && isDecimal(actual)) return Math.abs(Number(BigInt(expected) - BigInt(actual))) <= tolerance;
  const wanted = Number(expected);
  const got = isDecimal(actual) && !Number.isSafeInteger(Number(actual)) ? Number(actual) : actual;
  if (typeof got !== "number" || (isDecimal(expected) && !Number.isSafeInteger(wanted))) return false;
  return Object.is(wanted, got) || Math.abs(wanted - got) <= tolerance;
}

function isDecimal(value: unknown): value is string {
  return typeof value === "string" && /^-?\d+$/.test(value);
}

function differ<T>(what: string, expected: T | undefined, actual: T): string[] {
  return expected === undefined || expected === actual ? [] : [`${what}: expected ${expected}, got ${actual}`];
}

function formatShape(shape: number[], names: string[] | undefined): string {
  return names ? `[${shape}] along [${names}]` : `[${shape}]`;
}

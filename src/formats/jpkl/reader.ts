/** JPkl: a pickled dictionary that maps tuples of indices to JPEGs. */

import { nth, product, range } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { makeImage } from "../file/image.ts";
import { fileReader } from "../file/reader.ts";
import { stridesOf } from "../file/values.ts";
import { readJpeg } from "../picture/jpeg.ts";
import { axesOf, checkSize, levelOf, type Picture } from "../picture/picture.ts";
import { readPickle } from "./pickle.ts";
import { type Box, isBox, linesOf, numberOf, type Run, readRun, runIn, textOf, type Value } from "./values.ts";

const MOST_AXES = 29;
const MISSING_NAMED = 5;
/** What an entry of the index takes, as `ByteFile.metadataBytes` counts. */
const ENTRY_BYTES = 64;

interface Index {
  /** By their indices, joined with commas. */
  jpegs: Map<string, Run>;
  sizes: number[];
  names: string[];
  picture: Picture;
  /** All but the images. */
  fields: Box["entries"];
  isCutShort: boolean;
  warnings: Problem[];
}

/** A lone number stands for a tuple of one, and a dictionary for its values. */
function countsIn(value: Value | undefined): number[] | undefined {
  const isList = isBox(value) && numberOf(value) === undefined;
  const items = isList
    ? [...value.items.slice(0, MOST_AXES + 1), ...value.entries.slice(0, MOST_AXES + 1).map(([, size]) => size)]
    : [value];
  const counts = items.map((item) => numberOf(item) ?? -1);
  return counts.every((each) => Number.isSafeInteger(each) && each >= 0) ? counts : undefined;
}

function namesIn(value: Value | undefined, rank: number): string[] {
  const given = isBox(value) ? value.items.slice(0, rank).map(textOf) : [...(textOf(value) ?? "")];
  return range(rank).map((i) => {
    const name = given[i]?.trim() || `dim_${i}`;
    // These three are the axes of the pictures themselves.
    return /^[xys]$/i.test(name) ? `${name}_${i}` : /^[tzc]$/i.test(name) ? name.toLowerCase() : name;
  });
}

async function index(file: ByteFile): Promise<Index> {
  const { value, isCutShort } = await readPickle(file);
  const entries = isBox(value) ? value.entries : [];
  const field = (name: string) => entries.findLast(([key]) => textOf(key) === name)?.[1];
  const [header, images] = [field("header"), field("images")];
  const [mark, version] = isBox(header) ? header.items.map(textOf) : [];
  if (mark !== "JPkl" || version !== "1") {
    if (isCutShort) throw file.damaged("it is cut short before its header");
    const found =
      mark === "JPkl"
        ? `a JPkl of version ${version}, and only version 1 is read`
        : 'a pickle without the header ("JPkl", "1")';
    throw new ViewerError("unsupported", `${file.name} is ${found}.`, {
      advice: "Load it in Python, and save it as OME-TIFF.",
    });
  }

  const jpegs = new Map<string, Run>();
  const declared = countsIn(field("dim_sizes"));
  let sizes: number[] | undefined;
  for (const [key, image] of isBox(images) ? images.entries : []) {
    const [at, run] = [countsIn(key), runIn(image)];
    if (!at || !run || at.length !== (sizes ?? at).length) {
      if (isCutShort) continue;
      throw file.damaged("its images are not all bytes under tuples of indices of one length");
    }
    sizes = at.map((i, axis) => Math.max(i + 1, sizes?.[axis] ?? 0));
    jpegs.set(`${at}`, run);
  }
  const [first] = jpegs.values();
  if (!first || !sizes) throw file.damaged("it holds no images");
  file.metadataBytes += ENTRY_BYTES * jpegs.size;

  const warnings: Problem[] = [];
  if (declared && declared.length >= sizes.length && sizes.every((size, axis) => size <= nth(declared, axis))) {
    sizes = declared.slice(0, sizes.length);
  } else if (!isCutShort) {
    warnings.push(
      warning("contradiction", `The dim_sizes of ${file.name} do not fit its images, which are trusted instead.`),
    );
  }
  const bytes = await readRun(file, first, "its first image");
  const picture = await readJpeg((offset, length) => bytes.subarray(offset, offset + length));
  if (!picture) throw file.damaged("its first image is not a JPEG");
  checkSize(file, picture, bytes.length);
  const isColored = numberOf(field("color"));
  if (isColored !== undefined && isColored > 0 !== picture.samples > 1) {
    warnings.push(warning("contradiction", `The color of ${file.name} does not fit its first image.`));
  }
  if (isColored) picture.samples = 3;
  const fields = entries.filter(([, own]) => own !== images);
  return { jpegs, sizes, names: namesIn(field("dim_names"), sizes.length), picture, fields, isCutShort, warnings };
}

function missingImages(file: ByteFile, { jpegs, sizes, isCutShort }: Index): Problem[] {
  const [total, strides] = [product(sizes), stridesOf(sizes)];
  const named: string[] = [];
  for (let i = 0; i < Math.min(total, jpegs.size + MISSING_NAMED) && named.length < MISSING_NAMED; i++) {
    const at = sizes.map((size, axis) => Math.floor(i / nth(strides, axis)) % size);
    if (!jpegs.has(`${at}`)) named.push(`(${at.join(", ")})`);
  }
  if (named.length === 0 && !isCutShort) return [];
  const more = total - jpegs.size > named.length ? " and more" : "";
  const held = `holds ${jpegs.size} of ${count(total, "image")}${named.length > 0 ? `. It lacks the keys ${named.join(", ")}${more}` : ""}`;
  return [
    isCutShort
      ? warning("truncated", `${file.name} is cut short, and ${held}.`)
      : warning("missing-planes", `${file.name} ${held}.`),
  ];
}

export const reader = fileReader<Index>("jpkl", {
  index,
  open(file, held) {
    const { sizes, names, picture, warnings } = held;
    const axes = [...names.map((name) => ({ name })), ...axesOf(picture)];
    const image = makeImage(file, {
      reader: "jpkl",
      format: "JPkl 1",
      axes,
      levels: [levelOf(picture, "jpeg", sizes)],
    });
    return { node: { kind: "image", image }, warnings: [...warnings, ...missingImages(file, held)] };
  },
  documents: async (file, { fields }) => [{ name: "JPkl", text: (await linesOf(file, fields)).join("\n") }],
  async fetchChunk(file, { jpegs, sizes, isCutShort }, _, coords) {
    const at = coords.slice(0, sizes.length);
    const [run, what] = [jpegs.get(`${at}`), `image (${at.join(", ")})`];
    if (run) return readRun(file, run, what);
    if (!isCutShort) return undefined;
    throw new ViewerError("truncated", `${file.name} ends before ${what}.`, { advice: "Copy it again." });
  },
});

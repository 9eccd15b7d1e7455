/** For tests of the readers of files: the real Library over files in memory, and seeded damage to them. */

import { expect } from "vitest";
import { ViewerError } from "../src/model/problem.ts";
import { planeOf } from "../src/model/raster.ts";
import { spanIn } from "../src/stores/bounds.ts";
import { readPixel } from "../src/workers/jobs/read-tile.ts";
import { Library } from "../src/workers/library.ts";
import { decoding, ORIGIN } from "./viewer.ts";

const demand = { signal: new AbortController().signal, priority: () => 0 };

/** `files` maps names to bytes. `traffic` counts what has been read of them. */
export function libraryOver(files: Record<string, Uint8Array>) {
  const traffic = { requests: 0, bytes: 0 };
  const fileAt = (url) => files[decodeURIComponent(url.slice(ORIGIN.length))];
  const store = {
    size: async (url) => fileAt(url)?.length,
    async read(url, { range } = {}) {
      traffic.requests++;
      const file = fileAt(url);
      if (!file) return undefined;
      const { offset, length } = spanIn(url, file.length, range);
      traffic.bytes += length;
      return new Uint8Array(file.subarray(offset, offset + length));
    },
  };
  const library = new Library(store, decoding);

  /** Takes the name of a file, or the address of a member. */
  const open = async (target) =>
    structuredClone(await library.open(typeof target === "string" ? { url: ORIGIN + target } : target, demand));
  /** Every image at or beneath an address, up to `most` from each group. */
  const images = async (target, most = Infinity, given?) => {
    const node = given ?? (await open(target)).node;
    if (node.kind === "image") return [node.image];
    const members = node.members.slice(0, most);
    return (await Promise.all(members.map((member) => images(member.address, most, member.node)))).flat();
  };
  /** `at` is a position on every axis, or positions by name. */
  const pixel = (image, at, level = 0) => {
    const index = Array.isArray(at) ? at : image.axes.map(({ name }) => at[name] ?? 0);
    return readPixel(library, planeOf(image, image.levels[level], index), demand);
  };
  return { traffic, open, images, pixel, documents: (image) => library.documents(image, demand) };
}

const EXTREMES = [[0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [127, 255, 255, 255], [0, 0, 0, 128], [1]];

function mutate(original: Uint8Array, random: (below: number) => number): Uint8Array {
  const bytes = new Uint8Array(original);
  if (random(8) === 0) return bytes.subarray(0, random(bytes.length));
  for (let edits = 1 + random(4); edits > 0; edits--) {
    // Headers and indexes lie mostly at the two ends.
    const near = random(Math.min(bytes.length, 2 ** (5 + random(8))));
    const at = [near, bytes.length - 1 - near, random(bytes.length)][random(3)];
    const edit = random(2) ? EXTREMES[random(EXTREMES.length)] : [bytes[at] ^ (1 << random(8))];
    bytes.set(edit.slice(0, bytes.length - at), at);
  }
  return bytes;
}

/** No buffer may be larger than this, however large the damaged numbers of a small file are. */
const MOST_GROWTH_BYTES = 256 * 2 ** 20;

/**
 * Damages a file in many seeded ways, and each time opens it and reads its corners and its metadata. Each step must
 * either work or end in a ViewerError, and memory must stay small. A hang is caught by the test's time limit.
 */
export async function expectToSurviveDamage(name, original, { rounds = 150, seed = 1, beside = {} } = {}) {
  let state = seed;
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < rounds; round++) {
    const site = libraryOver({ ...beside, [name]: mutate(original, random) });
    const before = process.memoryUsage().arrayBuffers;
    const attempt = (step) =>
      step.catch((error) => {
        if (!(error instanceof ViewerError)) throw new Error(`${name}, round ${round}: ${error}`, { cause: error });
        outcomes.refused++;
      });
    for (const image of (await attempt(site.images(name, 3))) ?? []) {
      const { shape } = image.levels[0];
      const corners = [shape.map(() => 0), shape.map((size) => size - 1)];
      await Promise.all(corners.map((at) => attempt(site.pixel(image, at).then(() => outcomes.read++))));
      await attempt(site.documents(image));
    }
    expect(process.memoryUsage().arrayBuffers - before, `${name}, round ${round}`).toBeLessThan(MOST_GROWTH_BYTES);
  }
  // Otherwise the damage reached nothing, or the file was never readable.
  expect(outcomes.read).toBeGreaterThan(0);
  expect(outcomes.refused).toBeGreaterThan(0);
}

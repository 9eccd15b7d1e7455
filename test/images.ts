/** What `fixtures/write_images.py` has written. */

import { readFileSync } from "node:fs";
import { Float16Array } from "@petamoriken/float16";
import { gunzipSync, unzipSync } from "fflate";

const ARCHIVE = new URL("../fixtures/written/imagecodecs.zip.gz", import.meta.url);

export const IMAGE_FILES = new Map(Object.entries(unzipSync(gunzipSync(readFileSync(ARCHIVE)))));

function valuesOf({ name, dtype }): number[] {
  const Values = dtype === "float16" ? Float16Array : globalThis[`${dtype[0].toUpperCase()}${dtype.slice(1)}Array`];
  return [...new Values(new Uint8Array(IMAGE_FILES.get(`${name}/values`)).buffer)];
}

/** Each has a `kind`, which is "array" or "stream", and a `tolerance`, which is null if it is lossless. */
export const IMAGE_CASES = JSON.parse(new TextDecoder().decode(IMAGE_FILES.get("cases.json"))).map((entry) => ({
  ...entry,
  codec: entry.name.split("-")[0],
  values: valuesOf(entry),
  /** Of an array, that of its first chunk. */
  stream: [...IMAGE_FILES].find(([path]) => new RegExp(`^${entry.name}/(stream|v3/c/)`).test(path))[1],
}));

export function imageCase(name: string) {
  return IMAGE_CASES.find((entry) => entry.name === name);
}

/** NaN if the lengths differ, or if only one of two values is NaN. */
export function largestDifference(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (found.length !== expected.length) return Number.NaN;
  const difference = (value, at) => (Object.is(value, expected[at]) ? 0 : Math.abs(value - expected[at]));
  return Array.from(found, difference).reduce((most, next) => Math.max(most, next), 0);
}

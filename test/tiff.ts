/** TIFF files for tests: those of `fixtures/write_tiff.py`, and a writer of synthetic ones that may be of any size. */

import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { join, u16, u32, u64, valueAt } from "./vendor/bytes.ts";

export const FIXTURES = unzipSync(readFileSync(new URL("../fixtures/tiff.zip", import.meta.url)));

/** A file that is zeros but for some parts. It has as much of a Uint8Array as a test's store needs. */
export class SparseFile {
  length = 0;
  #parts = [];

  /** Parts are added in the order of their offsets. */
  put(offset, bytes) {
    this.#parts.push({ offset, bytes });
    this.length = Math.max(this.length, offset + bytes.length);
  }

  subarray(start = 0, end = this.length) {
    const cut = new Uint8Array(end - start);
    for (const { offset, bytes } of this.#parts) {
      if (offset >= end || offset + bytes.length <= start) continue;
      cut.set(bytes.subarray(Math.max(0, start - offset), end - offset), Math.max(0, offset - start));
    }
    return cut;
  }
}

/**
 * Writes little-endian pages, each as its tags and then its pixels. A page has a `size`, `pieces`, which are bytes or
 * `{ bytes, length }` for bytes and then zeros, and further `tags`, whose values are text, numbers or `{ type, count, bytes }`.
 */
export function writeTiff(pages, { big = false, lead = Buffer.alloc(0) } = {}) {
  const [word, width] = big ? [u64, 8] : [u32, 4];
  const file = Object.assign(new SparseFile(), { offsets: [] });
  let at = 2 * width + lead.length;
  file.put(0, join("II", big ? u16(43, 8, 0) : u16(42), word(at), lead));
  const encode = (value) => {
    if (typeof value === "string") return { type: 2, count: Buffer.byteLength(value) + 1, bytes: join(value, "\0") };
    if (value.type) return value;
    const numbers = [value].flat();
    const bytes = big ? Buffer.from(BigUint64Array.from(numbers, BigInt).buffer) : u32(numbers);
    return { type: big ? 16 : 4, count: numbers.length, bytes };
  };
  for (const [number, { size, pieces, tags = {} }] of pages.entries()) {
    const [offsets, lengths] = tags[322] ? [324, 325] : [273, 279];
    const sizes = pieces.map(({ length }) => length);
    const all = { 256: size[0], 257: size[1], 258: 16, 262: 1, [offsets]: sizes, [lengths]: sizes, ...tags };
    const fields = new Map(Object.entries(all).map(([tag, value]) => [Number(tag), encode(value)]));
    const outside = () => [...fields.values()].flatMap(({ bytes }) => (bytes.length > width ? [bytes] : []));
    let values = at + (big ? 8 : 2) + fields.size * (4 + 2 * width) + width;
    let end = values + outside().reduce((sum, { length }) => sum + length, 0);
    const starts = sizes.map((length) => {
      end += length;
      return length && end - length;
    });
    fields.set(offsets, encode(starts));
    const entries = [...fields].map(([tag, { type, count, bytes }]) => {
      const isOutside = bytes.length > width;
      values += isOutside ? bytes.length : 0;
      return join(u16(tag, type), word(count), isOutside ? word(values - bytes.length) : Buffer.concat([bytes], width));
    });
    file.put(at, join((big ? u64 : u16)(fields.size), entries, word(number + 1 < pages.length ? end : 0), outside()));
    for (const [i, piece] of pieces.entries()) {
      if (piece.length > 0 && piece.bytes !== null) file.put(starts[i], piece.bytes ?? piece);
    }
    file.offsets.push(at);
    [at, file.length] = [end, end];
  }
  return file;
}

/** A page of uint16 whose first pixel has this value. */
export function pageOf(value, { size = [4, 3], tags = {} } = {}) {
  return { size, tags, pieces: [{ bytes: u16(value), length: 2 * size[0] * size[1] }] };
}

/** Pages whose first pixels count up from `first`. The first has the description. */
export function pagesOf(count, description, { size = [4, 3], first = 0 } = {}) {
  return Array.from({ length: count }, (_, i) =>
    pageOf(first + i, { size, tags: i === 0 && description ? { 270: description } : {} }),
  );
}

export function omeXml(content, attributes = "") {
  return `<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" ${attributes}>${content}</OME>`;
}

/** `pixels` adds to or replaces the attributes of `Pixels`. */
export function omeImage(pixels = {}, content = "<TiffData/>", id = 0) {
  const all = { DimensionOrder: "XYZCT", Type: "uint16", SizeX: 4, SizeY: 3, SizeZ: 1, SizeC: 1, SizeT: 1, ...pixels };
  const attributes = Object.entries(all).map(([name, value]) => `${name}="${value}"`);
  return `<Image ID="Image:${id}"><Pixels ${attributes.join(" ")}>${content}</Pixels></Image>`;
}

/** The length of each axis, by its name, in stored order. */
export function sizesOf({ axes, levels }, level = 0) {
  return axes.map(({ name }, axis) => `${name}${levels[level].shape[axis]}`).join(" ");
}

/** The step and the unit of each axis that has a unit. */
export function stepsOf({ axes, levels }) {
  return Object.fromEntries(
    axes.flatMap(({ name, unit }, i) => (unit ? [[name, `${levels[0].scale[i]} ${unit}`]] : [])),
  );
}

/** The value that `fixtures/write_tiff.py` gives a pixel. */
export function formula(at, dtype) {
  if (dtype === "bool") return Number(valueAt(at) % 7 < 3);
  return valueAt(at, dtype.startsWith("float") ? "float32" : dtype);
}

/** Compares the last pixel of a level, and others spread over every axis. The level takes every `step`th pixel. */
export async function expectFormula(site, image, { level = 0, step = 1, tolerance = 0, expected = formula } = {}) {
  const { shape, dtype } = image.levels[level];
  const wrong = [];
  for (let i = 1; i <= 60; i++) {
    const index = shape.map((size, axis) => size - 1 - (Math.floor((i - 1) * (axis + 1) * 1.618) % size));
    const at = Object.fromEntries(
      image.axes.map(({ name }, axis) => [name, index[axis] * (/[xy]/.test(name) ? step : 1)]),
    );
    const value = await site.pixel(image, index, level);
    if (!(Math.abs(value - expected(at, dtype)) <= tolerance)) wrong.push(`${value} at ${JSON.stringify(at)}`);
  }
  expect(wrong).toEqual([]);
}

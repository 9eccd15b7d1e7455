/** Uncompressed pixels, presented as strips of whole rows that are each fetched by range. It is a `ChunkDecoder`. */

import * as v from "valibot";
import type { Level } from "../../model/image.ts";
import { clamp, nth } from "../../model/numbers.ts";
import { type Chunk, DATA_TYPES, type DataType } from "../../model/pixels.ts";
import { type Problem, warning } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import type { ByteFile } from "./byte-file.ts";
import type { FileLevel } from "./image.ts";
import { namePlane } from "./planes.ts";
import { stridesOf, valuesOf } from "./values.ts";

const STRIP_BYTES = 512 * 1024;

const Storage = v.object({
  strips: v.object({ offset: v.number(), strides: v.array(v.number()), rows: v.number(), littleEndian: v.boolean() }),
});

export interface StripPlan {
  path: string;
  shape: number[];
  dtype: DataType;
  /** The position of the axis that counts rows. */
  rows: number;
  /** Of the first pixel. 0 unless given. */
  offset?: number;
  /** In bytes; those of a packed array unless given. 0 for an axis whose planes the reader finds by itself. */
  strides?: number[];
  /** True unless given. */
  littleEndian?: boolean;
}

/** A strip has all of each axis that varies within a row, and one position on the others. Its `storage` is `{ strips }`. */
export function stripLevel(plan: StripPlan): FileLevel & { storage: v.InferOutput<typeof Storage> } {
  const { path, shape, dtype, rows, offset = 0, littleEndian = true } = plan;
  const { strides = stridesOf(shape, DATA_TYPES[dtype].bytes) } = plan;
  const rowBytes = nth(strides, rows);
  const chunks = shape.map((size, axis) => {
    if (axis === rows) return clamp(Math.floor(STRIP_BYTES / rowBytes), 1, size);
    return nth(strides, axis) > 0 && nth(strides, axis) < rowBytes ? size : 1;
  });
  const storage = { strips: { offset, strides, rows, littleEndian } };
  return { path, shape, chunks, dtype, encoding: "uncompressed", storage };
}

export function isInStrips(level: Pick<Level, "storage">): boolean {
  return v.is(Storage, level.storage);
}

/** How many bytes there are from the first pixel of a block of this size to the end of its last. */
function reachOf(sizes: number[], strides: number[], dtype: DataType): number {
  const last = sizes.reduce((sum, size, axis) => sum + (size - 1) * nth(strides, axis), 0);
  return Math.floor(last) + DATA_TYPES[dtype].bytes;
}

/** `shift` is added to the offset, for a plane that the reader has found by itself. */
export function fetchStrip(file: ByteFile, level: Level, coords: number[], shift = 0): Promise<Uint8Array> {
  const { offset, strides, rows } = v.parse(Storage, level.storage).strips;
  const first = coords.map((at, axis) => at * nth(level.chunks, axis));
  const sizes = first.map((at, axis) => Math.min(nth(level.chunks, axis), nth(level.shape, axis) - at));
  const start = first.reduce((sum, at, axis) => sum + at * nth(strides, axis), offset + shift);
  const what = `rows ${nth(first, rows)} to ${nth(first, rows) + nth(sizes, rows) - 1} of this plane`;
  return file.read(start, reachOf(sizes, strides, level.dtype), what);
}

/** Names the planes that a file is too short for. */
export function missingPlanes(file: ByteFile, level: Level, axes: { name: string }[]): Problem[] {
  const { offset, strides, rows } = v.parse(Storage, level.storage).strips;
  if (file.holds(offset, reachOf(level.shape, strides, level.dtype))) return [];
  const outer = [...strides.entries()]
    .filter(([axis, stride]) => axis !== rows && stride >= nth(strides, rows) && nth(level.shape, axis) > 1)
    .sort(([, a], [, b]) => b - a);
  let [room, held, planes] = [Math.max(0, file.size - offset), 0, 1];
  const first = outer.map(([axis, stride]) => {
    const size = nth(level.shape, axis);
    const at = Math.min(size - 1, Math.floor(room / stride));
    [room, held, planes] = [room - at * stride, held * size + at, planes * size];
    return namePlane([{ ...nth(axes, axis), size }], [at]);
  });
  const rest = first.length > 0 ? ` Those from ${first.join(", ")} on are missing.` : "";
  return [
    warning("truncated", `${file.name} is cut short, and holds ${held} of ${count(planes, "plane")} in full.${rest}`),
  ];
}

export async function prepare(): Promise<void> {}

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  const { strides, littleEndian } = v.parse(Storage, level.storage).strips;
  const stride = strides.map((step, axis) => (nth(level.chunks, axis) > 1 ? step / DATA_TYPES[level.dtype].bytes : 0));
  if (!stride.every(Number.isInteger)) throw new Error("its rows do not hold a whole number of values");
  return { data: valuesOf(bytes, level.dtype, littleEndian), stride };
}

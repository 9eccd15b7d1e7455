import type { Codec } from "./compressors.ts";
import type { DataType, Value } from "./data-types.ts";
import type { IndexLocation } from "./shard.ts";

/** How an array is stored, with every default settled. */
export interface Layout {
  format: 2 | 3;
  shape: number[];
  /** The unit that is compressed. */
  chunks: number[];
  /** The unit that is a file, in pixels: a multiple of `chunks`. Zarr v3 only. */
  shards?: number[];
  indexLocation: IndexLocation;
  dtype: DataType;
  codec: Codec;
  separator: "." | "/";
  fill: Value;
  bigEndian: boolean;
  /** In Zarr v3, "F" is written as a `transpose` codec. */
  order: "C" | "F";
  /** In Zarr v2 these are written as the attribute `_ARRAY_DIMENSIONS`. */
  dimensionNames?: string[];
  attributes?: object;
}

export function checkLayout({ format, shape, chunks, shards }: Layout): void {
  if (chunks.length !== shape.length || !chunks.every((size) => Number.isInteger(size) && size > 0)) {
    throw new Error(`Chunks of [${chunks}] do not suit a shape of [${shape}].`);
  }
  if (!shards) return;
  if (format === 2) throw new Error("Shards need Zarr v3 (OME-Zarr 0.5).");
  if (shards.length !== shape.length || !shards.every((size, axis) => size > 0 && size % (chunks[axis] ?? 1) === 0)) {
    throw new Error(`Shards of [${shards}] are not a multiple of chunks of [${chunks}].`);
  }
}

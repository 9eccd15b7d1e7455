/**
 * Blosc compresses in blocks that decode alone, so a large, deep chunk need not be read for one of its planes. Such an
 * array is presented as one of thinner chunks, or slabs, each of which is one stretch of a stored chunk's bytes.
 */

import type { Level } from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { nth, product, range } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType } from "../../model/pixels.ts";
import type { Span } from "../../stores/store.ts";
import { type Codec, shortName } from "./codec-list.ts";

/** Below this, a chunk arrives in little more than the extra round trip that its block offsets would cost. */
const LEAST_CHUNK_BYTES = 4 * MIB;
/** A slab is one plane, or as many as fit in `most`. One under `least` would be a sliver of its block. */
const SLAB_BYTES = { least: MIB / 16, most: MIB };
/** A shorter axis at the end of a chunk is taken for the samples of a pixel. */
const SHORTEST_SIDE = 32;

export function bytesOf(shape: number[], dtype: DataType): number {
  return product(shape) * DATA_TYPES[dtype].bytes;
}

/** The chunks to present for unsharded ones in C order. */
export function thinned(chunks: number[], dtype: DataType, codecs: Codec[]): Pick<Level, "chunks" | "storedChunks"> {
  const isBlosc = `${codecs.map(shortName).filter((name) => name !== "bytes")}` === "blosc";
  const rows = range(chunks.length)
    .filter((axis) => nth(chunks, axis) >= SHORTEST_SIDE)
    .at(-2);
  if (!isBlosc || rows === undefined || bytesOf(chunks, dtype) < LEAST_CHUNK_BYTES) return { chunks };

  // One axis is divided. Those before it are one deep, and those after it whole.
  const layerBytes = (axis: number) => bytesOf(chunks.slice(axis + 1), dtype);
  const cut = range(rows).findLast((axis) => nth(chunks, axis) > 1 && layerBytes(axis - 1) > SLAB_BYTES.most);
  if (cut === undefined) return { chunks };
  let depth = Math.max(1, Math.floor(SLAB_BYTES.most / layerBytes(cut)));
  while (nth(chunks, cut) % depth !== 0) depth--;
  const slab = chunks.map((size, axis) => (axis < cut ? 1 : axis === cut ? depth : size));
  return bytesOf(slab, dtype) < SLAB_BYTES.least ? { chunks } : { chunks: slab, storedChunks: chunks };
}

export interface Slab {
  /** The coordinates of the stored chunk that holds it, and the bytes that this decodes to. */
  chunk: number[];
  chunkBytes: number;
  part: Span;
}

/** Gives `undefined` for a level whose chunks are presented as they are stored. */
export function slabAt({ chunks, storedChunks, dtype }: Level, coords: number[]): Slab | undefined {
  if (!storedChunks) return undefined;
  const counts = storedChunks.map((size, axis) => size / nth(chunks, axis));
  const position = counts.reduce((before, count, axis) => before * count + (nth(coords, axis) % count), 0);
  const length = bytesOf(chunks, dtype);
  return {
    chunk: counts.map((count, axis) => Math.floor(nth(coords, axis) / count)),
    chunkBytes: bytesOf(storedChunks, dtype),
    part: { offset: position * length, length },
  };
}

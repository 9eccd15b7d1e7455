/** Chunks that are fetched from their shards one by one. Indexes fall under the same byte budget as other metadata. */

import { nth, product } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { invalid } from "../json.ts";
import { type Codec, type IndexFormat, orderAfter, shortName } from "./codec-list.ts";
import { countsIn, indexLength, spanAt, verifyIndex } from "./shard-index.ts";

export interface Sharding {
  /** Chunks in a shard, along each axis. */
  counts: number[];
  /** The axes in the order in which the index runs through them, slowest first. */
  order: number[];
  index: IndexFormat;
}

/** Applied to a shard, these do the same as when applied to each of its chunks. */
const BY_CHUNK = ["astype", "bitround", "cast_value", "fixedscaleoffset", "quantize", "scale_offset", "transpose"];

/**
 * Separates an array's shards from the chunks inside them and their codecs. Shards that can only be decoded whole,
 * such as compressed ones, are left to be chunks themselves.
 */
export function splitSharding(
  grid: number[],
  codecs: Codec[],
  url: string,
): { chunks: number[]; codecs: Codec[]; sharding?: Sharding } {
  const [before, shard] = [codecs.slice(0, -1), codecs.at(-1)?.shard];
  if (!shard || !before.every((codec) => BY_CHUNK.includes(shortName(codec)))) return { chunks: grid, codecs };
  const order = orderAfter(before, grid.length, url);
  const chunks = shard.chunks.map((_, axis) => shard.chunks[order.indexOf(axis)] ?? 0);
  const counts = countsIn(grid, chunks);
  if (!counts) {
    const field = `codecs[${before.length}].configuration.chunk_shape`;
    throw invalid(url, `${field} does not divide the shard shape ${grid.join(" × ")}`);
  }
  return { chunks, codecs: [...before, ...shard.codecs], sharding: { counts, order, index: shard.index } };
}

const verified = new WeakSet<Uint8Array>();

async function readIndex(store: Store, url: string, sharding: Sharding): Promise<Uint8Array | undefined> {
  const length = indexLength(product(sharding.counts), sharding.index);
  const part = sharding.index.atStart ? { offset: 0, length } : { suffix: length };
  const index = await store.read(url, { range: part, shared: true });
  if (!index || verified.has(index)) return index;
  try {
    verifyIndex(index, sharding.index);
  } catch (cause) {
    throw new ViewerError("corrupt-chunk", `The index of the shard ${showUrl(url)} fails its crc32c checksum.`, {
      advice: "The file is damaged or cut short; copy it to the server again.",
      cause,
    });
  }
  verified.add(index);
  return index;
}

/** The bytes of the chunk at `coords` of the whole array, from the shard at `url` that holds it. */
export async function readFromShard(
  store: Store,
  url: string,
  sharding: Sharding,
  coords: number[],
): Promise<Uint8Array | undefined> {
  const index = await readIndex(store, url, sharding);
  const { counts, order } = sharding;
  const entry = order.reduce((before, axis) => before * nth(counts, axis) + (nth(coords, axis) % nth(counts, axis)), 0);
  const span = index && spanAt(index, entry, sharding.index);
  if (!span) return undefined;
  const bytes = await store.read(url, { range: span });
  if (bytes) return bytes;
  throw new ViewerError("not-found", `The shard ${showUrl(url)} went missing while it was being read.`);
}

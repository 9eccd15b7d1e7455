import { invalid } from "../json.ts";
import { type Codec, type IndexFormat, orderAfter, shortName } from "./codec-list.ts";
import { countsIn } from "./shard-index.ts";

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

/**
 * Shards are read here rather than by zarrita, so that fetching and decoding can run in different workers, and
 * so that indexes are verified and fall under the same byte budget as everything else.
 */

import * as v from "valibot";
import { decode as verifyCrc32c } from "../../codecs/checksums/crc32c.ts";
import { nth, product, range } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { abbreviated, invalid, JsonObject, parse } from "../json.ts";

export const V3Codecs = v.array(
  abbreviated("name", v.object({ name: v.string(), configuration: v.nullish(JsonObject, {}) })),
);
type V3Codecs = v.InferOutput<typeof V3Codecs>;

export interface Sharding {
  /** Chunks in a shard, along each axis. */
  counts: number[];
  /** The axes in the order in which the index runs through them, slowest first. */
  order: number[];
  indexAtStart: boolean;
  littleEndian: boolean;
  checksum: boolean;
}

const ShardingConfiguration = v.object({
  chunk_shape: v.array(v.number()),
  codecs: V3Codecs,
  index_codecs: v.optional(V3Codecs, ["bytes", "crc32c"]),
  index_location: v.optional(v.picklist(["start", "end"]), "end"),
});

const isSharding = ({ name }: V3Codecs[number]) => name === "sharding_indexed";

const Transposed = v.strictTuple([
  v.object({ name: v.literal("transpose"), configuration: v.object({ order: v.array(v.number()) }) }),
]);

/** The order that at most one transposition gives the axes; `undefined` for any other codecs. */
function orderAfter(codecs: V3Codecs, rank: number): number[] | undefined {
  if (codecs.length === 0) return range(rank);
  const order = v.is(Transposed, codecs) ? codecs[0].configuration.order : [];
  return `${order.toSorted((a, b) => a - b)}` === `${range(rank)}` ? order : undefined;
}

/** A transposition outside the shards is the same as one of each chunk, which comes before the chunk's own. */
function transposing(order: number[], inner: V3Codecs): V3Codecs {
  const own = orderAfter(inner.slice(0, 1), order.length);
  const both = own?.map((axis) => nth(order, axis)) ?? order;
  return [{ name: "transpose", configuration: { order: both } }, ...inner.slice(own ? 1 : 0)];
}

/** Separates an array's shards, if it has any, from the chunks inside them and their codecs. */
export function splitSharding(
  grid: number[],
  codecs: V3Codecs,
  url: string,
): { chunks: number[]; codecs: V3Codecs; sharding?: Sharding } {
  const position = codecs.findIndex(isSharding);
  if (position < 0) return { chunks: grid, codecs };
  const path = `codecs[${position}].configuration`;
  const inner = parse(ShardingConfiguration, nth(codecs, position).configuration, url, path);
  const plainIndex = inner.index_codecs.every(({ name }) => name === "bytes" || name === "crc32c");
  const order = orderAfter(codecs.slice(0, position), grid.length);
  if (!order || position < codecs.length - 1 || inner.codecs.some(isSharding) || !plainIndex) {
    throw new ViewerError("unsupported", `${showUrl(url)} has shards that are nested, or wrapped in other codecs.`, {
      advice: "Write it again with sharding as its only outer codec.",
    });
  }
  const chunks = grid.map((_, axis) => inner.chunk_shape[order.indexOf(axis)] ?? 0);
  const counts = grid.map((size, axis) => size / nth(chunks, axis));
  const divides = [...chunks, ...counts].every((count) => Number.isInteger(count) && count > 0);
  if (inner.chunk_shape.length !== grid.length || !divides) {
    throw invalid(url, `${path}.chunk_shape does not divide the shard shape ${grid.join(" × ")}`);
  }
  const sharding = {
    counts,
    order,
    indexAtStart: inner.index_location === "start",
    littleEndian: !inner.index_codecs.some(({ configuration }) => configuration.endian === "big"),
    checksum: inner.index_codecs.some(({ name }) => name === "crc32c"),
  };
  return { chunks, codecs: position > 0 ? transposing(order, inner.codecs) : inner.codecs, sharding };
}

const ENTRY_BYTES = 16;
const ABSENT = 2n ** 64n - 1n;
const verified = new WeakSet<Uint8Array>();

async function readIndex(store: Store, url: string, sharding: Sharding): Promise<DataView | undefined> {
  const length = product(sharding.counts) * ENTRY_BYTES + (sharding.checksum ? 4 : 0);
  const part = sharding.indexAtStart ? { offset: 0, length } : { suffix: length };
  const index = await store.read(url, { range: part, shared: true });
  if (!index) return undefined;
  if (sharding.checksum && !verified.has(index)) {
    try {
      verifyCrc32c(index);
    } catch (cause) {
      throw new ViewerError("corrupt-chunk", `The index of the shard ${showUrl(url)} fails its crc32c checksum.`, {
        advice: "The file is damaged or cut short; copy it to the server again.",
        cause,
      });
    }
    verified.add(index);
  }
  return new DataView(index.buffer, index.byteOffset, index.length);
}

/** The bytes of the chunk at `coords` of the whole array, from the shard at `url` that holds it. */
export async function readFromShard(
  store: Store,
  url: string,
  sharding: Sharding,
  coords: number[],
): Promise<Uint8Array | undefined> {
  const index = await readIndex(store, url, sharding);
  if (!index) return undefined;
  const { counts, order } = sharding;
  const entry = order.reduce((before, axis) => before * nth(counts, axis) + (nth(coords, axis) % nth(counts, axis)), 0);
  const offset = index.getBigUint64(entry * ENTRY_BYTES, sharding.littleEndian);
  const length = index.getBigUint64(entry * ENTRY_BYTES + 8, sharding.littleEndian);
  if (offset === ABSENT) return undefined;
  const bytes = await store.read(url, { range: { offset: Number(offset), length: Number(length) } });
  if (bytes) return bytes;
  throw new ViewerError("not-found", `The shard ${showUrl(url)} went missing while it was being read.`);
}

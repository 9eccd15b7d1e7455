/** Chunks are fetched from their shards one by one. Indexes and small shards are cached as metadata is. */

import type { Level } from "../../model/image.ts";
import { nth, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { cut, spanIn } from "../../stores/bounds.ts";
import type { ByteRange, Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { indexLength, spanAt, verifyIndex } from "./shard-index.ts";
import type { Sharding } from "./sharding.ts";

/** A shard of up to this many bytes, before compression, costs less to read whole than its index's round trips do. */
const SMALL_BYTES = 512 * 1024;

/** The most that the chunks in one of a level's shards decode to. Those beyond the array's edge are not stored. */
function bytesInShard({ shape, chunks, dtype }: Level, { counts }: Sharding): number {
  const sides = chunks.map((side, axis) => side * Math.min(nth(counts, axis), Math.ceil(nth(shape, axis) / side)));
  return product(sides) * DATA_TYPES[dtype].bytes;
}

/** Where to read a shard's index and chunks from: the shard itself, if it is small. Absent if it is not stored. */
async function openShard(store: Store, url: string, level: Level, sharding: Sharding) {
  const length = indexLength(product(sharding.counts), sharding.index);
  const range: ByteRange = sharding.index.atStart ? { offset: 0, length } : { suffix: length };
  if (bytesInShard(level, sharding) + length <= SMALL_BYTES) {
    // Chunks may grow in their codec, and a shard that was updated in place may hold old ones.
    const room = { offset: 0, length: 2 * SMALL_BYTES, atMost: true };
    const whole = await store.read(url, { range: room, shared: true });
    if (!whole) return undefined;
    if (whole.length < room.length) {
      const { offset } = spanIn(url, whole.length, range);
      return { index: whole.subarray(offset, offset + length), whole };
    }
  }
  const index = await store.read(url, { range, shared: true });
  return index && { index };
}

const verified = new WeakSet<Uint8Array>();

/** The bytes of the chunk at `coords` of the whole array, from the shard at `url` that holds it. */
export async function fetchFromShard(
  store: Store,
  url: string,
  level: Level,
  sharding: Sharding,
  coords: number[],
): Promise<Uint8Array | undefined> {
  const shard = await openShard(store, url, level, sharding);
  if (!shard) return undefined;
  const { index, whole } = shard;
  try {
    if (!verified.has(whole ?? index)) verifyIndex(index, sharding.index);
    verified.add(whole ?? index);
  } catch (cause) {
    throw new ViewerError("corrupt-chunk", `The index of the shard ${showUrl(url)} fails its crc32c checksum.`, {
      advice: "The file is damaged or cut short; copy it to the server again.",
      cause,
    });
  }
  const { counts, order } = sharding;
  const entry = order.reduce((before, axis) => before * nth(counts, axis) + (nth(coords, axis) % nth(counts, axis)), 0);
  const span = spanAt(index, entry, sharding.index);
  if (!span) return undefined;
  const bytes = whole ? cut(url, whole, span) : await store.read(url, { range: span });
  if (bytes) return bytes;
  throw new ViewerError("not-found", `The shard ${showUrl(url)} went missing while it was being read.`);
}

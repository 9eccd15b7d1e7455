import type { Level } from "../../model/image.ts";
import { Lru } from "../../model/lru.ts";
import { nth } from "../../model/numbers.ts";
import { deniedAsAbsent, type Store } from "../../stores/store.ts";
import { joinUrl } from "../../stores/url.ts";
import { storageOf } from "./array.ts";
import { fetchFromShard } from "./fetch-from-shard.ts";
import { fetchSlab, forgetRanges } from "./fetch-slab.ts";
import { slabAt } from "./slabs.ts";

/** The separator that has worked for each array that declares none. */
const proven = new Lru<string>(2 ** 20);

/** An array whose metadata is read again may have been written again. */
export function forgetArray(array: string): void {
  forgetRanges(array);
  proven.delete(array);
}

export async function fetchChunk(
  store: Store,
  url: string,
  level: Level,
  coords: number[],
): Promise<Uint8Array | undefined> {
  const { keyPrefix, separators, sharding } = storageOf(level);
  const array = joinUrl(url, level.path);
  const slab = slabAt(level, coords);
  const file = sharding
    ? coords.map((at, axis) => Math.floor(at / nth(sharding.counts, axis)))
    : (slab?.chunk ?? coords);
  const read = (key: string) => {
    if (sharding) return fetchFromShard(store, key, level, sharding, coords);
    return slab ? fetchSlab(store, array, key, slab) : store.read(key);
  };
  const known = separators.length > 1 ? proven.get(array) : undefined;
  for (const separator of known ? [known] : separators) {
    const key = joinUrl(array, [...keyPrefix, ...file].join(separator));
    const bytes = await read(key).catch(deniedAsAbsent);
    if (!bytes) continue;
    if (separators.length > 1) proven.set(array, separator, array.length);
    return bytes;
  }
  return undefined;
}

/** The index of a shard gives the offset and length of each of its chunks. */

import { crc32c } from "../../codecs/checksums/crc.ts";
import { unseal } from "../../codecs/checksums/sealed.ts";
import { viewOf } from "../../codecs/codec.ts";
import { nth } from "../../model/numbers.ts";
import type { Span } from "../../stores/store.ts";
import type { IndexFormat } from "./codec-list.ts";

const ENTRY_BYTES = 16;
const ABSENT = 2n ** 64n - 1n;

/** The chunks in a shard along each axis, or `undefined` if they do not divide it. */
export function countsIn(shard: number[], chunks: number[]): number[] | undefined {
  if (chunks.length !== shard.length) return undefined;
  const counts = shard.map((size, axis) => size / nth(chunks, axis));
  return [...chunks, ...counts].every((count) => Number.isInteger(count) && count > 0) ? counts : undefined;
}

export function indexLength(entries: number, { checksum }: IndexFormat): number {
  return entries * ENTRY_BYTES + (checksum ? 4 : 0);
}

export function verifyIndex(index: Uint8Array, { checksum }: IndexFormat): void {
  if (checksum) unseal(index, crc32c, false);
}

/** Gives `undefined` for a chunk that is not stored. */
export function spanAt(index: Uint8Array, entry: number, { littleEndian }: IndexFormat): Span | undefined {
  const word = (at: number) => viewOf(index).getBigUint64(entry * ENTRY_BYTES + at, littleEndian);
  return word(0) === ABSENT ? undefined : { offset: Number(word(0)), length: Number(word(8)) };
}

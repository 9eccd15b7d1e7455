import { crc32c } from "./crc32c.ts";

export type IndexLocation = "start" | "end";

const ENTRY_SIZE = 16;
const CHECKSUM_SIZE = 4;
const ABSENT = 2n ** 64n - 1n;

/** Joins encoded chunks, given in C order with `undefined` for those absent, and adds their index. */
export function packShard(chunks: (Uint8Array | undefined)[], indexLocation: IndexLocation): Uint8Array {
  const entriesSize = chunks.length * ENTRY_SIZE;
  const indexSize = entriesSize + CHECKSUM_SIZE;
  const dataSize = chunks.reduce((sum, chunk) => sum + (chunk?.length ?? 0), 0);
  const shard = new Uint8Array(indexSize + dataSize);
  const indexStart = indexLocation === "start" ? 0 : dataSize;
  const index = new DataView(shard.buffer, indexStart, indexSize);

  let offset = indexLocation === "start" ? indexSize : 0;
  for (const [i, chunk] of chunks.entries()) {
    index.setBigUint64(i * ENTRY_SIZE, chunk ? BigInt(offset) : ABSENT, true);
    index.setBigUint64(i * ENTRY_SIZE + 8, chunk ? BigInt(chunk.length) : ABSENT, true);
    if (!chunk) continue;
    shard.set(chunk, offset);
    offset += chunk.length;
  }
  index.setUint32(entriesSize, crc32c(shard.subarray(indexStart, indexStart + entriesSize)), true);
  return shard;
}

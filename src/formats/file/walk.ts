/** Finds the records of a file by following each to the next, where there is no index or it has been lost. */

import { range } from "../../model/numbers.ts";
import type { ByteFile } from "./byte-file.ts";

const MOST_AHEAD = 64;

/**
 * `parse` is given up to `headBytes` of a record, and says where the next begins; the walk ends where it finds none.
 * Records are mostly of one size, so the places where they would then lie are read ahead, the further the longer that holds.
 */
export async function walk<T extends { next: number }>(
  file: ByteFile,
  start: number,
  headBytes: number,
  parse: (head: Uint8Array, offset: number) => T | undefined,
): Promise<T[]> {
  const records: T[] = [];
  let [at, pitch, ahead] = [start, 0, 1];
  while (at < file.size) {
    const offsets = range(ahead)
      .map((i) => at + i * pitch)
      .filter((offset) => offset < file.size);
    const heads = await Promise.all(
      offsets.map((offset) => file.metadata(offset, Math.min(headBytes, file.size - offset), "a header")),
    );
    let hits = 0;
    for (const head of heads) {
      if (offsets[hits] !== at) break;
      const record = parse(head, at);
      if (!record || !(record.next > at)) return records;
      records.push(record);
      [pitch, at] = [record.next - at, record.next];
      hits++;
    }
    ahead = Math.min(MOST_AHEAD, 2 * hits);
  }
  return records;
}

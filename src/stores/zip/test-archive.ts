/** For tests: writes zip archives, odd ones included. It shares no code with the reader. */

import { crc32, deflateRawSync } from "node:zlib";

export interface TestEntry {
  name: string | Uint8Array;
  bytes: Uint8Array;
  /** 0 (stored) unless given. Only 8 really compresses. */
  method?: number;
  flags?: number;
  declaredSize?: number;
  /** The length of an extra field that only the local header has. */
  padding?: number;
}

export interface TestArchive {
  zip64?: boolean;
  comment?: Uint8Array;
  disk?: number;
}

const HAS_DESCRIPTOR = 8;

/** Little-endian numbers of these widths in bytes, each cut to its width. */
function pack(widths: string, ...values: number[]): Buffer {
  const fields = values.map((value, index) => {
    const field = Buffer.alloc(8);
    field.writeBigInt64LE(BigInt(value));
    return field.subarray(0, Number(widths[index]));
  });
  return Buffer.concat(fields);
}

export function writeArchive(entries: TestEntry[], { zip64, comment = Buffer.of(), disk = 0 }: TestArchive = {}) {
  const body: Uint8Array[] = [];
  const headers: Uint8Array[] = [];
  const narrow = (value: number) => (zip64 ? -1 : value);
  let offset = 0;
  for (const { name: given, bytes, method = 0, flags = 0, declaredSize = bytes.length, padding } of entries) {
    const name = Buffer.from(given);
    const stored = method === 8 ? deflateRawSync(bytes) : bytes;
    const sums = pack("444", crc32(bytes), stored.length, declaredSize);
    const common = pack("2224", 45, flags, method, 0);
    const pad = padding ? Buffer.concat([pack("22", 0xcafe, padding), Buffer.alloc(padding)]) : Buffer.of();
    const [before, after] = flags & HAS_DESCRIPTOR ? [Buffer.alloc(12), [pack("4", 0x08074b50), sums]] : [sums, []];
    const local = [
      pack("4", 0x04034b50),
      common,
      before,
      pack("22", name.length, pad.length),
      name,
      pad,
      stored,
      ...after,
    ];
    const wide = zip64 ? pack("22888", 1, 24, declaredSize, stored.length, offset) : Buffer.of();
    const sizes = pack("444", crc32(bytes), narrow(stored.length), narrow(declaredSize));
    const place = pack("2222244", name.length, wide.length, 0, 0, 0, 0, narrow(offset));
    headers.push(pack("42", 0x02014b50, 45), common, sizes, place, name, wide);
    body.push(...local);
    offset += local.reduce((sum, part) => sum + part.length, 0);
  }
  const directory = Buffer.concat(headers);
  const count = entries.length;
  const end64 = [
    pack("4822448888", 0x06064b50, 44, 45, 45, disk, disk, count, count, directory.length, offset),
    pack("4484", 0x07064b50, disk, offset + directory.length, disk + 1),
  ];
  const place = [directory.length, offset].map(narrow);
  const end = pack("42222442", 0x06054b50, disk, disk, narrow(count), narrow(count), ...place, comment.length);
  return new Uint8Array(Buffer.concat([...body, directory, ...(zip64 ? end64 : []), end, comment]));
}

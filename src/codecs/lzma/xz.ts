/** The .xz file format, version 1: streams, each of which is a header, blocks, an index of them and a footer. */

import { crc32 } from "../checksums/crc32.ts";
import { crc64 } from "../checksums/crc64.ts";
import { mismatch, unseal } from "../checksums/sealed.ts";
import { damaged } from "../codec.ts";
import type { Output } from "../output.ts";
import { bytesIn } from "../values.ts";
import { FILTERS, type Filter, unfilter } from "./filters.ts";
import { decodeLzma2 } from "./lzma2.ts";

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];
const SIZE_FLAGS = [0x40, 0x80];

/** A page that is not served securely has no SHA-256, and goes without that check. */
const CHECKS: Record<number, (data: Uint8Array) => Promise<Uint8Array | undefined>> = {
  1: async (data) => bytesIn(Uint32Array.of(crc32(data))),
  4: async (data) => bytesIn(crc64(data)),
  10: async (data) => crypto.subtle && new Uint8Array(await crypto.subtle.digest("SHA-256", new Uint8Array(data))),
};

export function isXz(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

class Cursor {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(count: number): Uint8Array {
    if (count > this.bytes.length - this.at) throw damaged();
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  byte(): number {
    return this.take(1)[0] ?? 0;
  }

  /** Seven bits from each byte, lowest first. */
  number(): number {
    for (let value = 0, weight = 1; weight < 2 ** 63; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw damaged();
  }

  skipPadding(): void {
    this.take(-this.at & 3);
  }
}

function readFilters(file: Cursor): Filter[] {
  const header = new Cursor(unseal(file.take(4 * ((file.bytes[file.at] ?? 0) + 1)), crc32, false).subarray(1));
  const flags = header.byte();
  for (const flag of SIZE_FLAGS) if (flags & flag) header.number();
  return Array.from({ length: (flags & 3) + 1 }, () => ({
    id: header.number(),
    distance: 1 + (header.take(header.number())[0] ?? 0),
  }));
}

async function decodeStream(file: Cursor, output: Output): Promise<void> {
  if (!isXz(file.take(MAGIC.length))) throw damaged();
  const check = (unseal(file.take(6), crc32, false)[1] ?? 0) & 15;
  const checkBytes = check && 2 << Math.ceil(check / 3);
  let blocks = 0;
  for (; file.bytes[file.at] !== 0; blocks++) {
    const [filters, start] = [readFilters(file), output.length];
    if (filters.pop()?.id !== FILTERS.lzma2) throw damaged();
    file.at = decodeLzma2(file.bytes, file.at, output);
    const block = output.made.subarray(start);
    unfilter(block, filters);
    file.skipPadding();
    const [stored, computed] = [file.take(checkBytes), await CHECKS[check]?.(block)];
    if (computed?.some((byte, at) => byte !== stored[at])) throw mismatch();
  }
  file.byte();
  if (file.number() !== blocks) throw damaged();
  for (let size = 0; size < 2 * blocks; size++) file.number();
  file.skipPadding();
  // The checksum of the index, and the footer.
  file.take(4 + 12);
}

export async function decodeXz(bytes: Uint8Array, output: Output): Promise<void> {
  const file = new Cursor(bytes);
  do {
    await decodeStream(file, output);
    while (bytes[file.at] === 0) file.at++;
  } while (file.at < bytes.length);
}

/** Numbers as bytes, least significant first, and their compression. */

import { collect } from "../stores/collect.ts";
import type { Bytes } from "./spool.ts";

export type Width = 1 | 2 | 4 | 8;

/** Unsigned integers, each with its width in bytes. */
export function pack(fields: (readonly [width: Width, value: number])[]): Bytes {
  const bytes = new Uint8Array(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields) {
    for (let i = 0, rest = value; i < width; i++, rest = Math.floor(rest / 256)) bytes[at++] = rest % 256;
  }
  return bytes;
}

export function utf8(text: string): Bytes {
  return new TextEncoder().encode(text);
}

/** "deflate" has zlib's wrapper. */
export async function compress(values: ArrayBufferView, format: "deflate" | "gzip"): Promise<Bytes> {
  const { readable, writable } = new CompressionStream(format);
  const input = writable.getWriter();
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength).slice();
  const [output] = await Promise.all([collect(readable, Infinity), input.write(bytes), input.close()]);
  return output.slice();
}

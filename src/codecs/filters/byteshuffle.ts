/**
 * Each run is stored as one byte of all its values, then the next: in the order of memory, or with `reorder` from the
 * most significant down. With `delta`, those bytes are stored as differences.
 */

import type { Decode } from "../codec.ts";
import { accumulate, runsOf } from "./runs.ts";

export { encodedLayout } from "./runs.ts";

export const decode: Decode = (bytes, expected) => {
  const { width, bigEndian, length, distance } = runsOf(bytes, expected);
  const { delta, reorder } = expected.configuration ?? {};
  const planes = delta ? new Uint8Array(bytes) : bytes;
  if (delta) accumulate(planes, length * width, distance);
  const decoded = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += length * width) {
    for (let plane = 0; plane < width; plane++) {
      const from = start + plane * length;
      const to = start + (reorder && !bigEndian ? width - 1 - plane : plane);
      for (let i = 0; i < length; i++) decoded[to + i * width] = planes[from + i] ?? 0;
    }
  }
  return decoded;
};

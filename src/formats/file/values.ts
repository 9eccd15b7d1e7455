/** Stored bytes as numbers. */

import { valuesIn } from "../../codecs/values.ts";
import { DATA_TYPES, type DataType, type PixelArray } from "../../model/pixels.ts";

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start + size <= bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low] ?? 0;
      bytes[low] = bytes[high] ?? 0;
      bytes[high] = byte;
    }
  }
}

/** It takes the bytes over, and may change them. Those cut from a larger buffer are copied, for the cache's count. */
export function valuesOf(stored: Uint8Array, dtype: DataType, littleEndian: boolean): PixelArray {
  const size = DATA_TYPES[dtype].bytes;
  const bytes = stored.length === stored.buffer.byteLength ? stored : new Uint8Array(stored);
  const length = Math.floor(bytes.length / size);
  if (!littleEndian && size > 1) swapBytes(bytes, size);
  return valuesIn(bytes.subarray(0, length * size), { dtype });
}

/** The strides of an array whose last axis varies fastest. */
export function stridesOf(shape: number[], unit = 1): number[] {
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((stride, size) => stride * size, unit));
}

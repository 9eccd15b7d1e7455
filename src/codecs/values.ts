/** Between bytes and the values that they hold. */

import { nth, product } from "../model/numbers.ts";
import { arrayOf, DATA_TYPES, type DataType, type PixelArray } from "../model/pixels.ts";
import type { Layout, ValueType } from "./codec.ts";

/** float16 is held as its bits. */
export function storedArrayOf(dtype: DataType): ReturnType<typeof arrayOf> {
  return dtype === "float16" ? Uint16Array : arrayOf(dtype);
}

export function widthOf({ dtype }: ValueType): number {
  return DATA_TYPES[dtype].bytes;
}

export function sizeOf(layout: Layout): number {
  return product(layout.shape) * widthOf(layout);
}

/** The values between neighbours along each axis, when the axes are stored in this order, slowest first. */
export function stridesOf(shape: number[], order: number[]): number[] {
  const stored = order.map((axis) => nth(shape, axis));
  return shape.map((_, axis) => product(stored.slice(order.indexOf(axis) + 1)));
}

export function asBytes(layout: Layout): Layout {
  return { dtype: "uint8", shape: [sizeOf(layout)] };
}

export function checkFills(bytes: Uint8Array, size: number): void {
  if (bytes.length !== size) throw new Error(`it holds ${bytes.length} bytes instead of ${size}`);
}

export function bytesIn(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** A copy in the other byte order. */
export function swapped(bytes: Uint8Array, width: number): Uint8Array {
  const copy = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) copy[at] = bytes[at ^ (width - 1)] ?? 0;
  return copy;
}

export function halfFromBits(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

let halves: Float32Array | undefined;

function widened(bits: PixelArray): Float32Array {
  halves ??= new Float32Array(2 ** 16).map((_, half) => halfFromBits(half));
  const values = new Float32Array(bits.length);
  for (let i = 0; i < bits.length; i++) values[i] = halves[Number(bits[i])] ?? 0;
  return values;
}

/** A view of the same memory, where that is possible. */
export function valuesIn(bytes: Uint8Array, type: ValueType): PixelArray {
  const width = widthOf(type);
  if (bytes.length % width !== 0) throw new Error(`it is not made of ${width}-byte values`);
  const native = type.bigEndian && width > 1 ? swapped(bytes, width) : bytes;
  const aligned = native.byteOffset % width === 0 ? native : new Uint8Array(native);
  const values = new (storedArrayOf(type.dtype))(aligned.buffer, aligned.byteOffset, aligned.length / width);
  return type.dtype === "float16" ? widened(values) : values;
}

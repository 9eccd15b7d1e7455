/** Changes of type, as NumPy makes them. */

import { f16round, setFloat16 } from "@petamoriken/float16";
import { type DataType, isWide, type NumberArray, type PixelArray } from "../../model/pixels.ts";
import { type Configuration, type EncodedLayout, type Layout, Unsupported, type ValueType } from "../codec.ts";
import { typeIn } from "../settings.ts";
import { bytesIn, sizeOf, storedArrayOf, swapped, widthOf } from "../values.ts";

/** What arithmetic in a type does to each result. Integers are divided as float64. */
export function roundingOf(dtype: DataType): (value: number) => number {
  return dtype === "float32" ? Math.fround : dtype === "float16" ? f16round : (value) => value;
}

export function numbersOf(values: PixelArray): NumberArray {
  return isWide(values) ? Float64Array.from(values, Number) : values;
}

export function bigintsOf(values: PixelArray): BigInt64Array | BigUint64Array {
  if (isWide(values)) return values;
  return BigInt64Array.from(values, (value) => (Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n));
}

/** Integers wrap around, and lose any fraction. */
export function storedAs(values: PixelArray, type: ValueType): Uint8Array {
  const [{ dtype }, { length }, width] = [type, values, widthOf(type)];
  const stored = new (storedArrayOf(dtype))(new ArrayBuffer(length * width), 0, length);
  if (isWide(stored)) {
    stored.set(bigintsOf(values));
  } else if (dtype === "float16") {
    const view = new DataView(stored.buffer);
    for (const [i, value] of numbersOf(values).entries()) setFloat16(view, 2 * i, value, true);
  } else if (dtype === "bool") {
    for (let i = 0; i < length; i++) stored[i] = Number(values[i]) === 0 ? 0 : 1;
  } else {
    stored.set(numbersOf(values));
  }
  return type.bigEndian ? swapped(bytesIn(stored), width) : bytesIn(stored);
}

/** A filter of numcodecs reads bytes as values of one type, whatever they were, and stores those in another. */
interface Types {
  decoded: ValueType;
  encoded: ValueType;
}

export function typesIn(configuration: Configuration, layout?: Layout): Types {
  const [from, to] = "encode_dtype" in configuration ? ["decode_dtype", "encode_dtype"] : ["dtype", "astype"];
  const decoded = typeIn(configuration, from, layout);
  return { decoded, encoded: typeIn(configuration, to, decoded) };
}

export const encodedLayout: EncodedLayout = (layout, configuration) => {
  const { decoded, encoded } = typesIn(configuration, layout);
  const count = sizeOf(layout) / widthOf(decoded);
  if (!Number.isInteger(count)) throw new Unsupported(`a chunk is not made of ${decoded.dtype} values`);
  return { ...encoded, shape: widthOf(decoded) === widthOf(layout) ? layout.shape : [count] };
};

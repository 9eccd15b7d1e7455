export const DATA_TYPES = {
  bool: { bytes: 1, range: [0, 1] },
  uint8: { bytes: 1, range: [0, 255] },
  int8: { bytes: 1, range: [-128, 127] },
  uint16: { bytes: 2, range: [0, 65535] },
  int16: { bytes: 2, range: [-32768, 32767] },
  uint32: { bytes: 4, range: [0, 2 ** 32 - 1] },
  int32: { bytes: 4, range: [-(2 ** 31), 2 ** 31 - 1] },
  uint64: { bytes: 8, range: [0, 2 ** 64] },
  int64: { bytes: 8, range: [-(2 ** 63), 2 ** 63] },
  float16: { bytes: 2, range: [-Infinity, Infinity] },
  float32: { bytes: 4, range: [-Infinity, Infinity] },
  float64: { bytes: 8, range: [-Infinity, Infinity] },
} as const;

export type DataType = keyof typeof DATA_TYPES;

export function isDataType(name: string): name is DataType {
  return Object.hasOwn(DATA_TYPES, name);
}

export function isFloat(dtype: DataType): boolean {
  return dtype.startsWith("float");
}

export type NumberArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** Decoded values. bool is held as uint8 and float16 as float32, both exactly. */
export type PixelArray = NumberArray | BigInt64Array | BigUint64Array;

export type PixelValue = number | bigint;

export function isWide(data: PixelArray): data is BigInt64Array | BigUint64Array {
  return data instanceof BigInt64Array || data instanceof BigUint64Array;
}

const ARRAYS = {
  bool: Uint8Array,
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float16: Float32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** The kind of array that holds decoded values of a type. */
export function arrayOf(dtype: DataType): {
  new (length: number): PixelArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): PixelArray;
} {
  return ARRAYS[dtype];
}

/**
 * The value at index p within the chunk is `data[sum of p[i] * stride[i]]`. What lies past the edge of the level is
 * never read, so a last strip may be short.
 */
export interface Chunk {
  data: PixelArray;
  stride: number[];
}

/** A value as JSON can carry it: an integer past 2^53 becomes a decimal string. */
export function plainValue(value: PixelValue): number | string {
  if (typeof value === "number") return value;
  return value <= 2n ** 53n && value >= -(2n ** 53n) ? Number(value) : value.toString();
}

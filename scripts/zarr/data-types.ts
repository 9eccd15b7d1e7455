import { setFloat16 } from "@petamoriken/float16";

export type Value = number | bigint;

interface Encoding {
  /** NumPy's letter for the kind of number. */
  kind: "b" | "i" | "u" | "f";
  size: number;
  set(view: DataView, offset: number, value: Value, littleEndian: boolean): void;
}

export const DATA_TYPES = {
  bool: { kind: "b", size: 1, set: (view, at, value) => view.setUint8(at, value ? 1 : 0) },
  int8: { kind: "i", size: 1, set: (view, at, value) => view.setInt8(at, Number(value)) },
  uint8: { kind: "u", size: 1, set: (view, at, value) => view.setUint8(at, Number(value)) },
  int16: { kind: "i", size: 2, set: (view, at, value, little) => view.setInt16(at, Number(value), little) },
  uint16: { kind: "u", size: 2, set: (view, at, value, little) => view.setUint16(at, Number(value), little) },
  int32: { kind: "i", size: 4, set: (view, at, value, little) => view.setInt32(at, Number(value), little) },
  uint32: { kind: "u", size: 4, set: (view, at, value, little) => view.setUint32(at, Number(value), little) },
  int64: { kind: "i", size: 8, set: (view, at, value, little) => view.setBigInt64(at, toBigInt(value), little) },
  uint64: { kind: "u", size: 8, set: (view, at, value, little) => view.setBigUint64(at, toBigInt(value), little) },
  float16: { kind: "f", size: 2, set: (view, at, value, little) => setFloat16(view, at, Number(value), little) },
  float32: { kind: "f", size: 4, set: (view, at, value, little) => view.setFloat32(at, Number(value), little) },
  float64: { kind: "f", size: 8, set: (view, at, value, little) => view.setFloat64(at, Number(value), little) },
} satisfies Record<string, Encoding>;

export type DataType = keyof typeof DATA_TYPES;

function toBigInt(value: Value): bigint {
  return typeof value === "bigint" ? value : BigInt(Math.trunc(value));
}

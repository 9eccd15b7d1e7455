/** Whether a codec's settings make it change the values that it stores. The defaults are those of its Python class. */

import type { Configuration } from "./codec.ts";

const isBetween = (value: unknown, low: number, high: number) => Number(value) > low && Number(value) < high;
const isSet = (value: unknown) => value !== undefined && value !== null;

/** ZFP's mode is a name, its first letter or its number. 5 is reversible, and 0 is the default, which is that too. */
const isLossyMode = (mode: unknown) => isSet(mode) && !/^(0|5|R|reversible|REVERSIBLE|NONE)$/.test(String(mode));

/** Whether the second of two NumPy types, such as "<f8" and "|u1", has fewer bytes or drops the fractions. */
function narrows(from: unknown, to: unknown): boolean {
  const [source, target] = [from, to].map((type) => {
    const [, kind, word, size] = /([fiu])([a-z]*)(\d+)$/.exec(String(type)) ?? [];
    return { isFloat: kind === "f", bytes: Number(size) / (word ? 8 : 1) };
  });
  return !!source && !!target && (target.bytes < source.bytes || (source.isFloat && !target.isFloat));
}

const RULES: Record<string, (settings: Configuration, dtype: string) => boolean> = {
  astype: ({ decode_dtype, encode_dtype }, dtype) => narrows(decode_dtype ?? dtype, encode_dtype),
  bitround: ({ keepbits }, dtype) => Number(keepbits) < (dtype === "float64" ? 52 : dtype === "float32" ? 23 : 10),
  cast_value: ({ data_type }, dtype) => narrows(dtype, data_type),
  delta: ({ astype }, dtype) => narrows(dtype, astype) && dtype.startsWith("float"),
  fixedscaleoffset: ({ scale }, dtype) => dtype.startsWith("float") || Number(scale) < 1,
  htj2k: ({ level, reversible }) => (isSet(reversible) ? !reversible : Number(level) > 0),
  jpeg: ({ lossless }) => !lossless,
  jpeg2k: ({ level, reversible }) => reversible === false || (Number(level) >= 1 && Number(level) <= 1000),
  jpegls: ({ level }) => Number(level) > 0,
  jpegxl: ({ lossless, level, distance }) => {
    if (isSet(lossless)) return !lossless;
    return isSet(distance) ? Number(distance) > 0 : isSet(level) && Number(level) < 100;
  },
  jpegxr: ({ level }) => isBetween(level, 0, 100) && level !== 1,
  // Integers stay whole under an error of less than 1.
  lerc: ({ level }, dtype) => (dtype.startsWith("float") ? Number(level) > 0 : Number(level) >= 1),
  quantize: () => true,
  webp: ({ lossless, level }) => lossless === false && !(Number(level) < 0),
  zfp: ({ mode }) => isLossyMode(mode),
  zfpy: ({ tolerance, rate, precision }) => [tolerance, rate, precision].some((bound) => Number(bound ?? -1) >= 0),
};

/** `name` is without the prefix of its package, and `dtype` is the array's. */
export function isLossy(name: string, settings: Configuration, dtype: string): boolean {
  return Object.hasOwn(RULES, name) && RULES[name]?.(settings, dtype) === true;
}

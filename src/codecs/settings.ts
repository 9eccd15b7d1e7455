/** Reads the settings of codecs. Python writes null for one that is not set. */

import { range } from "../model/numbers.ts";
import { isDataType } from "../model/pixels.ts";
import { type Configuration, type Layout, Unsupported, type ValueType } from "./codec.ts";

export function badSetting(key: string, value: unknown): Error {
  const fault = value === undefined || value === null ? "is missing" : `cannot be ${JSON.stringify(value)}`;
  return new Unsupported(`its setting "${key}" ${fault.slice(0, 80)}`);
}

export function integerIn(
  configuration: Configuration,
  key: string,
  [least, most]: [number, number],
  fallback?: number,
): number {
  const value = configuration[key] ?? fallback;
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw badSetting(key, value);
}

/** A very long integer comes as text. */
export function numberIn(configuration: Configuration, key: string): number {
  const value = configuration[key];
  if ((typeof value === "number" || typeof value === "string") && Number.isFinite(Number(value))) return Number(value);
  throw badSetting(key, value);
}

const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

/** A type as NumPy names it, such as ">u2" or "uint16". */
export function parseType(name: unknown): ValueType | undefined {
  if (typeof name !== "string") return undefined;
  const [, order, kind = "", bytes] = /^([<>|=]?)([biuf])(\d)$/.exec(name) ?? [];
  const dtype = !bytes ? name : kind === "b" ? "bool" : `${KINDS[kind]}${8 * Number(bytes)}`;
  return isDataType(dtype) ? { dtype, bigEndian: order === ">" && bytes !== "1" } : undefined;
}

export function typeIn(configuration: Configuration, key: string, fallback?: ValueType): ValueType {
  const name = configuration[key] ?? undefined;
  const type = name === undefined ? fallback : parseType(name);
  if (!type) throw badSetting(key, name);
  return { dtype: type.dtype, bigEndian: type.bigEndian };
}

/** Under Zarr v2, imagecodecs repeats the type and shape of a chunk in its settings. */
export function layoutIn(configuration: Configuration, fallback?: Layout): Layout {
  const shape = configuration.shape ?? fallback?.shape;
  const isLength = (length: unknown) => Number.isSafeInteger(length) && Number(length) > 0;
  if (!Array.isArray(shape) || !shape.every(isLength)) throw badSetting("shape", shape);
  return { ...typeIn(configuration, "dtype", fallback), shape };
}

/** The axes of a transposed chunk, slowest first. Drafts of Zarr v3 gave a letter. */
export function orderIn({ order }: Configuration, rank: number): number[] {
  const axes = range(rank);
  if (order === "C" || order === "F") return order === "C" ? axes : axes.reverse();
  if (Array.isArray(order) && order.length === rank && axes.every((axis) => order.includes(axis))) return order;
  throw badSetting("order", order);
}

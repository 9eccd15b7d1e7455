/** The "variants" that ND2 keeps its metadata in: trees of named values, in binary since version 3 and in XML before. */

import { viewOf } from "../../codecs/codec.ts";
import { decode as inflate } from "../../codecs/deflate.ts";
import { LIMITS } from "../../model/limits.ts";
import { decodeText } from "../../model/text.ts";
import { type Element, parseXml } from "../xml.ts";

export type Value = number | string | Uint8Array | Fields;
/** Booleans are 0 and 1. The items of a list have made-up names. */
export type Fields = Map<string, Value>;

const [TEXT, BYTES, LEVEL, COMPRESSED] = [8, 9, 11, 76];
const COMPRESSED_HEAD_BYTES = 12;

const NUMBERS: Record<number, [bytes: number, read: (view: DataView, at: number) => number]> = {
  1: [1, (view, at) => Math.sign(view.getUint8(at))],
  2: [4, (view, at) => view.getInt32(at, true)],
  3: [4, (view, at) => view.getUint32(at, true)],
  4: [8, (view, at) => Number(view.getBigInt64(at, true))],
  5: [8, (view, at) => Number(view.getBigUint64(at, true))],
  6: [8, (view, at) => view.getFloat64(at, true)],
  7: [8, (view, at) => Number(view.getBigUint64(at, true))],
};

const utf16 = new TextDecoder("utf-16le");

/** What may still be inflated, so that streams inside streams cannot multiply without end. */
interface Allowance {
  bytes: number;
}

async function parseBinary(bytes: Uint8Array, count: number, depth: number, allowance: Allowance): Promise<Fields> {
  if (depth > LIMITS.metadataDepth) throw new Error(`it is nested deeper than the limit of ${LIMITS.metadataDepth}`);
  const view = viewOf(bytes);
  const fields: Fields = new Map();
  for (let [item, at] = [0, 0]; item < count && at < bytes.length; item++) {
    const [start, type] = [at, view.getUint8(at)];
    if (type === COMPRESSED) {
      const inflated = await inflate(bytes.subarray(at + COMPRESSED_HEAD_BYTES), { most: allowance.bytes });
      allowance.bytes -= inflated.length;
      return parseBinary(inflated, count, depth + 1, allowance);
    }
    at += 2 + 2 * view.getUint8(at + 1);
    const name = utf16.decode(bytes.subarray(start + 2, Math.max(start + 2, at - 2))) || `i${item}`;
    const [size, readNumber] = NUMBERS[type] ?? [0];
    if (readNumber) {
      fields.set(name, readNumber(view, at));
      at += size;
    } else if (type === TEXT) {
      const from = at;
      while (view.getUint16(at) !== 0) at += 2;
      fields.set(name, utf16.decode(bytes.subarray(from, at)));
      at += 2;
    } else if (type === BYTES) {
      const end = at + 8 + Number(view.getBigUint64(at, true));
      fields.set(name, bytes.subarray(at + 8, end));
      at = end;
    } else if (type === LEVEL) {
      // Its length counts from its own first byte, and a table of the offsets of its items follows.
      const [items, end] = [view.getUint32(at, true), start + Number(view.getBigUint64(at + 4, true))];
      if (end < at + 12 || end > bytes.length) throw new Error(`${name} has an impossible length`);
      fields.set(name, await parseBinary(bytes.subarray(at + 12, end), items, depth + 1, allowance));
      at = end + 8 * items;
    } else throw new Error(`it has a value of the unknown type ${type}`);
  }
  return fields;
}

function fromXml({ attributes: { runtype, value }, children }: Element): Value {
  if (value === undefined) {
    return new Map(children.map((child, i) => [child.name === "no_name" ? `i${i}` : child.name, fromXml(child)]));
  }
  if (runtype === "bool") return Number(/^(true|1)$/i.test(value));
  return /^(lx_|double|float)/.test(runtype ?? "") ? Number(value) : value;
}

/** A variant is one named tree, and this gives what is in that. */
export async function parseVariant(bytes: Uint8Array): Promise<Fields> {
  const root =
    bytes[0] === "<".charCodeAt(0)
      ? fromXml(parseXml(decodeText(bytes), "It"))
      : await parseBinary(bytes, 1, 0, { bytes: LIMITS.metadataBytes });
  return fieldsAt(unwrapped(root));
}

export function unwrapped(value: Value | undefined): Value | undefined {
  const [only] = value instanceof Map && value.size === 1 ? value.values() : [];
  return only instanceof Map ? only : value;
}

export function valueAt(value: Value | undefined, ...path: string[]): Value | undefined {
  return path.reduce((outer, name) => (outer instanceof Map ? outer.get(name) : undefined), value);
}

export function fieldsAt(value: Value | undefined, ...path: string[]): Fields {
  const found = valueAt(value, ...path);
  return found instanceof Map ? found : new Map();
}

export function listAt(value: Value | undefined, ...path: string[]): Value[] {
  const found = valueAt(value, ...path);
  return found instanceof Map || found instanceof Uint8Array ? [...found.values()] : [];
}

export function numberAt(value: Value | undefined, ...path: string[]): number | undefined {
  const found = valueAt(value, ...path);
  return typeof found === "number" && Number.isFinite(found) ? found : undefined;
}

export function textAt(value: Value | undefined, ...path: string[]): string | undefined {
  const found = valueAt(value, ...path);
  return (typeof found === "string" && found.trim()) || undefined;
}

export function toJson(fields: Fields): string {
  const plain = (_: string, value: unknown) => {
    if (value instanceof Uint8Array) return value.length > 64 ? `(${value.length} bytes)` : value.join(" ");
    return value instanceof Map ? Object.fromEntries(value) : value;
  };
  return JSON.stringify(fields, plain, 2);
}

/** What a pickle holds, as inert data. A class or a function is only a name, and a call only a record of one. */

import type { ByteFile } from "../file/byte-file.ts";

/** A string, or bytes. A long one stays in the file. */
export interface Run {
  kind: "run";
  offset: number;
  length: number;
  /** Protocol 0 writes escapes: Python's own for bytes, and only `\uXXXX` for a string. */
  form: "bytes" | "utf8" | "escaped bytes" | "escaped text";
  short?: Uint8Array;
}

/** A tuple, list, set or dictionary, or what a call would have made. */
export interface Box {
  kind: "box";
  /** The name of what would have been called. */
  maker?: string;
  items: Value[];
  entries: [Value, Value][];
}

export type Value = null | boolean | number | Run | Box;

export function box(items: Value[] = [], maker?: string): Box {
  return { kind: "box", items, entries: [], maker };
}

export function isBox(value: Value | undefined): value is Box {
  return typeof value === "object" && value?.kind === "box";
}

export function isRun(value: Value | undefined): value is Run {
  return typeof value === "object" && value?.kind === "run";
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function charactersOf({ form }: Run, stored: Uint8Array): string {
  if (form === "utf8") return new TextDecoder("utf-8", { ignoreBOM: true }).decode(stored);
  // A TextDecoder's "latin1" is really Windows-1252, which changes some bytes.
  const text = Array.from(stored, (byte) => String.fromCharCode(byte)).join("");
  if (form === "bytes") return text;
  const pattern = form === "escaped text" ? /\\u([\da-f]{4})/gi : /\\(?:x([\da-f]{2})|([^x]))/gi;
  return text.replace(pattern, (_, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
  );
}

/** Before protocol 3, bytes are written as the string of the same codes. */
function bytesIn(run: Run, stored: Uint8Array): Uint8Array {
  return run.form === "bytes" ? stored : Uint8Array.from(charactersOf(run, stored), (each) => each.charCodeAt(0));
}

export function textOf(value: Value | undefined): string | undefined {
  return isRun(value) && value.short ? charactersOf(value, value.short) : undefined;
}

/** Bytes may be wrapped in calls of `_codecs.encode` and `bytearray`. */
export function runIn(value: Value | undefined, depth = 0): Run | undefined {
  const isWrapper = isBox(value) && depth < 2 && /\.(encode|bytes|bytearray)$/.test(value.maker ?? "");
  return isWrapper ? runIn(value.items[0], depth + 1) : isRun(value) ? value : undefined;
}

export async function readRun(file: ByteFile, run: Run, what: string): Promise<Uint8Array> {
  return bytesIn(run, await file.read(run.offset, run.length, what));
}

/** A Python number, or a NumPy scalar, which is a call with a type and the bytes of a value. */
export function numberOf(value: Value | undefined): number | undefined {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  if (!isBox(value) || !value.maker?.endsWith("multiarray.scalar")) return undefined;
  const [type, run] = [value.items[0], runIn(value.items[1])];
  const code = isBox(type) ? textOf(type.items[0]) : undefined;
  const bytes = run?.short && Uint8Array.from(bytesIn(run, run.short));
  if (!bytes || !code || code.slice(1) !== String(bytes.length)) return undefined;
  if (code === "f4" || code === "f8") return new (code === "f4" ? Float32Array : Float64Array)(bytes.buffer)[0];
  return /^[iub]/.test(code) ? integerIn(bytes, code.startsWith("i")) : undefined;
}

/** Little-endian. */
export function integerIn(bytes: Uint8Array, isSigned: boolean): number {
  const isNegative = isSigned && (bytes.at(-1) ?? 0) > 127;
  const size = bytes.reduceRight((sum, byte) => 256 * sum + (isNegative ? 255 - byte : byte), 0);
  return isNegative ? -size - 1 : size;
}

const SHOWN = { lines: 20_000, depth: 16, bytes: 2 ** 20 };

/** A line for each plain value, as in "metadata.stage.x = 3". A pickle may hold itself, so the walk is bounded. */
export async function linesOf(file: ByteFile, entries: Box["entries"]): Promise<string[]> {
  const lines: string[] = [];
  let [steps, room] = [0, SHOWN.bytes];
  const plain = async (value: Value): Promise<string | undefined> => {
    const run = runIn(value);
    if (!run) return isBox(value) ? numberOf(value)?.toString() : String(value ?? "None");
    room -= run.length;
    const isText = run === value && room >= 0 && (run.form !== "bytes" || run.short);
    if (!isText) return `(${run.length} bytes)`;
    return charactersOf(run, run.short ?? (await file.metadata(run.offset, run.length, "its metadata")));
  };
  const walk = async (name: string, value: Value, depth: number): Promise<void> => {
    const text = await plain(value);
    if (text !== undefined || !isBox(value)) return void lines.push(`${name} = ${text}`);
    if (value.maker && value.entries.length === 0) return void lines.push(`${name} = (${value.maker})`);
    for (const [key, inner] of [
      ...value.items.slice(0, SHOWN.lines).entries(),
      ...value.entries.slice(0, SHOWN.lines),
    ]) {
      if (depth > SHOWN.depth || steps++ > SHOWN.lines) return;
      await walk(`${name}.${(await plain(key))?.slice(0, 200) ?? "?"}`, inner, depth + 1);
    }
  };
  for (const [key, value] of entries.slice(0, SHOWN.lines)) await walk(textOf(key) ?? "?", value, 0);
  return lines;
}

/** One image file directory (IFD): its fields are listed at once, and their values are read when they are wanted. */

import { viewOf } from "../../codecs/codec.ts";
import { range } from "../../model/numbers.ts";
import { decodeText } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { TAG } from "./tags.ts";

export interface Header {
  little: boolean;
  /** The bytes of an offset: 4, or 8 in BigTIFF. */
  pointer: 4 | 8;
  first: number;
}

export interface Field {
  tag: number;
  type: number;
  count: number;
  /** Where its values lie, which for short ones is inside the directory. */
  offset: number;
  bytes: number;
}

export type Source = Pick<ByteFile, "size" | "holds" | "metadata" | "damaged">;

type Read = (view: DataView, at: number, little: boolean) => number;

const byte: Read = (view, at) => view.getUint8(at);
const short: Read = (view, at, little) => view.getUint16(at, little);
const long: Read = (view, at, little) => view.getUint32(at, little);
const signedLong: Read = (view, at, little) => view.getInt32(at, little);
const long8: Read = (view, at, little) => Number(view.getBigUint64(at, little));

function rational(part: Read): Read {
  return (view, at, little) => part(view, at, little) / part(view, at + 4, little);
}

export const TYPE = { ascii: 2, long: 4, undefined: 7 } as const;

const TYPES: Record<number, [bytes: number, read: Read]> = {
  1: [1, byte],
  2: [1, byte],
  3: [2, short],
  4: [4, long],
  5: [8, rational(long)],
  6: [1, (view, at) => view.getInt8(at)],
  7: [1, byte],
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, signedLong],
  10: [8, rational(signedLong)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  13: [4, long],
  16: [8, long8],
  17: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  18: [8, long8],
};

const MOST_FIELDS = 4096;
/** Enough for the fields of nearly any directory, so that one request gets both their count and them. */
export const DIRECTORY_BYTES = 768;
/** A table of tile offsets can take many megabytes, so it is read in slices of so many values. */
const SLICE = 4096;

export function readHeader(head: Uint8Array): Header {
  const view = viewOf(head);
  const little = head[0] === 0x49;
  return short(view, 2, little) === 43
    ? { little, pointer: 8, first: long8(view, 8, little) }
    : { little, pointer: 4, first: long(view, 4, little) };
}

export class Directory {
  readonly offset: number;
  readonly little: boolean;
  readonly fields: Field[] = [];
  /** The offset of the next directory; 0 if there is none. */
  readonly next: number;
  readonly #source: Source;
  readonly #bytes: Uint8Array;

  static async read(source: Source, header: Header, offset: number): Promise<Directory> {
    const what = "the tags of a page";
    const { pointer, little } = header;
    const lead = pointer === 8 ? 8 : 2;
    if (offset < 8) throw source.damaged("a page has no tags");
    const start = await source.metadata(offset, Math.max(lead, Math.min(DIRECTORY_BYTES, source.size - offset)), what);
    const count = (pointer === 8 ? long8 : short)(viewOf(start), 0, little);
    if (count < 1 || count > MOST_FIELDS) throw source.damaged(`a page claims to have ${count} tags`);
    const length = lead + count * (4 + 2 * pointer) + pointer;
    const bytes = length <= start.length ? start : await source.metadata(offset, length, what);
    return new Directory(source, header, offset, bytes, { lead, count });
  }

  private constructor(
    source: Source,
    { little, pointer }: Header,
    offset: number,
    bytes: Uint8Array,
    { lead, count }: { lead: number; count: number },
  ) {
    [this.#source, this.#bytes, this.offset, this.little] = [source, bytes, offset, little];
    const view = viewOf(bytes);
    const word = (at: number) => (pointer === 8 ? long8 : long)(view, at, little);
    const end = lead + count * (4 + 2 * pointer);
    for (let at = lead; at < end; at += 4 + 2 * pointer) {
      const [tag, type, count] = [short(view, at, little), short(view, at + 2, little), word(at + 4)];
      const size = count * (TYPES[type]?.[0] ?? 0);
      const value = at + 4 + pointer;
      if (size > 0)
        this.fields.push({ tag, type, count, bytes: size, offset: size > pointer ? word(value) : offset + value });
    }
    this.next = word(end);
  }

  field(tag: number): Field | undefined {
    return this.fields.find((field) => field.tag === tag);
  }

  /** The value of a field that has only one, and so lies inside the directory. */
  scalar(tag: number): number | undefined {
    const field = this.field(tag);
    const bytes = field && this.#atHand(field.offset, field.bytes / field.count);
    return bytes && this.#valueAt(field, viewOf(bytes), 0);
  }

  /** So many values of a field, or as many as it has. */
  async numbers(tag: number, from = 0, count = SLICE): Promise<number[]> {
    const field = this.field(tag);
    if (!field || from >= field.count) return [];
    const end = Math.min(field.count, from + count);
    const [first, last] = [from - (from % SLICE), Math.min(field.count, Math.ceil(end / SLICE) * SLICE)];
    const width = field.bytes / field.count;
    const view = viewOf(await this.#read(field, first * width, (last - first) * width));
    return range(end - from).map((i) => this.#valueAt(field, view, from - first + i));
  }

  /** `undefined` also where the values lie outside the file, since an image can do without most of them. */
  async bytes(field: Field | undefined): Promise<Uint8Array | undefined> {
    return field && this.#source.holds(field.offset, field.bytes) ? this.#read(field, 0, field.bytes) : undefined;
  }

  async text(field: Field | undefined): Promise<string> {
    const bytes = await this.bytes(field);
    const end = bytes?.findLastIndex((code) => code !== 0) ?? -1;
    return bytes && end >= 0 ? decodeText(bytes.subarray(0, end + 1)).replaceAll("\0", "\n") : "";
  }

  /** Some writers give a page two. */
  descriptions(): Promise<string[]> {
    const fields = this.fields.filter(({ tag }) => tag === TAG.ImageDescription);
    return Promise.all(fields.slice(0, 2).map((field) => this.text(field)));
  }

  #valueAt({ type }: Field, view: DataView, position: number): number {
    const [width, read] = TYPES[type] ?? [1, byte];
    return read(view, position * width, this.little);
  }

  #atHand(offset: number, length: number): Uint8Array | undefined {
    const start = offset - this.offset;
    return start >= 0 && start + length <= this.#bytes.length ? this.#bytes.subarray(start, start + length) : undefined;
  }

  async #read({ tag, offset }: Field, start: number, length: number): Promise<Uint8Array> {
    return (
      this.#atHand(offset + start, length) ?? this.#source.metadata(offset + start, length, `tag ${tag} of a page`)
    );
  }
}

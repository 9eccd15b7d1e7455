/** The header and the directories of a little-endian TIFF or BigTIFF. */

import { pack, utf8, type Width } from "../bytes.ts";
import type { Bytes } from "../spool.ts";

/** The width of an offset: 4 in a TIFF, 8 in a BigTIFF. */
export type OffsetWidth = 4 | 8;

export interface Field {
  tag: number;
  type: number;
  count: number;
  bytes: Bytes;
}

const TYPE = { text: 2, rational: 5 };
const INTEGER_TYPES = { 1: 1, 2: 3, 4: 4, 8: 16 };

export function integers(tag: number, width: Width, values: number[]): Field {
  return { tag, type: INTEGER_TYPES[width], count: values.length, bytes: pack(values.map((value) => [width, value])) };
}

export function text(tag: number, content: string): Field {
  const bytes = utf8(`${content}\0`);
  return { tag, type: TYPE.text, count: bytes.length, bytes };
}

/** For a value below 2^31. */
export function rational(tag: number, value: number): Field {
  const denominator = Math.floor(2 ** 31 / Math.max(1, value));
  return {
    tag,
    type: TYPE.rational,
    count: 1,
    bytes: pack([
      [4, Math.round(value * denominator)],
      [4, denominator],
    ]),
  };
}

/** The first directory follows it at once. */
export function headerOf(width: OffsetWidth): Bytes {
  return width === 4
    ? pack([
        [2, 0x4949],
        [2, 42],
        [4, 8],
      ])
    : pack([
        [2, 0x4949],
        [2, 43],
        [2, 8],
        [2, 0],
        [8, 16],
      ]);
}

/** A directory that will lie at `offset`, followed by the values that are too long for their fields. */
export function directoryOf(fields: Field[], width: OffsetWidth, offset: number, next: number): Bytes {
  const [countWidth, fieldBytes] = [width === 4 ? 2 : 8, 4 + 2 * width] as const;
  const room = ({ bytes: { length } }: Field) => (length > width ? length + (length % 2) : 0);
  let free = countWidth + fields.length * fieldBytes + width;
  const directory = new Uint8Array(fields.reduce((sum, field) => sum + room(field), free));
  directory.set(pack([[countWidth, fields.length]]));
  directory.set(pack([[width, next]]), free - width);
  for (const [i, field] of fields.toSorted((a, b) => a.tag - b.tag).entries()) {
    const at = countWidth + i * fieldBytes;
    const isInside = room(field) === 0;
    directory.set(
      pack([
        [2, field.tag],
        [2, field.type],
        [width, field.count],
        [width, isInside ? 0 : offset + free],
      ]),
      at,
    );
    directory.set(field.bytes, isInside ? at + 4 + width : free);
    free += room(field);
  }
  return directory;
}

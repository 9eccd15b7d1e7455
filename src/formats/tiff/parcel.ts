/** What the reader hands to the decoder for one chunk. The pages of an image may each be stored in their own way. */

import { viewOf } from "../../codecs/codec.ts";
import { concatenate } from "../../stores/collect.ts";
import type { Layout } from "./layout.ts";

/** A strip, a tile, or a run of uncompressed rows. Without bytes it is not stored, and holds zeros. */
export interface Piece {
  /** How much of it lies inside the image. */
  rows: number;
  columns: number;
  bytes: Uint8Array;
}

export interface Parcel {
  layout: Layout;
  /** Those that the JPEG streams share; else empty. */
  tables: Uint8Array;
  /** The red, green and blue of each value, if the values are to be given as colours; else empty. */
  colors: Uint8Array;
  /** From top to bottom. */
  pieces: Piece[];
}

interface Label {
  layout: Layout;
  tables: number;
  colors: number;
  pieces: [rows: number, columns: number, bytes: number][];
}

/** The bytes come first, then a label in JSON, then the label's length. */
export function pack({ layout, tables, colors, pieces }: Parcel): Uint8Array {
  const label: Label = {
    layout,
    tables: tables.length,
    colors: colors.length,
    pieces: pieces.map(({ rows, columns, bytes }) => [rows, columns, bytes.length]),
  };
  const text = new TextEncoder().encode(JSON.stringify(label));
  const length = new Uint8Array(4);
  viewOf(length).setUint32(0, text.length);
  return concatenate([tables, colors, ...pieces.map(({ bytes }) => bytes), text, length]);
}

export function unpack(packed: Uint8Array): Parcel {
  const length = viewOf(packed).getUint32(packed.length - 4);
  const label: Label = JSON.parse(new TextDecoder().decode(packed.subarray(-4 - length, -4)));
  let at = 0;
  const take = (count: number) => {
    at += count;
    return packed.subarray(at - count, at);
  };
  return {
    layout: label.layout,
    tables: take(label.tables),
    colors: take(label.colors),
    pieces: label.pieces.map(([rows, columns, bytes]) => ({ rows, columns, bytes: take(bytes) })),
  };
}

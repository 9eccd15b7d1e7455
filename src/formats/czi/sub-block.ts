/** A sub-block is one rectangle of pixels, with its place on every dimension. */

import type { Point, Rect } from "../../model/geometry.ts";
import type { Index } from "../../model/image.ts";
import { product } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";

export interface SubBlock {
  /** Of its segment. */
  at: number;
  /** The file that it lies in, of a set that was split. */
  filePart: number;
  pixelType: number;
  compression: number;
  isPyramid: boolean;
  /** What it covers, in pixels at full resolution. */
  rect: Rect;
  /** Its own width and height, which are smaller in a pyramid. */
  stored: Point;
  scene: number;
  tile: number;
  /** Its first position on each other dimension, by its letter in lower case, fastest first. */
  start: Index;
  /** Its size on those that it spans more than one position of, as a line scan does in time. */
  depth?: Index;
}

interface PixelFormat {
  dtype: DataType;
  samples: number;
}

const PIXEL_TYPES: Record<number, PixelFormat> = {
  0: { dtype: "uint8", samples: 1 },
  1: { dtype: "uint16", samples: 1 },
  2: { dtype: "float32", samples: 1 },
  3: { dtype: "uint8", samples: 3 },
  4: { dtype: "uint16", samples: 3 },
  8: { dtype: "float32", samples: 3 },
  9: { dtype: "uint8", samples: 4 },
  12: { dtype: "int32", samples: 1 },
  13: { dtype: "float64", samples: 1 },
};
const COMPLEX_TYPES = [10, 11];

const ENTRY_BYTES = 32;
const DIMENSION_BYTES = 20;
const SCHEMA = "DV";
/** Room for more dimensions than the format names. */
export const MOST_ENTRY_BYTES = ENTRY_BYTES + 20 * DIMENSION_BYTES;

export function formatOf({ pixelType }: SubBlock): PixelFormat {
  const format = PIXEL_TYPES[pixelType];
  if (format) return format;
  const kind = COMPLEX_TYPES.includes(pixelType)
    ? "complex numbers as pixels"
    : `pixels of the unknown type ${pixelType}`;
  throw new ViewerError("unsupported", `This CZI file has ${kind}, which cannot be shown.`);
}

/** Of its pixels, uncompressed. */
export function byteCountOf(block: SubBlock): number {
  const { dtype, samples } = formatOf(block);
  return product([...block.stored, ...Object.values(block.depth ?? {}), samples, DATA_TYPES[dtype].bytes]);
}

/** The length of the entry at an offset; `undefined` unless a whole one lies there. */
export function entryLength(view: DataView, offset: number): number | undefined {
  if (offset + ENTRY_BYTES > view.byteLength) return undefined;
  if (String.fromCharCode(view.getUint8(offset), view.getUint8(offset + 1)) !== SCHEMA) return undefined;
  const length = ENTRY_BYTES + DIMENSION_BYTES * view.getUint32(offset + 28, true);
  return length <= MOST_ENTRY_BYTES && offset + length <= view.byteLength ? length : undefined;
}

/** An entry lies both in the directory and in the sub-block's own header. Gives `undefined` for an impossible one. */
export function parseEntry(view: DataView, offset: number, length: number): SubBlock | undefined {
  const rect = { left: 0, top: 0, right: 1, bottom: 1 };
  const block: SubBlock = {
    at: Number(view.getBigUint64(offset + 6, true)),
    filePart: view.getInt32(offset + 14, true),
    pixelType: view.getInt32(offset + 2, true),
    compression: view.getInt32(offset + 18, true),
    isPyramid: view.getUint8(offset + 22) !== 0,
    rect,
    stored: [1, 1],
    scene: -1,
    tile: -1,
    start: {},
  };
  for (let at = offset + ENTRY_BYTES; at < offset + length; at += DIMENSION_BYTES) {
    const name = String.fromCharCode(view.getUint8(at)).toLowerCase();
    const [start, size] = [view.getInt32(at + 4, true), view.getInt32(at + 8, true)];
    const stored = view.getInt32(at + 16, true) || size;
    if (name === "s") block.scene = start;
    else if (name === "m") block.tile = start;
    else if (size < 1 || stored < 1 || name < "a" || name > "z") return undefined;
    else if (name === "x") [rect.left, rect.right, block.stored] = [start, start + size, [stored, block.stored[1]]];
    else if (name === "y") [rect.top, rect.bottom, block.stored] = [start, start + size, [block.stored[0], stored]];
    else {
      block.start[name] = start;
      if (size > 1) block.depth = { ...block.depth, [name]: size };
    }
  }
  return block;
}

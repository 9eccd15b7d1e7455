/** How the ids of a label image become colours. */

import type { LabelStyle } from "./image.ts";
import type { PixelValue } from "./pixels.ts";
import type { Region } from "./raster.ts";

/** A file's colours in a form that is cheap to send: ids in ascending order, and their RGBA bytes as words. */
export interface Palette {
  ids: BigUint64Array;
  colors: Uint32Array;
}

export interface LabelRegion {
  region: Region;
  palette: Palette;
  /** Differs between images, so that equal ids in a mosaic are still different objects. */
  salt: number;
}

/** An id as 64 unsigned bits. */
export function bitsOf(id: PixelValue): bigint {
  return BigInt.asUintN(64, typeof id === "bigint" ? id : BigInt(Number.isFinite(id) ? Math.round(id) : 0));
}

function pack(red: number, green: number, blue: number, alpha: number): number {
  return (red | (green << 8) | (blue << 16) | (alpha << 24)) >>> 0;
}

const palettes = new WeakMap<LabelStyle, Palette>();
const NO_STYLE: LabelStyle = { colors: {}, properties: {} };

export function paletteOf(style: LabelStyle = NO_STYLE): Palette {
  let palette = palettes.get(style);
  if (!palette) {
    const entries = Object.entries(style.colors)
      .flatMap(([id, rgba]) => (/^-?\d+$/.test(id) ? [{ id: bitsOf(BigInt(id)), color: pack(...rgba) }] : []))
      .sort((a, b) => (a.id < b.id ? -1 : 1));
    palette = {
      ids: BigUint64Array.from(entries, ({ id }) => id),
      colors: Uint32Array.from(entries, ({ color }) => color),
    };
    palettes.set(style, palette);
  }
  return palette;
}

/** Multiplying by this odd number permutes 32-bit words, and sets consecutive ones a golden angle apart. */
const GOLDEN = 0x9e3779b1;

function fold(bits: bigint): number {
  return (Number(bits & 0xffffffffn) + Math.imul(Number(bits >> 32n), 0x85ebca6b)) >>> 0;
}

/** The word by which the GPU tells objects apart. It is one-to-one below 2^32, and a hash of all 64 bits above. */
export function wordOf(bits: bigint, salt: number): number {
  return (Math.imul(fold(bits), GOLDEN) ^ salt) >>> 0;
}

function generatedColor(bits: bigint): number {
  const folded = fold(bits);
  const hue = (6 * (Math.imul(folded, GOLDEN) >>> 0)) / 2 ** 32;
  const [saturation, value] = [0.85 - 0.15 * (folded % 3), 1 - 0.12 * (folded % 2)];
  const part = (shift: number) => {
    const sector = (shift + hue) % 6;
    return Math.round(255 * value * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1))));
  };
  return pack(part(5), part(3), part(1), 255);
}

/** The file's colour; else nothing for 0, and for any other id a bright colour that depends on it alone. */
export function colorOf(bits: bigint, { ids, colors }: Palette): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ids[middle] ?? 0n) < bits) low = middle + 1;
    else high = middle;
  }
  if (ids[low] === bits) return colors[low] ?? 0;
  return bits === 0n ? 0 : generatedColor(bits);
}

export function cssColorOf(word: number): string {
  return `rgb(${word & 255} ${(word >> 8) & 255} ${(word >> 16) & 255})`;
}

/** Colour maps. One that is a single hue is only a channel's colour; by any other, values are turned into RGB. */

import { clamp, nth, range } from "../../model/numbers.ts";
import type { DeclaredChannel } from "../channels.ts";
import { damageAsAbsent } from "./chain.ts";
import type { Directory } from "./directory.ts";
import type { Layout } from "./layout.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

/** The red, the green and the blue of each value, from 0 to 255. */
export type Palette = number[][];

export function hexOf(parts: number[]): string {
  return `#${parts.map((part) => Math.round(part).toString(16).padStart(2, "0").slice(-2)).join("")}`;
}

/** The single colour that comes nearest to a palette, and whether it runs from bright to dark. */
export function tintOf(palette: Palette): Pick<DeclaredChannel, "color" | "invert"> {
  const sums = palette.map((part) => part.reduce((sum, value) => sum + value, 0));
  const most = Math.max(...sums);
  const brightness = (at: number) => palette.reduce((sum, part) => sum + (part.at(at) ?? 0), 0);
  return most > 0
    ? { color: hexOf(sums.map((sum) => (255 * sum) / most)), invert: brightness(0) > brightness(-1) }
    : {};
}

/** Whether a palette is one colour, growing evenly brighter or darker, and so no more than its tint. */
function isRamp(palette: Palette): boolean {
  const { invert } = tintOf(palette);
  return palette.every((part) => {
    const [steps, top] = [part.length - 1, part.at(invert ? 0 : -1) ?? 0];
    return part.every((value, i) => Math.abs(value - (top * (invert ? steps - i : i)) / steps) <= 2);
  });
}

/** ImageJ also gives one to images of 16 and 32 bits, though their values are no positions in it. */
export async function readPalette(page: Directory, { bits, samples }: Layout): Promise<Palette | undefined> {
  const length = (page.field(TAG.ColorMap)?.count ?? 0) / 3;
  if (samples > 1 || !Number.isInteger(length) || length < 2 || length > 2 ** 16) return undefined;
  const values = await page.numbers(TAG.ColorMap, 0, 3 * length).catch(damageAsAbsent);
  // The values should take 16 bits, but some writers give them 8.
  const shift = values?.some((value) => value > 255) ? 8 : 0;
  const used = Math.min(2 ** bits, length);
  return (
    values &&
    range(3).map((part) => values.slice(part * length, part * length + used).map((value) => (value >> shift) & 255))
  );
}

export function needsColoring(palette: Palette, { photometric, bits, dtype }: Layout): boolean {
  return photometric === PHOTOMETRIC.palette && bits <= 16 && /^(uint|bool)/.test(dtype) && !isRamp(palette);
}

/** The red, green and blue of each value in turn. Display limits stretch the palette, as they do in ImageJ. */
export async function colorTableOf(page: Directory, layout: Layout, limits: DeclaredChannel = {}): Promise<Uint8Array> {
  const palette = (await readPalette(page, layout)) ?? range(3).map(() => range(256));
  const last = nth(palette, 0).length - 1;
  const { low = 0, high = last } = limits;
  return new Uint8Array(3 * (last + 1)).map((_, i) => {
    const entry = Math.round(((Math.floor(i / 3) - low) * last) / (high - low));
    return nth(palette, i % 3)[clamp(entry, 0, last)] ?? 0;
  });
}

/** What the photometric interpretation and the colour map of a page say about its channels. */

import { COLORS } from "../../model/color.ts";
import { range } from "../../model/numbers.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { Directory } from "./directory.ts";
import type { Layout } from "./layout.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

/** The red, the green and the blue of each value, from 0 to 255. */
export type Palette = number[][];

const RGB: DeclaredChannel[] = [
  { name: "Red", color: COLORS.red },
  { name: "Green", color: COLORS.green },
  { name: "Blue", color: COLORS.blue },
];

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
export function isRamp(palette: Palette): boolean {
  const { invert } = tintOf(palette);
  return palette.every((part) => {
    const [steps, top] = [part.length - 1, part.at(invert ? 0 : -1) ?? 0];
    return part.every((value, i) => Math.abs(value - (top * (invert ? steps - i : i)) / steps) <= 2);
  });
}

/** Colours that are all alike are a writer's default, and would make the channels impossible to tell apart. */
export function withoutUniformColor(channels: DeclaredChannel[]): DeclaredChannel[] {
  const isUniform = channels.length > 1 && channels.every(({ color }) => color === channels[0]?.color);
  return isUniform ? channels.map(({ color, invert, ...rest }) => rest) : channels;
}

export async function readPalette(
  page: Directory,
  { photometric, bits, samples, dtype }: Layout,
): Promise<Palette | undefined> {
  const size = 2 ** bits;
  if (photometric !== PHOTOMETRIC.palette || samples > 1 || bits > 16 || !/^(uint|bool)/.test(dtype)) return undefined;
  const length = (page.field(TAG.ColorMap)?.count ?? 0) / 3;
  if (!Number.isInteger(length) || length < 2 || length > 2 ** 16) return undefined;
  const values = await page.numbers(TAG.ColorMap, 0, 3 * length);
  // The values should take 16 bits, but some writers give them 8.
  const shift = values.some((value) => value > 255) ? 8 : 0;
  return range(3).map((part) =>
    values.slice(part * length, part * length + Math.min(size, length)).map((value) => (value >> shift) & 255),
  );
}

/** The channels that the samples of a pixel are. None are named where they are plain red, green, blue and alpha. */
export function sampleChannels(page: Directory, { photometric, samples, bits }: Layout): DeclaredChannel[] {
  const full = bits <= 16 ? { low: 0, high: 2 ** bits - 1 } : {};
  const withExtras = (main: DeclaredChannel[]) =>
    range(Math.min(samples, 256)).map(
      (i) => main[i] ?? { name: `Sample ${i + 1}`, color: COLORS.white, visible: false },
    );
  switch (photometric) {
    case PHOTOMETRIC.rgb:
    case PHOTOMETRIC.ycbcr:
      return samples > 4 ? withExtras(RGB.map((channel) => ({ ...channel, ...(bits === 8 && full) }))) : [];
    case PHOTOMETRIC.cmyk: {
      // Each ink takes away the opposite light.
      const inks = ["Cyan", "Magenta", "Yellow"].map((name, i) => ({ ...RGB[i], ...full, name, invert: true }));
      return withExtras([...inks, { name: "Black", color: COLORS.white, visible: false }]);
    }
    case PHOTOMETRIC.lab:
      return withExtras([{ name: "Lightness", color: COLORS.white, ...full }]);
    default: {
      const grey = { color: COLORS.white, invert: photometric === PHOTOMETRIC.minIsWhite };
      if (samples === 2 && page.scalar(TAG.ExtraSamples))
        return [
          { ...grey, name: "Grey" },
          { name: "Alpha", color: COLORS.white, visible: false },
        ];
      // Without a colour, the fourth would be taken for alpha.
      return samples === 4 ? [{ color: COLORS.green }] : [];
    }
  }
}

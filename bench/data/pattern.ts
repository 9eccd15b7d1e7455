/** What the data shows, before noise. It is both what is written and what a final picture is checked against. */

import { Random } from "../../scripts/samples/random.ts";
import { type Dataset, fileSide } from "./datasets.ts";
import type { Place } from "./keys.ts";

export type Rgb = [red: number, green: number, blue: number];

/** The fourth shares red and blue with others, which leave room for it. */
const COLORS: Rgb[] = [
  [160, 0, 0],
  [0, 255, 0],
  [0, 0, 160],
  [95, 0, 95],
];

export function colorsOf({ channels }: Dataset): Rgb[] {
  return COLORS.slice(0, channels);
}

/** One file of the pool. Levels are unrelated to each other, so that a coarse stand-in never passes for a fine level. */
export interface Variant {
  level: number;
  channel: number;
  number: number;
}

/** Neighbours differ, across, down and in depth. */
export function variantAt({ variants }: Dataset, { well, level, channel, slab, row, column }: Place): Variant {
  return { level, channel, number: (well + slab + 3 * row + column) % variants };
}

const WAVELENGTH = 128;
const AMPLITUDE = 0.14;

/** The brightness at (x, y) of a file's plane is `across[x] + down[y]`, between 0 and 1. */
export function wavesOf({ level, channel, number }: Variant, plane: number, side: number) {
  const random = new Random(((level * 16 + channel) * 16 + number) * 16 + plane);
  const wave = (mean: number, phase: number) =>
    Float32Array.from({ length: side }, (_, i) => mean + AMPLITUDE * Math.sin(phase + (2 * Math.PI * i) / WAVELENGTH));
  return { across: wave(random.between(0.35, 0.7), random.angle()), down: wave(0, random.angle()) };
}

/** Gives the colour of a pixel of one plane of one level, under the file's display settings. */
export function painter(dataset: Dataset, level: number, plane: number): (x: number, y: number, well: number) => Rgb {
  const side = fileSide(dataset, level);
  const slab = Math.floor(plane / dataset.chunkPlanes);
  const channels = colorsOf(dataset).map((color, channel) => ({
    color,
    waves: Array.from({ length: dataset.variants }, (_, number) =>
      wavesOf({ level, channel, number }, plane % dataset.chunkPlanes, side),
    ),
  }));
  return (x, y, well) => {
    const [row, column] = [Math.floor(y / side), Math.floor(x / side)];
    const { number } = variantAt(dataset, { well, level, channel: 0, slab, row, column });
    const sum: Rgb = [0, 0, 0];
    for (const { color, waves } of channels) {
      const brightness = (waves[number]?.across[x % side] ?? 0) + (waves[number]?.down[y % side] ?? 0);
      for (const i of [0, 1, 2] as const) sum[i] += brightness * color[i];
    }
    return sum;
  };
}

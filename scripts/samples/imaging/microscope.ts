import { mix } from "../geometry.ts";
import { Random } from "../random.ts";
import type { Raster } from "../raster.ts";
import { blur } from "./blur.ts";
import type { Plane } from "./plane.ts";

/** The counts recorded from a bright structure in focus. */
export const BRIGHT = 500;

/** The height in micrometres of a relief of 1. */
const RELIEF_HEIGHT = 1.1;
/** Within this many micrometres of the focal plane, everything is equally sharp. */
const DEPTH_OF_FIELD = 0.45;
/** The deviation of the shot noise over the root of the signal. */
const NOISE = 0.45;

const source = new Random(2);
const NORMALS = Float32Array.from({ length: 2 ** 12 }, () => source.normal());

/** One stain at three degrees of defocus, between which every focal plane is interpolated. */
interface Blurs {
  sharp: Float32Array;
  soft: Float32Array;
  hazy: Float32Array;
}

/** Images one stain with the focus at each of the given heights, in micrometres above the cells' thin edges. */
export function acquire(stain: Raster, relief: Raster, heights: number[], random: Random): Plane[] {
  const { frame } = stain;
  const sharp = blur(stain.values, frame, Math.max(0.13 / frame.pixelSize, 0.4));
  const soft = blur(sharp, frame, 0.45 / frame.pixelSize);
  const hazy = blur(soft, frame, 1.4 / frame.pixelSize);
  return heights.map((focus) => ({
    width: frame.width,
    height: frame.height,
    counts: expose({ sharp, soft, hazy }, relief.values, focus, random.seed()),
  }));
}

function expose({ sharp, soft, hazy }: Blurs, relief: Float32Array, focus: number, seed: number): Uint16Array {
  const counts = new Uint16Array(sharp.length);
  let state = seed | 0;
  for (let i = 0; i < counts.length; i++) {
    const haze = hazy[i] ?? 0;
    if (haze < 1 / BRIGHT) continue;
    const defocus = Math.max(Math.abs(focus - RELIEF_HEIGHT * (relief[i] ?? 0)) - DEPTH_OF_FIELD, 0);
    const image =
      defocus < 1 ? mix(sharp[i] ?? 0, soft[i] ?? 0, defocus) : mix(soft[i] ?? 0, haze, Math.min(defocus - 1, 1));
    const signal = BRIGHT * mix(image, haze, 0.12) * Math.max(1 - 0.2 * defocus, 0);
    // A congruential step and a table stand in for `random.normal()`, which is too slow to call for every pixel.
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    counts[i] = Math.max(signal + NOISE * Math.sqrt(signal) * (NORMALS[state >>> 20] ?? 0), 0) | 0;
  }
  return counts;
}

/** The same as `BRIGHT` for the camera of `snap`, whose counts fit in a byte. */
export const BYTE_BRIGHT = 120;

/** A quick exposure in focus, for images that are wanted by the hundred. */
export function snap({ values, frame }: Raster, random: Random): Plane {
  const counts = new Uint16Array(values.length);
  const start = random.seed() | 0;
  for (let i = 0; i < counts.length; i++) {
    const signal = BYTE_BRIGHT * (values[i] ?? 0);
    if (signal < 0.5) continue;
    const deviate = NORMALS[Math.imul(start + i, Math.imul(i, 0x9e3779b1)) >>> 20] ?? 0;
    counts[i] = Math.min(signal + 0.4 * NOISE * Math.sqrt(signal) * deviate + 0.5, 255) | 0;
  }
  return { width: frame.width, height: frame.height, counts };
}

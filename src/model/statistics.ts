import type { Window } from "./image.ts";
import { nth } from "./numbers.ts";
import type { Plane } from "./raster.ts";

/** Finite values of a channel in ascending order: an even sample, plus the least and the greatest. May be empty. */
export type Distribution = Float64Array;

export function quantile(values: Distribution, fraction: number): number {
  return nth(values, Math.round(fraction * (values.length - 1)));
}

/** The share of pixels that automatic contrast lets saturate at each end. */
const SATURATED = 0.001;

/** Limits that show the values well. They always differ, and a flat image is not drawn black unless it is zero. */
export function autoWindow(values: Distribution): Window {
  if (values.length === 0) return [0, 1];
  for (const tail of [SATURATED, 0]) {
    const [low, high] = [quantile(values, tail), quantile(values, 1 - tail)];
    if (low < high) return [low, high];
  }
  const only = nth(values, 0);
  if (only === 0) return [0, 1];
  return only > 0 ? [0, only] : [2 * only, only];
}

/** One window for the pooled colours of a photograph, which keeps their balance. A well exposed one is left alone. */
export function photoWindow(values: Distribution): Window {
  const [, high] = autoWindow(values);
  const fullScale = [1, 255, 4095, 65535].find((top) => high <= top && high > top / 2);
  return [Math.min(0, values[0] ?? 0), fullScale ?? high];
}

/** Where to look for a channel's window. */
export interface Survey {
  /** Their values are pooled. */
  planes: Plane[];
  /** Tried in turn if those are blank. */
  spares: Plane[];
  photo: boolean;
}

/** Counts in `bins` equal parts of the range. Values outside it are left out. */
export function histogram(values: Distribution, [low, high]: Window, bins: number): number[] {
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) {
    if (value < low || value > high) continue;
    const bin = Math.min(bins - 1, Math.floor(((value - low) / (high - low)) * bins));
    counts[bin] = (counts[bin] ?? 0) + 1;
  }
  return counts;
}

/** Limits, with a measured window for any that is missing. */
export function completeWindow({ low, high }: { low?: number; high?: number }, measured: Window): Window {
  const [from, to] = [low ?? measured[0], high ?? measured[1]];
  return from < to ? [from, to] : measured;
}

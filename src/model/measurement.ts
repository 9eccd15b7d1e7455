/** What the workers are asked to measure, and what they answer. */

import type { Point } from "./geometry.ts";
import type { Plane } from "./raster.ts";
import type { Shape } from "./shape-kinds.ts";

/** A plane for each channel. They are all of one level, in whose pixels shapes and points are given. */
export type RegionRequest = { planes: Plane[]; shape: Shape };
export type PointsRequest = { planes: Plane[]; points: Point[] };

/** Of the values that are not NaN. `squares` is the sum of their squared distances from the mean. */
export interface Tally {
  count: number;
  sum: number;
  squares: number;
  min: number;
  max: number;
}

export const NO_TALLY: Tally = { count: 0, sum: 0, squares: 0, min: Infinity, max: -Infinity };

/** Two passes, since a sum of plain squares loses the spread of values that lie far from zero. */
export function tallyOf(values: Float64Array): Tally {
  let { count, sum, squares, min, max } = NO_TALLY;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? Number.NaN;
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const mean = sum / count;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? Number.NaN;
    if (!Number.isNaN(value)) squares += (value - mean) ** 2;
  }
  return { count, sum, squares, min, max };
}

export function pool(a: Tally, b: Tally): Tally {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const between = ((a.sum / a.count - b.sum / b.count) ** 2 * a.count * b.count) / count;
  const [min, max] = [Math.min(a.min, b.min), Math.max(a.max, b.max)];
  return { count, sum: a.sum + b.sum, squares: a.squares + b.squares + between, min, max };
}

/** `deviation` divides by the count, as NumPy's `std` does. With no values, all but the count are NaN. */
export type Summary = Record<"count" | "mean" | "min" | "max" | "deviation", number>;

export function summaryOf({ count, sum, squares, min, max }: Tally): Summary {
  const extremes = count > 0 ? { min, max } : { min: Number.NaN, max: Number.NaN };
  return { count, mean: sum / count, ...extremes, deviation: Math.sqrt(squares / count) };
}

/** How far a measurement has come, from 0 to 1, and once that is 1, its result for each channel. */
export interface Measured<T> {
  share: number;
  channels: T[];
}

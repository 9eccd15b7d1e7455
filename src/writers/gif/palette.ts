/** At most 256 colours for a picture. gifenc's own choice starts from 5 bits a component, which would band a grey ramp. */

import { nth } from "../../model/numbers.ts";

const MOST_COLORS = 256;
const SHIFTS = [0, 8, 16];

/** Distinct colours, packed with red lowest, that one entry of the palette stands for. */
interface Cluster {
  colors: number[];
  mean: number[];
  /** The component in which they differ most, and their squared error in it. */
  widest: number;
  error: number;
}

function clusterOf(colors: number[], counts: Map<number, number>): Cluster {
  // By the root of its count, a dim background does not take the entries that small, bright things need.
  const weights = colors.map((color) => Math.sqrt(counts.get(color) ?? 0));
  const total = weights.reduce((sum, weight) => sum + weight);
  const weigh = (shift: number, term: (value: number) => number) =>
    colors.reduce((sum, color, i) => sum + (weights[i] ?? 0) * term((color >> shift) & 255), 0);
  const mean = SHIFTS.map((shift) => weigh(shift, (value) => value) / total);
  const errors = mean.map((middle, i) => weigh(nth(SHIFTS, i), (value) => (value - middle) ** 2));
  const error = Math.max(...errors);
  return { colors, mean, widest: errors.indexOf(error), error: colors.length > 1 ? error : 0 };
}

/** A picture of no more than 256 colours keeps them exactly. Otherwise the worst cluster is split until there are 256. */
export function toIndexed(rgba: Uint8ClampedArray): { palette: number[][]; indexes: Uint8Array } {
  const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4).map((word) => word & 0xffffff);
  const counts = new Map<number, number>();
  for (const color of pixels) counts.set(color, (counts.get(color) ?? 0) + 1);

  const clusters = [clusterOf([...counts.keys()], counts)];
  while (clusters.length < MOST_COLORS) {
    const worst = clusters.reduce((a, b) => (b.error > a.error ? b : a));
    if (worst.error === 0) break;
    const [shift, middle] = [nth(SHIFTS, worst.widest), nth(worst.mean, worst.widest)];
    const halves = [true, false].map((isLow) =>
      worst.colors.filter((color) => ((color >> shift) & 255) <= middle === isLow),
    );
    clusters.splice(clusters.indexOf(worst), 1, ...halves.map((half) => clusterOf(half, counts)));
  }

  const entries = new Map<number, number>();
  for (const [entry, { colors }] of clusters.entries()) for (const color of colors) entries.set(color, entry);
  return {
    palette: clusters.map(({ mean }) => mean.map(Math.round)),
    indexes: new Uint8Array(pixels.map((color) => entries.get(color) ?? 0)),
  };
}

import type { Frame } from "../raster.ts";

/** Keeps the tails out of the subnormal numbers, which are slow. */
const TINY = 1e-12;

/** Spreads each pixel over about `sigma` pixels, with an exponential filter run both ways along both axes. */
export function blur(values: Float32Array, { width, height }: Frame, sigma: number): Float32Array {
  const result = values.slice();
  // The decay for which a pass each way has this variance.
  const decay = 1 + (1 - Math.sqrt(1 + 2 * sigma ** 2)) / sigma ** 2;
  for (let start = 0; start < result.length; start += width) smearRow(result.subarray(start, start + width), decay);
  smear(result, width, width * height, width, decay);
  smear(result, width * (height - 1) - 1, -1, -width, decay);
  return result;
}

/** The running value stays in a variable, since reading back what was just stored would stall each step. */
function smearRow(row: Float32Array, decay: number): void {
  let value = row[0] ?? 0;
  for (let i = 1; i < row.length; i++) {
    value = (1 - decay) * (row[i] ?? 0) + TINY + decay * value;
    row[i] = value;
  }
  for (let i = row.length - 2; i >= 0; i--) {
    value = (1 - decay) * (row[i] ?? 0) + TINY + decay * value;
    row[i] = value;
  }
}

/** From `start` up or down to just before `end`, mixes into each value the one `lag` places behind it. */
function smear(values: Float32Array, start: number, end: number, lag: number, decay: number): void {
  const step = Math.sign(lag);
  for (let i = start; i !== end; i += step) {
    values[i] = (1 - decay) * (values[i] ?? 0) + decay * (values[i - lag] ?? 0) + TINY;
  }
}

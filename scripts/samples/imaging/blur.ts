import type { Frame } from "../raster.ts";

/** Spreads each pixel over about `sigma` pixels, with an exponential filter run both ways along both axes. */
export function blur(values: Float32Array, { width, height }: Frame, sigma: number): Float32Array {
  const result = values.slice();
  // The decay for which a pass each way has this variance.
  const decay = 1 + (1 - Math.sqrt(1 + 2 * sigma ** 2)) / sigma ** 2;
  for (let start = 0; start < result.length; start += width) {
    smear(result, start + 1, start + width, 1, decay);
    smear(result, start + width - 2, start - 1, -1, decay);
  }
  smear(result, width, width * height, width, decay);
  smear(result, width * (height - 1) - 1, -1, -width, decay);
  return result;
}

/** From `start` up or down to just before `end`, mixes into each value the one `lag` places behind it. */
function smear(values: Float32Array, start: number, end: number, lag: number, decay: number): void {
  const step = Math.sign(lag);
  for (let i = start; i !== end; i += step) {
    // The tiny term keeps the tails out of the subnormal numbers, which are slow.
    values[i] = (1 - decay) * (values[i] ?? 0) + decay * (values[i - lag] ?? 0) + 1e-12;
  }
}

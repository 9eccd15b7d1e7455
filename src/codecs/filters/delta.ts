/** Differences along one axis: TIFF's predictor 2. Floats are taken for the integers that have the same bits. */

import type { Decode } from "../codec.ts";
import { swapped } from "../values.ts";
import { accumulate, runsOf } from "./runs.ts";

export { encodedLayout } from "./runs.ts";

function accumulateWide(values: BigUint64Array, length: number, distance: number): void {
  for (let at = 0; at < values.length; at++) {
    if (at % length >= distance) values[at] = (values[at] ?? 0n) + (values[at - distance] ?? 0n);
  }
}

export const decode: Decode = (bytes, expected) => {
  const { width, bigEndian, length, distance } = runsOf(bytes, expected);
  const native = bigEndian ? swapped(bytes, width) : new Uint8Array(bytes);
  const { buffer } = native;
  if (width === 8) accumulateWide(new BigUint64Array(buffer), length, distance);
  else if (width === 4) accumulate(new Uint32Array(buffer), length, distance);
  else accumulate(width === 2 ? new Uint16Array(buffer) : native, length, distance);
  return bigEndian ? swapped(native, width) : native;
};

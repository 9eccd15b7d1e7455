import { product } from "../../model/numbers.ts";
import type { EncodedLayout, Expectation } from "../codec.ts";
import { integerIn, layoutIn } from "../settings.ts";
import { asBytes, checkFills, sizeOf, widthOf } from "../values.ts";

/** A predictor starts afresh on each run, which is all the values from its `axis` on. */
export interface Runs {
  /** The bytes of a value. */
  width: number;
  bigEndian: boolean;
  /** The values in a run, and how many of them lie between one and the one that predicts it. */
  length: number;
  distance: number;
}

export function runsOf(bytes: Uint8Array, { configuration = {}, layout }: Expectation): Runs {
  const stated = layoutIn(configuration, layout);
  checkFills(bytes, sizeOf(stated));
  const { shape, bigEndian = false } = stated;
  const run = shape.slice(integerIn(configuration, "axis", [-shape.length, shape.length - 1], -1));
  const distance = product(run.slice(1)) * integerIn(configuration, "dist", [1, 2 ** 16], 1);
  return { width: widthOf(stated), bigEndian, length: product(run), distance };
}

/** Under Zarr v2, where it has the setting `dtype`, a predictor gives bytes. */
export const encodedLayout: EncodedLayout = (layout, configuration) =>
  "dtype" in configuration ? asBytes(layout) : layout;

/** Turns differences back into the values that they are of, in place. */
export function accumulate(values: Uint8Array | Uint16Array | Uint32Array, length: number, distance: number): void {
  for (let start = 0; start < values.length; start += length) {
    for (let at = start + distance; at < start + length; at++) {
      values[at] = (values[at] ?? 0) + (values[at - distance] ?? 0);
    }
  }
}

/** The delta of numcodecs: differences that run through a whole chunk, and may be stored in a narrower type. */

import { isFloat, type PixelArray } from "../../model/pixels.ts";
import type { Decode, ValueType } from "../codec.ts";
import { valuesIn, widthOf } from "../values.ts";
import { bigintsOf, numbersOf, roundingOf, storedAs, typesIn } from "./convert.ts";
import { accumulate } from "./runs.ts";

export { encodedLayout } from "./convert.ts";

/** NumPy adds in the narrowest float that holds both types. */
function sumFloats(steps: PixelArray, types: ValueType[]): Float64Array {
  const width = Math.max(...types.map((type) => widthOf(type) * (isFloat(type.dtype) ? 1 : 2)));
  const round = roundingOf(width === 2 ? "float16" : width === 4 ? "float32" : "float64");
  const sums = new Float64Array(numbersOf(steps));
  for (let i = 1; i < sums.length; i++) sums[i] = round((sums[i - 1] ?? 0) + (sums[i] ?? 0));
  return sums;
}

function sumIntegers(steps: PixelArray, type: ValueType): PixelArray {
  if (widthOf(type) === 8) {
    const sums = new BigInt64Array(bigintsOf(steps));
    for (let i = 1; i < sums.length; i++) sums[i] = (sums[i - 1] ?? 0n) + (sums[i] ?? 0n);
    return sums;
  }
  const sums = new Uint32Array(numbersOf(steps));
  accumulate(sums, sums.length, 1);
  // The difference of two booleans says whether they differ.
  return type.dtype === "bool" ? sums.map((changes) => changes & 1) : sums;
}

export const decode: Decode = (bytes, { configuration = {}, layout }) => {
  const { decoded, encoded } = typesIn(configuration, layout);
  const steps = valuesIn(bytes, encoded);
  const isExact = !isFloat(decoded.dtype) && !isFloat(encoded.dtype);
  return storedAs(isExact ? sumIntegers(steps, decoded) : sumFloats(steps, [decoded, encoded]), decoded);
};

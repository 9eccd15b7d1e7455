/** The packbits of numcodecs: a count of spare bits, then eight booleans to a byte, from its top bit down. */

import { checkSize, type Decode, damaged, type EncodedLayout } from "../codec.ts";
import { sizeOf } from "../values.ts";

export const encodedLayout: EncodedLayout = (layout) => ({
  dtype: "uint8",
  shape: [1 + Math.ceil(sizeOf(layout) / 8)],
});

export const decode: Decode = (bytes, { most }) => {
  const count = 8 * (bytes.length - 1) - (bytes[0] ?? 0);
  if (count < 0) throw damaged();
  checkSize(count, most);
  const decoded = new Uint8Array(count);
  for (let i = 0; i < count; i++) decoded[i] = ((bytes[1 + (i >> 3)] ?? 0) >> (7 - (i & 7))) & 1;
  return decoded;
};

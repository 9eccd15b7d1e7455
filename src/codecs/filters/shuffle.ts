import type { Decode } from "../codec.ts";

/** The first bytes of all elements are stored first, then the second bytes. An element need not be a pixel. */
export const decode: Decode = (bytes, { configuration: { elementsize = 4 } = {} }) => {
  const size = Math.max(1, Number(elementsize));
  const count = bytes.length / size;
  if (!Number.isInteger(count) || !Number.isInteger(size)) throw new Error(`it is not made of ${size}-byte elements`);
  const decoded = new Uint8Array(bytes.length);
  for (let byte = 0; byte < size; byte++) {
    for (let i = 0; i < count; i++) decoded[i * size + byte] = bytes[byte * count + i] ?? 0;
  }
  return decoded;
};

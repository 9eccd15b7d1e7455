import type { Decode } from "../codec.ts";
import { integerIn } from "../settings.ts";

export { asBytes as encodedLayout } from "../values.ts";

/** The first bytes of all elements are stored first, then the second bytes. Those that make no element follow. */
export function unshuffleBytes(bytes: Uint8Array, width: number): Uint8Array {
  const count = Math.floor(bytes.length / width);
  const decoded = new Uint8Array(bytes.length);
  for (let byte = 0; count > 0 && byte < width; byte++) {
    for (let i = 0; i < count; i++) decoded[i * width + byte] = bytes[byte * count + i] ?? 0;
  }
  decoded.set(bytes.subarray(count * width), count * width);
  return decoded;
}

/** An element need not be a pixel. */
export const decode: Decode = (bytes, { configuration = {} }) =>
  unshuffleBytes(bytes, Math.max(1, integerIn(configuration, "elementsize", [-Infinity, Infinity], 4)));

/** Each block is stored as the lowest bit of all its elements, then the next bit, and so on. */

import type { Decode, EncodedLayout } from "../codec.ts";
import { badSetting, integerIn } from "../settings.ts";
import { asBytes, widthOf } from "../values.ts";

const USUAL_BLOCK = { bytes: 8192, fewestElements: 128 };

/** The four bits of a nibble, each as the lowest of a byte. */
const SPREAD = Int32Array.from({ length: 16 }, (_, nibble) => Math.imul(nibble, 0x0020_4081) & 0x0101_0101);

/** Elements are shuffled in eights. Any that are left over follow as they are. */
export function unshuffleBits(block: Uint8Array, width: number): Uint8Array {
  const eights = Math.floor(block.length / width / 8);
  const decoded = new Uint8Array(block);
  for (let byte = 0; eights > 0 && byte < width; byte++) {
    for (let eight = 0; eight < eights; eight++) {
      let firstFour = 0;
      let lastFour = 0;
      for (let bit = 0; bit < 8; bit++) {
        const bits = block[(8 * byte + bit) * eights + eight] ?? 0;
        firstFour |= (SPREAD[bits & 15] ?? 0) << bit;
        lastFour |= (SPREAD[bits >> 4] ?? 0) << bit;
      }
      for (let i = 0, to = 8 * eight * width + byte; i < 4; i++, to += width) {
        decoded[to] = firstFour >> (8 * i);
        decoded[to + 4 * width] = lastFour >> (8 * i);
      }
    }
  }
  return decoded;
}

/** Under Zarr v2, where it has the setting `itemsize`, it gives bytes. */
export const encodedLayout: EncodedLayout = (layout, configuration) =>
  "itemsize" in configuration ? asBytes(layout) : layout;

export const decode: Decode = (bytes, { configuration = {}, layout }) => {
  const width = integerIn(configuration, "itemsize", [1, 2 ** 31], layout && widthOf(layout));
  const usual = Math.max(USUAL_BLOCK.fewestElements, 8 * Math.floor(USUAL_BLOCK.bytes / width / 8));
  const elements = integerIn(configuration, "blocksize", [0, 2 ** 31], 0) || usual;
  if (elements % 8 !== 0) throw badSetting("blocksize", elements);
  const decoded = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += elements * width) {
    decoded.set(unshuffleBits(bytes.subarray(at, at + elements * width), width), at);
  }
  return decoded;
};

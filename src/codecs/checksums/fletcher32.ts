import { type Checksum, sealedBy } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

/** Addition in ones' complement: a sum that has been above 0 never returns to it. */
const fold = (sum: number) => (sum & 0xffff) + (sum >>> 16);

/** As HDF5 has it: over big-endian words, the last of which may be padded with 0. */
export const fletcher32: Checksum = (bytes) => {
  let low = 0;
  let high = 0;
  for (let at = 0; at < bytes.length; at += 2) {
    low = fold(low + (((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0)));
    high = fold(high + low);
  }
  return high * 2 ** 16 + low;
};

export const decode = sealedBy(fletcher32, "end");

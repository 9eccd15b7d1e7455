import { type Checksum, sealedBy } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

const MODULUS = 65_521;
/** So many bytes leave both sums within 31 bits. */
const STRETCH = 2048;

export const adler32: Checksum = (bytes, before = 1) => {
  let low = before & 0xffff;
  let high = before >>> 16;
  for (let start = 0; start < bytes.length; start += STRETCH) {
    for (let at = start; at < Math.min(bytes.length, start + STRETCH); at++) {
      low += bytes[at] ?? 0;
      high += low;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return high * 2 ** 16 + low;
};

export const decode = sealedBy(adler32, "start");

import type { Checksum } from "./sealed.ts";

/** The CRC of a polynomial that is given with its lowest power in the top bit. */
export function reflectedCrc(polynomial: number): Checksum {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >>> 1) ^ polynomial : remainder >>> 1;
    return remainder;
  });
  return (bytes, before = 0) => {
    let crc = ~before;
    for (let i = 0; i < bytes.length; i++) crc = (table[(crc ^ (bytes[i] ?? 0)) & 255] ?? 0) ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

/** With the polynomial of Castagnoli. */
export const crc32c = reflectedCrc(0x82f63b78);

export { encodedLayout } from "./unchanged.ts";

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
});

/** Reverses the bits of each byte, as TIFF's FillOrder 2 asks. */
export function decode(bytes: Uint8Array): Uint8Array {
  const decoded = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) decoded[at] = REVERSED[bytes[at] ?? 0] ?? 0;
  return decoded;
}

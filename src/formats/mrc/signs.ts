import { hasSignature } from "../file/signature.ts";

export const HEADER_BYTES = 1024;

export function isDeltaVision(head: Uint8Array): boolean {
  return hasSignature(head, "\xa0\xc0", 96) || hasSignature(head, "\xc0\xa0", 96);
}

/**
 * Whether the header is little-endian; `undefined` if it is no such header. Many writers leave the machine stamp
 * out or get it wrong, and old ones the word "MAP" too, so this goes by which order gives sensible numbers.
 */
export function byteOrderOf(head: Uint8Array): boolean | undefined {
  if (head.length < HEADER_BYTES) return undefined;
  if (isDeltaVision(head)) return head[96] === 0xa0;
  const view = new DataView(head.buffer, head.byteOffset);
  const fitting = [true, false].filter((littleEndian) => {
    const words = (...offsets: number[]) => offsets.map((offset) => view.getUint32(offset, littleEndian));
    const hasSizes =
      words(0, 4, 8).every((size) => size > 0 && size < 2 ** 24) && view.getUint32(12, littleEndian) < 256;
    return hasSizes && (hasSignature(head, "MAP", 208) || `${words(64, 68, 72).sort()}` === "1,2,3");
  });
  return fitting.length > 1 ? head[212] !== 0x11 : fitting[0];
}

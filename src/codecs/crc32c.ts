import { viewOf } from "./codec.ts";

const CASTAGNOLI = 0x82f63b78;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >>> 1) ^ CASTAGNOLI : remainder >>> 1;
  return remainder;
});

/** Verifies and removes the little-endian checksum that follows the data. */
export function decode(bytes: Uint8Array): Uint8Array {
  const length = bytes.length - 4;
  let crc = -1;
  for (let i = 0; i < length; i++) crc = (TABLE[(crc ^ (bytes[i] ?? 0)) & 255] ?? 0) ^ (crc >>> 8);
  if (length < 0 || ~crc !== viewOf(bytes).getInt32(length, true)) {
    throw new Error("its checksum does not match");
  }
  return bytes.subarray(0, length);
}

import type { Decode } from "../codec.ts";
import { runsOf } from "./runs.ts";

export { encodedLayout } from "./runs.ts";

/** Each value is stored as the bits in which it differs from the one before it along an axis. */
export const decode: Decode = (bytes, expected) => {
  const { width, length, distance } = runsOf(bytes, expected);
  const [runBytes, back] = [length * width, distance * width];
  const decoded = new Uint8Array(bytes);
  for (let start = 0; start < decoded.length; start += runBytes) {
    for (let at = start + back; at < start + runBytes; at++) decoded[at] = (bytes[at] ?? 0) ^ (decoded[at - back] ?? 0);
  }
  return decoded;
};

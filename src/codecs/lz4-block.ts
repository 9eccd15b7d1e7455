import { type Decode, viewOf } from "./codec.ts";
import { decode as decodeFramed } from "./lz4.ts";

/** Adds up the lengths of a block's literals and matches. The decoder finds whatever is wrong with them. */
function measure(block: Uint8Array): number {
  let at = 0;
  const lengthFrom = (start: number) => {
    let length = start;
    for (let more = start === 15 ? 255 : 0; more === 255; length += more) more = block[at++] ?? 0;
    return length;
  };
  let size = 0;
  while (at < block.length) {
    const token = block[at++] ?? 0;
    const literals = lengthFrom(token >> 4);
    at += literals + 2;
    size += literals + (at > block.length ? 0 : 4 + lengthFrom(token & 15));
  }
  return size;
}

/** One LZ4 block, which follows its decoded length only if the setting `header` says so. */
export const decode: Decode = (bytes, expected) => {
  if (expected.configuration?.header) return decodeFramed(bytes, expected);
  const framed = new Uint8Array(4 + bytes.length);
  viewOf(framed).setUint32(0, Math.min(measure(bytes), 2 ** 32 - 1), true);
  framed.set(bytes, 4);
  return decodeFramed(framed, expected);
};

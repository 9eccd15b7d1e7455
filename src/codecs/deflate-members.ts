/** Streams that Python inflates and browsers refuse: those with bytes after their end, and gzip of several members. */

import { gunzipSync, inflateSync, unzlibSync } from "fflate";
import { adler32 } from "./checksums/adler32.ts";
import { crc32 } from "./checksums/crc32.ts";
import { checkSize, damaged, viewOf } from "./codec.ts";

/** No byte of deflate stands for more than so many. */
const MOST_RATIO = 1032;
const INFLATERS = { gzip: gunzipSync, deflate: unzlibSync, "deflate-raw": inflateSync };

/** fflate neither checks a stream nor tells where it ends. Finding the words that must close it does both. */
function endOf(bytes: Uint8Array, words: number[], littleEndian: boolean): number {
  const view = viewOf(bytes);
  for (let at = 0; at + 4 * words.length <= bytes.length; at++) {
    if (words.every((word, i) => view.getUint32(at + 4 * i, littleEndian) === word >>> 0)) return at + 4 * words.length;
  }
  throw damaged();
}

export function inflateMembers(bytes: Uint8Array, format: keyof typeof INFLATERS, most: number): Uint8Array {
  // What does not fit is dropped without a word, so there is room for one byte too many.
  const whole = new Uint8Array(Math.min(most, MOST_RATIO * bytes.length) + 1);
  let [rest, length] = [bytes, 0];
  do {
    let member: Uint8Array;
    try {
      member = INFLATERS[format](rest, { out: whole.subarray(length) });
    } catch (cause) {
      throw damaged(cause);
    }
    length += member.length;
    checkSize(length, most);
    if (format === "deflate") endOf(rest, [adler32(member)], false);
    if (format === "gzip") rest = rest.subarray(endOf(rest, [crc32(member), member.length], true));
  } while (format === "gzip" && rest[0] === 0x1f && rest[1] === 0x8b);
  return whole.slice(0, length);
}

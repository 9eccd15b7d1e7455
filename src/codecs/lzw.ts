/** LZW as section 13 of TIFF 6.0 gives it, and as libtiff wrote it before that. */

import { BitReader } from "./bit-reader.ts";
import { type Decode, damaged } from "./codec.ts";
import { decode as reverseBits } from "./filters/bitorder.ts";
import { Output } from "./output.ts";

const [CLEAR, END, FIRST_STRING] = [256, 257, 258];
const WIDTHS = { least: 9, most: 12 };
const CODES = 2 ** WIDTHS.most;

function reversed(code: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result = (result << 1) | ((code >> bit) & 1);
  return result;
}

export const decode: Decode = (bytes, { most }) => {
  // Every stream begins by clearing the table. The old kind packs its bits the other way, and widens a code later.
  const isOld = bytes[0] === 0 && ((bytes[1] ?? 0) & 1) === 1;
  if (!isOld && bytes[0] !== CLEAR >> 1) throw damaged();
  const bits = new BitReader(isOld ? reverseBits(bytes) : bytes);
  const output = new Output(most);
  // A new string is one that was just written and the byte after it, so it is known by its place in the output.
  const [starts, lengths] = [new Int32Array(CODES), new Int32Array(CODES)];
  let [width, next] = [WIDTHS.least, FIRST_STRING];
  // Some writers leave out the last code, or give it the wrong width.
  while (bits.bitsLeft >= width && !(output.isFull && bits.bitsLeft < width + 8)) {
    const code = isOld ? reversed(bits.read(width), width) : bits.read(width);
    if (code === END) break;
    if (code === CLEAR) {
      [width, next] = [WIDTHS.least, FIRST_STRING];
      continue;
    }
    const start = output.length;
    if (code < CLEAR) output.push(code);
    else if (code < next) output.repeat(start - (starts[code] ?? 0), lengths[code] ?? 0);
    else throw damaged();
    if (next === CODES) continue;
    starts[next] = start;
    lengths[next++] = output.length - start + 1;
    if (next === (1 << width) + (isOld ? 1 : 0) && width < WIDTHS.most) width++;
  }
  return output.made;
};

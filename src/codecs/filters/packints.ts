/** Integers of `bitspersample` bits each, with none between them. They are given whole, in the type of the layout. */

import { product } from "../../model/numbers.ts";
import { BitReader } from "../bit-reader.ts";
import { checkSize, type Decode } from "../codec.ts";
import { badSetting, integerIn, layoutIn } from "../settings.ts";
import { bytesIn, checkFills, sizeOf, swapped, widthOf } from "../values.ts";

type Integers = Uint8Array | Uint16Array | Uint32Array;

/** As in TIFF: the most significant bit first, and each row from a new byte. */
function unpackRows(bytes: Uint8Array, values: Integers, depth: number, row: number): void {
  checkFills(bytes, Math.ceil(values.length / row) * Math.ceil((row * depth) / 8));
  const bits = new BitReader(bytes);
  for (let start = 0; start < values.length; start += row) {
    for (let i = start; i < start + row; i++) values[i] = bits.read(depth);
    bits.alignToByte();
  }
}

/** As in GenICam's Mono12p: the least significant bit first. */
function unpackUpward(bytes: Uint8Array, values: Integers, depth: number): void {
  checkFills(bytes, Math.ceil((values.length * depth) / 8));
  for (let i = 0; i < values.length; i++) {
    const at = Math.floor((i * depth) / 8);
    const window = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16);
    values[i] = (window >> ((i * depth) % 8)) & ((1 << depth) - 1);
  }
}

/** As in GigE Vision's Mono12Packed: the top bytes of two values, around a byte with the rest of both. */
function unpackPairs(bytes: Uint8Array, values: Integers, depth: number): void {
  checkFills(bytes, 3 * Math.ceil(values.length / 2));
  const low = depth - 8;
  for (let i = 0; i < values.length; i++) {
    const [pair, side] = [3 * (i >> 1), i & 1];
    values[i] = ((bytes[pair + 2 * side] ?? 0) << low) | (((bytes[pair + 1] ?? 0) >> (4 * side)) & ((1 << low) - 1));
  }
}

export const decode: Decode = (bytes, { most, configuration = {}, layout }) => {
  const stated = layoutIn(configuration, layout);
  const [width, count] = [widthOf(stated), product(stated.shape)];
  checkSize(sizeOf(stated), most);
  const depth = integerIn(configuration, "bitspersample", [1, 8 * width], 8);
  if (depth === 8 * width) return bytes;
  if (width === 8) throw badSetting("bitspersample", depth);

  const values = width === 4 ? new Uint32Array(count) : width === 2 ? new Uint16Array(count) : new Uint8Array(count);
  const bitorder = configuration.bitorder ?? undefined;
  if (!bitorder) unpackRows(bytes, values, depth, integerIn(configuration, "runlen", [0, count], 0) || count);
  else if (bitorder === "<" && depth <= 16) unpackUpward(bytes, values, depth);
  else if (bitorder === ">" && (depth === 10 || depth === 12)) unpackPairs(bytes, values, depth);
  else throw badSetting("bitorder", bitorder);
  return stated.bigEndian ? swapped(bytesIn(values), width) : bytesIn(values);
};

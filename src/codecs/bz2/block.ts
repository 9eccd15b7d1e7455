/** A block of bzip2 is run-length coded, sorted by Burrows and Wheeler, moved to the front, and Huffman coded. */

import { range } from "../../model/numbers.ts";
import type { BitReader } from "../bit-reader.ts";
import { damaged } from "../codec.ts";
import type { Output } from "../output.ts";
import { Huffman } from "./huffman.ts";

/** The symbols between one choice of code and the next. */
const GROUP = 50;
/** After so many equal bytes comes a count of further ones. */
const RUN = 4;

function moveToFront(list: Uint8Array, place: number): number {
  const moved = list[place] ?? 0;
  if (place > 24) list.copyWithin(1, 0, place);
  else for (let at = place; at > 0; at--) list[at] = list[at - 1] ?? 0;
  list[0] = moved;
  return moved;
}

/** The bytes that occur, as a map of sixteens and then a map within each. */
function readAlphabet(bits: BitReader): Uint8Array {
  const marked = () => range(16).filter(() => bits.read(1));
  return Uint8Array.from(marked().flatMap((high) => marked().map((low) => 16 * high + low)));
}

/** The code of each group. */
function readCodes(bits: BitReader, symbols: number): (Huffman | undefined)[] {
  const recent = Uint8Array.from(range(bits.read(3)));
  const choices = range(bits.read(15)).map(() => {
    let place = 0;
    while (bits.read(1)) place++;
    if (place >= recent.length) throw damaged();
    return moveToFront(recent, place);
  });
  const codes = range(recent.length).map(() => new Huffman(bits, symbols));
  return choices.map((choice) => codes[choice]);
}

/** Fills the start of `column` with the last byte of each sorted rotation, and gives how many there are. */
function readColumn(bits: BitReader, column: Uint8Array): number {
  const recent = readAlphabet(bits);
  const last = recent.length + 1;
  let length = 0;
  let weight = 1;
  for (const code of readCodes(bits, last + 1)) {
    for (let i = 0; code && i < GROUP; i++) {
      const symbol = code.read(bits);
      if (symbol === last) return length;
      // The first two symbols are the digits 1 and 2 of how often the last byte repeats.
      const isDigit = symbol < 2;
      const end = length + (isDigit ? weight * (symbol + 1) : 1);
      if (end > column.length) throw damaged();
      const byte = moveToFront(recent, isDigit ? 0 : symbol - 1);
      while (length < end) column[length++] = byte;
      weight = isDigit ? 2 * weight : 1;
    }
  }
  throw damaged();
}

/** For each rotation in sorted order, its first byte, under the place of the rotation that begins a byte later. */
function link(column: Uint8Array): Int32Array {
  const places = new Int32Array(257);
  for (let at = 0; at < column.length; at++) {
    const after = (column[at] ?? 0) + 1;
    places[after] = (places[after] ?? 0) + 1;
  }
  for (let byte = 1; byte < 256; byte++) places[byte] = (places[byte] ?? 0) + (places[byte - 1] ?? 0);
  const links = new Int32Array(column.length);
  for (let at = 0; at < column.length; at++) {
    const byte = column[at] ?? 0;
    const place = places[byte] ?? 0;
    links[place] = (at << 8) | byte;
    places[byte] = place + 1;
  }
  return links;
}

/** `scratch` is as long as a block may be. */
export function decodeBlock(bits: BitReader, scratch: Uint8Array, output: Output): void {
  // Blocks have not been randomised since 1999.
  if (bits.read(1)) throw damaged();
  let rotation = bits.read(24);
  const links = link(scratch.subarray(0, readColumn(bits, scratch)));
  if (rotation >= links.length) throw damaged();
  for (let i = 0, last = 0, run = 0; i < links.length; i++) {
    const entry = links[rotation] ?? 0;
    const byte = entry & 255;
    rotation = entry >> 8;
    if (run === RUN) {
      output.fill(last, byte);
      run = 0;
    } else {
      output.push(byte);
      run = byte === last ? run + 1 : 1;
      last = byte;
    }
  }
}

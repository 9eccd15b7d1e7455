/**
 * The CCITT codes for images of one bit, as sections 10 and 11 of TIFF 6.0 use them. The settings are the `width` of a
 * row, and the `group`: 2 for plain run lengths, 3 with `twoDimensional` or without, or 4. White is 0.
 */

import { BitReader } from "./bit-reader.ts";
import { type Decode, damaged } from "./codec.ts";
import { integerIn } from "./settings.ts";

/** The code words of T.4 for runs of 0 to 63 pixels, and then for each further 64. */
const WHITE = `
00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101 101010 101011 0100111
0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010 00011011
00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001 00101010 00101011 00101100 00101101 00000100
00000101 00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 01011001 01011010 01011011
01001010 01001011 00110010 00110011 00110100
11011 10010 010111 0110111 00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010 011010011
011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011 010011000 010011001 010011010 011000
010011011`;
const BLACK = `
0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111 000011000 0000010111
0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000 00000010111 00000011000 000011001010
000011001011 000011001100 000011001101 000001101000 000001101001 000001101010 000001101011 000011010010 000011010011
000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010 000011011011 000001010100
000001010101 000001010110 000001010111 000001100100 000001100101 000001010010 000001010011 000000100100 000000110111
000000111000 000000100111 000000101000 000001011000 000001011001 000000101011 000000101100 000001011010 000001100110
000001100111
0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101 0000001101100 0000001101101
0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011 0000001110100 0000001110101
0000001110110 0000001110111 0000001010010 0000001010011 0000001010100 0000001010101 0000001011010 0000001011011
0000001100100 0000001100101`;
const EITHER = `
00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101 000000010110 000000010111
000000011100 000000011101 000000011110 000000011111`;
/** How far a change of colour lies from the one above it, from -3 to 3; then the two other modes. */
const MODES = "0000010 000010 010 1 011 000011 0000011 0001 001";
const [STRAIGHT, PASS, HORIZONTAL] = [3, 7, 8];

const LONGEST = 13;
/** A row of Group 3 begins with at least so many zeros, and a one. */
const ROW_MARK = 11;

/** Gives a function that reads one of the words, and tells which it was. */
function codeOf(words: string): (bits: BitReader) => number {
  const [positions, lengths] = [new Uint8Array(2 ** LONGEST), new Uint8Array(2 ** LONGEST)];
  for (const [position, word] of words.trim().split(/\s+/).entries()) {
    const start = Number.parseInt(word.padEnd(LONGEST, "0"), 2);
    const end = start + 2 ** (LONGEST - word.length);
    positions.fill(position, start, end);
    lengths.fill(word.length, start, end);
  }
  return (bits) => {
    const next = bits.peek(LONGEST);
    if (!lengths[next]) throw damaged();
    bits.skip(lengths[next]);
    return positions[next] ?? 0;
  };
}

const [readWhite, readBlack, readMode] = [codeOf(WHITE + EITHER), codeOf(BLACK + EITHER), codeOf(MODES)];

/** A row is held as the places where its colour changes, so their count tells the present colour. */
function readRun(bits: BitReader, changes: number[]): number {
  for (let run = 0; ; ) {
    const word = (changes.length % 2 === 0 ? readWhite : readBlack)(bits);
    if (word < 64) return run + word;
    run += 64 * (word - 63);
  }
}

function readRowAlone(bits: BitReader, width: number): number[] {
  const changes: number[] = [];
  for (let at = 0; at < width; changes.push(at)) at += readRun(bits, changes);
  return changes;
}

function readRowBelow(bits: BitReader, width: number, above: number[]): number[] {
  const changes: number[] = [];
  for (let [at, ahead] = [-1, 0]; at < width; ) {
    // The next change above that is to the right of here, and to the other colour.
    while ((above[ahead] ?? width) <= at) ahead++;
    const match = ahead + ((ahead + changes.length) % 2);
    const mode = readMode(bits);
    if (mode === PASS) at = above[match + 1] ?? width;
    else if (mode === HORIZONTAL) {
      at = Math.max(0, at);
      for (let runs = 0; runs < 2; runs++) {
        at += readRun(bits, changes);
        changes.push(at);
      }
    } else {
      const change = (above[match] ?? width) + mode - STRAIGHT;
      if (change < Math.max(0, at)) throw damaged();
      at = change;
      changes.push(at);
    }
  }
  return changes;
}

/** It gives as many rows as the stream holds and `most` allows, each from a new byte. */
export const decode: Decode = (bytes, { most, configuration = {} }) => {
  const width = integerIn(configuration, "width", [1, 2 ** 30], 1728);
  const group = integerIn(configuration, "group", [2, 4], 4);
  const rowBytes = Math.ceil(width / 8);
  const rows = new Uint8Array(most - (most % rowBytes));
  const bits = new BitReader(bytes);
  let [changes, start]: [number[], number] = [[], 0];
  for (; start < rows.length && bits.bitsLeft > 0; start += rowBytes) {
    if (group === 3 && bits.peek(ROW_MARK) === 0) {
      while (bits.bitsLeft > 0 && bits.read(1) === 0);
    }
    const isAlone =
      group === 2 || (group === 3 && (!configuration.twoDimensional || bits.bitsLeft === 0 || bits.read(1) === 1));
    if (bits.peek(ROW_MARK) === 0) break;
    changes = isAlone ? readRowAlone(bits, width) : readRowBelow(bits, width, changes);
    if ((changes.at(-1) ?? 0) > width) throw damaged();
    for (let i = 0; i < changes.length; i += 2) {
      for (let x = changes[i] ?? 0; x < (changes[i + 1] ?? width); x++) {
        rows[start + (x >> 3)] = (rows[start + (x >> 3)] ?? 0) | (128 >> (x & 7));
      }
    }
    if (group === 2) bits.alignToByte();
  }
  return rows.subarray(0, start);
};

/** The adaptive entropy coder of CCSDS 121.0-B, with the ways in which libaec lays samples out in bytes. */

import { BitReader } from "../bit-reader.ts";
import { damaged, tooLarge } from "../codec.ts";

export interface Coding {
  bits: number;
  /** The samples in a block, and the blocks between one reference sample and the next. */
  blockSize: number;
  interval: number;
  /** Whether each sample is stored as its distance from the one before. */
  isPredicted: boolean;
  bigEndian: boolean;
  isSigned?: boolean;
  /** Whether samples of up to four bits have a shorter list of options. */
  isRestricted?: boolean;
  /** Whether each interval begins on a new byte. */
  isPadded?: boolean;
  /** Whether samples of 17 to 24 bits take three bytes rather than four. */
  isTight?: boolean;
}

/** A run of empty blocks ends with its segment. This code stands for one that reaches that far. */
const SEGMENT_BLOCKS = 64;
const REST_OF_SEGMENT = 4;

export function sampleBytes({ bits, isTight }: Coding): number {
  const least = Math.ceil(bits / 8);
  return least === 3 && !isTight ? 4 : least;
}

function optionBits({ bits, isRestricted }: Coding): number {
  if (isRestricted && bits <= 4) return bits <= 2 ? 1 : 2;
  return bits <= 8 ? 3 : bits <= 16 ? 4 : 5;
}

/** Each pair of samples is stored as its place in a count along the diagonals. */
function readPairs(reader: BitReader, samples: Uint32Array, from: number, end: number): void {
  for (let at = from - (from % 2); at < end; at += 2) {
    const place = reader.readUnary();
    const sum = Math.floor((Math.sqrt(8 * place + 1) - 1) / 2);
    const second = place - (sum * (sum + 1)) / 2;
    if (at >= from) samples[at] = sum - second;
    samples[at + 1] = second;
  }
}

/** Reads the block that begins at `start` of its interval, or a run of empty ones. Gives where that ends. */
function readBlock(reader: BitReader, coding: Coding, samples: Uint32Array, start: number): number {
  const { bits, blockSize } = coding;
  const width = optionBits(coding);
  const option = reader.read(width);
  const isPaired = option === 0 && reader.read(1) === 1;
  const from = start === 0 && coding.isPredicted ? 1 : start;
  if (from > start) samples[0] = reader.read(bits);
  let end = start + blockSize;
  if (option === (1 << width) - 1) {
    for (let at = from; at < end; at++) samples[at] = reader.read(bits);
  } else if (option > 0) {
    // The high parts of all samples, in unary, and then their low bits.
    const low = option - 1;
    for (let at = from; at < end; at++) samples[at] = reader.readUnary() << low;
    if (low > 0) for (let at = from; at < end; at++) samples[at] = (samples[at] ?? 0) | reader.read(low);
  } else if (isPaired) {
    readPairs(reader, samples, from, end);
  } else {
    const [code, segment] = [reader.readUnary(), SEGMENT_BLOCKS * blockSize];
    if (code === REST_OF_SEGMENT) end = Math.min(samples.length, start - (start % segment) + segment);
    else end = start + blockSize * (code < REST_OF_SEGMENT ? code + 1 : code);
    if (end > samples.length) throw damaged();
    samples.fill(0, from, end);
  }
  return end;
}

/** Steps count 0, -1, 1, -2, 2 and so on for as long as there is room on both sides, and then go on along one. */
function unpredict(samples: Uint32Array, count: number, { bits, isSigned }: Coding): void {
  const top = 2 ** bits - 1;
  const shift = isSigned ? 2 ** (bits - 1) : 0;
  let value = ((samples[0] ?? 0) + shift) % (top + 1);
  samples[0] = value - shift;
  for (let at = 1; at < count; at++) {
    const step = samples[at] ?? 0;
    if (step <= 2 * Math.min(value, top - value)) value += step & 1 ? -(step >>> 1) - 1 : step >>> 1;
    else value = 2 * value < top ? step : top - step;
    samples[at] = value - shift;
  }
}

/**
 * Decodes up to `most` bytes; a stream does not say how many it holds. Only the first `kept` samples of each interval
 * are given, for a coder that pads those.
 */
export function decodeRice(stream: Uint8Array, coding: Coding, most: number, kept = Infinity): Uint8Array {
  const reader = new BitReader(stream);
  // Every block has a 1 in it.
  const hasMore = () => reader.bitsLeft >= 8 || reader.peek(reader.bitsLeft) !== 0;
  const width = sampleBytes(coding);
  const decoded = new Uint8Array(most - (most % width));
  const samples = new Uint32Array(coding.blockSize * coding.interval);
  let length = 0;
  while (hasMore()) {
    if (length === decoded.length) throw tooLarge(most);
    const room = (decoded.length - length) / width;
    let count = 0;
    while (count < samples.length && hasMore()) {
      if (count >= room && kept === Infinity) throw tooLarge(most);
      count = readBlock(reader, coding, samples, count);
    }
    if (coding.isPadded) reader.alignToByte();
    count = Math.min(count, kept, room);
    if (coding.isPredicted) unpredict(samples, count, coding);
    for (let byte = 0; byte < width; byte++) {
      const to = length + (coding.bigEndian ? width - 1 - byte : byte);
      for (let i = 0; i < count; i++) decoded[to + i * width] = (samples[i] ?? 0) >>> (8 * byte);
    }
    length += count * width;
  }
  return decoded.subarray(0, length);
}

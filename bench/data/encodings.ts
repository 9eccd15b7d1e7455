/** Compression as Python's numcodecs does it. numcodecs.js cannot write these frames: it shuffles four bytes, not two. */

import LZ4 from "numcodecs/lz4";
import Zstd from "numcodecs/zstd";
import { COMPRESSORS } from "../../scripts/zarr/compressors.ts";
import type { Dataset } from "./datasets.ts";

interface Encoding {
  /** The value of full brightness, and the deviation of the noise. They are set so that data compresses about 2:1. */
  peak: number;
  noise: number;
  encode(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

export const ENCODINGS: Record<Dataset["encoding"], Encoding> = {
  "blosc-lz4": { peak: 500, noise: 4, encode: (bytes) => blosc(bytes, FLAGS.lz4 | FLAGS.shuffle, lz4Streams) },
  "blosc-zstd": {
    peak: 1500,
    noise: 12,
    encode: (bytes) => blosc(bytes, FLAGS.zstd | FLAGS.bitshuffle | FLAGS.unsplit, zstdStreams),
  },
  zstd: { peak: 160, noise: 3, encode: COMPRESSORS.zstd.encode },
};

const FLAGS = { shuffle: 0x01, bitshuffle: 0x04, unsplit: 0x10, lz4: 0x20, zstd: 0x80 };
const TYPE_SIZE = 2;
const HEADER_SIZE = 16;

/** What c-blosc chooses at its default level of 5, for two-byte values. */
export const BLOSC_BLOCK_SIZE = 256 * 1024;
const lz4 = LZ4.fromConfig({ id: "lz4", acceleration: 5 });
const zstd = Zstd.fromConfig({ id: "zstd", level: 9 });

/** The low bytes and the high bytes are a stream each. One that does not shrink is stored as it is. */
async function lz4Streams(block: Uint8Array): Promise<Uint8Array[]> {
  const streams: Uint8Array[] = [];
  for (let byte = 0; byte < TYPE_SIZE; byte++) {
    const plain = new Uint8Array(block.length / TYPE_SIZE);
    for (let i = 0; i < plain.length; i++) plain[i] = block[i * TYPE_SIZE + byte] ?? 0;
    // numcodecs puts the length in front.
    const packed = (await lz4.encode(plain)).subarray(4);
    streams.push(packed.length < plain.length ? packed : plain);
  }
  return streams;
}

async function zstdStreams(block: Uint8Array): Promise<Uint8Array[]> {
  const values = new Uint16Array(block.buffer, block.byteOffset, block.length / TYPE_SIZE);
  const rowSize = values.length / 8;
  const shuffled = new Uint8Array(block.length);
  for (let bit = 0; bit < 8 * TYPE_SIZE; bit++) {
    for (let at = 0; at < rowSize; at++) {
      let byte = 0;
      for (let i = 0; i < 8; i++) byte |= (((values[8 * at + i] ?? 0) >> bit) & 1) << i;
      shuffled[bit * rowSize + at] = byte;
    }
  }
  return [await zstd.encode(shuffled)];
}

function words(values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}

/** A header, the offset of each block, then each block's streams after their lengths. No block may be short. */
async function blosc(bytes: Uint8Array, flags: number, compress: typeof lz4Streams): Promise<Uint8Array> {
  const blockSize = Math.min(BLOSC_BLOCK_SIZE, bytes.length);
  const blocks: Uint8Array[] = [];
  const offsets: number[] = [];
  let end = HEADER_SIZE + 4 * (bytes.length / blockSize);
  for (let at = 0; at < bytes.length; at += blockSize) {
    const streams = await compress(bytes.subarray(at, at + blockSize));
    const block = Buffer.concat(streams.flatMap((stream) => [words([stream.length]), stream]));
    blocks.push(block);
    offsets.push(end);
    end += block.length;
  }
  const header = [Uint8Array.of(2, 1, flags, TYPE_SIZE), words([bytes.length, blockSize, end])];
  return Buffer.concat([...header, words(offsets), ...blocks]);
}

/** The bytes of a frame that hold its header and its offsets. */
export function bloscPreambleSize(frame: Buffer): number {
  return HEADER_SIZE + 4 * (frame.readUInt32LE(4) / frame.readUInt32LE(8));
}

/** Where a block starts in its frame. One past the last block starts at the frame's end. */
export function bloscBlockStart(frame: Buffer, block: number): number {
  const entry = HEADER_SIZE + 4 * block;
  return entry < bloscPreambleSize(frame) ? frame.readUInt32LE(entry) : frame.length;
}

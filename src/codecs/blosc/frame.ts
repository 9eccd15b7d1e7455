/**
 * A Blosc frame is a header, the offset of each block, and the blocks in any order. Every block decodes alone, and all
 * but the last to the same size. A stored frame is a header and the bytes themselves.
 */

import { damaged, viewOf } from "../codec.ts";

export const HEADER_BYTES = 16;
export const FLAGS = { byteShuffle: 0x01, stored: 0x02, bitShuffle: 0x04, unsplit: 0x10 };

const VERSION = 2;
/** By the top three bits of the flags. lz4hc writes the format of lz4. */
const COMPRESSORS = ["blosclz", "lz4", "snappy", "zlib", "zstd"];

export interface Header {
  flags: number;
  compressor: string;
  /** The bytes in an element, which need not be a pixel. */
  width: number;
  /** The bytes that the frame, and a whole block, decode to. */
  size: number;
  blockSize: number;
  /** The bytes of the frame itself, and those before its first block. */
  length: number;
  tableEnd: number;
}

export function isStored({ flags }: Pick<Header, "flags">): boolean {
  return (flags & FLAGS.stored) !== 0;
}

/** More than any compressor makes of a block or stream. Blocks may overlap, so only this bounds the work on each. */
export function longestEncoding(size: number): number {
  return 2 * size + 64;
}

export function readHeader(bytes: Uint8Array): Header {
  if (bytes.length < HEADER_BYTES) throw damaged();
  const [version, , flags = 0, width = 0] = bytes;
  if (version !== VERSION) throw new Error("it does not begin as a frame of Blosc 1 does");
  const word = (at: number) => viewOf(bytes).getUint32(at, true);
  const [size, blockSize, length] = [word(4), word(8), word(12)];
  const compressor = COMPRESSORS[flags >> 5];
  const tableEnd = HEADER_BYTES + (isStored({ flags }) ? 0 : 4 * Math.ceil(size / blockSize));
  const fits = isStored({ flags }) ? tableEnd + size <= length : tableEnd <= length;
  if (!compressor || width === 0 || !fits) throw damaged();
  return { flags, compressor, width, size, blockSize, length, tableEnd };
}

export function sizeOfBlock({ size, blockSize }: Header, block: number): number {
  return Math.min(blockSize, size - block * blockSize);
}

/** Where each block begins. `bytes` must reach `tableEnd`. */
export function readStarts(bytes: Uint8Array, { tableEnd, length }: Header): Uint32Array {
  const view = viewOf(bytes);
  const starts = new Uint32Array((tableEnd - HEADER_BYTES) / 4);
  for (let block = 0; block < starts.length; block++) {
    const start = view.getUint32(HEADER_BYTES + 4 * block, true);
    if (start < tableEnd || start >= length) throw damaged();
    starts[block] = start;
  }
  return starts;
}

/** A frame with the settings of `header`, of blocks that decode to `size` bytes. They begin at `starts` in `data`. */
export function writeFrame(header: Header, size: number, starts: ArrayLike<number>, data: Uint8Array[]): Uint8Array {
  const tableEnd = HEADER_BYTES + 4 * starts.length;
  const frame = new Uint8Array(data.reduce((sum, part) => sum + part.length, tableEnd));
  // The second byte is the version of the compressor's format, which has only ever been 1.
  frame.set([VERSION, 1, header.flags, header.width]);
  const words = [size, header.blockSize, frame.length, ...Array.from(starts, (start) => tableEnd + start)];
  const view = viewOf(frame);
  for (const [i, word] of words.entries()) view.setUint32(4 + 4 * i, word, true);
  let at = tableEnd;
  for (const part of data) {
    frame.set(part, at);
    at += part.length;
  }
  return frame;
}

/**
 * A chunk of Blosc2 is a frame of Blosc 1 with a longer header, which lists a pipeline of filters. A whole chunk, or
 * one stream of a block, may also be no more than a value to repeat.
 */

import { range } from "../../model/numbers.ts";
import { checkSize, type Decode, damaged, Unsupported, viewOf } from "../codec.ts";
import { bytesIn } from "../values.ts";
import { unfilter } from "./filters.ts";

const HEADER_BYTES = 32;
/** The longer header is marked by both of the flags that Blosc 1 has for shuffling. */
const FLAGS = { longHeader: 0x05, stored: 0x02, unsplit: 0x10 };
const NEWEST_VERSION = 5;
const PIPELINE = { slots: 6, codesAt: 16, metasAt: 24 };
/** In the last byte of the header: a dictionary, a still longer header, and other things that change the layout. */
const RARE_FLAGS = 0x8f;
const SPECIAL = { none: 0, nan: 2, value: 3, last: 4 };

/** By the top three bits of the flags. */
const COMPRESSORS: Record<number, () => Promise<{ decode: Decode }>> = {
  0: () => import("./blosclz.ts"),
  1: () => import("../lz4-block.ts"),
  3: () => import("../deflate.ts"),
  4: () => import("../zstd.ts"),
};

function repeated(special: number, chunk: Uint8Array, width: number, size: number): Uint8Array {
  const decoded = new Uint8Array(size);
  if (special > SPECIAL.last) throw damaged();
  if (special !== SPECIAL.nan && special !== SPECIAL.value) return decoded;
  const nan = bytesIn((width === 4 ? Float32Array : Float64Array).of(Number.NaN));
  const value = special === SPECIAL.nan ? nan : chunk.subarray(HEADER_BYTES);
  if (value.length === 0 || size % value.length !== 0) throw damaged();
  for (let at = 0; at < size; at++) decoded[at] = value[at % value.length] ?? 0;
  return decoded;
}

function integerAt(chunk: Uint8Array, at: number): number {
  if (at < 0 || at + 4 > chunk.length) throw damaged();
  return viewOf(chunk).getInt32(at, true);
}

/** Fills a block from its `count` streams, each of which follows its own length. */
async function readStreams(chunk: Uint8Array, start: number, block: Uint8Array, count: number, inflate: Decode) {
  const size = block.length / count;
  if (!Number.isInteger(size)) throw damaged();
  for (let to = 0, at = start; to < block.length; to += size) {
    const length = integerAt(chunk, at);
    // A length of 0 or less is the negative of a byte to repeat. If less, a byte of flags follows it.
    const stream = chunk.subarray(at + 4, at + 4 + (length < 0 ? 1 : length));
    at += 4 + stream.length;
    if (length > 0) {
      if (stream.length !== length || length > size) throw damaged();
      const decoded = length === size ? stream : await inflate(stream, { most: size });
      if (decoded.length !== size) throw damaged();
      block.set(decoded, to);
    } else {
      if (length < -255 || (length < 0 && stream[0] !== 1)) throw damaged();
      block.fill(-length, to, to + size);
    }
  }
}

export const decode: Decode = async (bytes, { most }) => {
  const [version = 0, , flags = 0, width = 0] = bytes;
  if (version > NEWEST_VERSION) throw new Error("it does not begin as a chunk of Blosc2 does");
  if ((flags & FLAGS.longHeader) !== FLAGS.longHeader) {
    return (await import("../blosc/decode.ts")).decode(bytes, { most });
  }
  const [size, blockSize, length] = [integerAt(bytes, 4), integerAt(bytes, 8), integerAt(bytes, 12)];
  if (bytes.length < length) throw new Error(`it has ${bytes.length} of its ${length} bytes`);
  if (length < HEADER_BYTES || size < 0 || width === 0) throw damaged();
  checkSize(size, most);
  const chunk = bytes.subarray(0, length);
  const moreFlags = chunk[HEADER_BYTES - 1] ?? 0;
  const special = (moreFlags >> 4) & 7;
  if (special !== SPECIAL.none) return repeated(special, chunk, width, size);
  if (flags & FLAGS.stored) return chunk.subarray(HEADER_BYTES, HEADER_BYTES + size);

  const compressor = await COMPRESSORS[flags >> 5]?.();
  if (!compressor || moreFlags & RARE_FLAGS) throw new Unsupported("it needs a plugin or a dictionary");
  if (blockSize < 1) throw damaged();
  const filters = range(PIPELINE.slots)
    .map((slot) => ({ code: chunk[PIPELINE.codesAt + slot] ?? 0, meta: chunk[PIPELINE.metasAt + slot] ?? 0 }))
    .reverse();
  const decoded = new Uint8Array(size);
  for (let index = 0; index * blockSize < size; index++) {
    const block = decoded.subarray(index * blockSize, (index + 1) * blockSize);
    const streams = flags & FLAGS.unsplit || block.length < blockSize ? 1 : width;
    await readStreams(chunk, integerAt(chunk, HEADER_BYTES + 4 * index), block, streams, compressor.decode);
    const first = index > 0 ? decoded : undefined;
    block.set(filters.reduce((filtered: Uint8Array, filter) => unfilter(filtered, filter, width, first), block));
  }
  return decoded;
};

import { Unsupported } from "../codec.ts";
import { unshuffleBits } from "../filters/bitshuffle.ts";
import { accumulate } from "../filters/runs.ts";
import { unshuffleBytes } from "../filters/shuffle.ts";

/** A filter of the pipeline, and the byte that is its one setting. */
export interface Filter {
  code: number;
  meta: number;
}

const CODES = { none: 0, shuffle: 1, bitshuffle: 2, delta: 3, truncate: 4, byteDelta: 35 };

/** The first block is stored against its own earlier values, and each other block against the first. In place. */
function undoDelta(block: Uint8Array, width: number, first: Uint8Array | undefined): Uint8Array {
  const word = width % 8 === 0 ? 8 : width === 2 || width === 4 ? width : 1;
  const [reference, back] = first ? [first, 0] : [block, word];
  const end = block.length - (block.length % word);
  for (let at = back; at < end; at++) block[at] = (block[at] ?? 0) ^ (reference[at - back] ?? 0);
  return block;
}

/** Each plane of a shuffled block is stored as differences. In place. */
function undoByteDelta(block: Uint8Array, planes: number): Uint8Array {
  const length = Math.floor(block.length / planes);
  accumulate(block.subarray(0, length * planes), length, 1);
  return block;
}

/** `block` may be altered. `first` is the chunk's first block, if this is a later one. */
export function unfilter(block: Uint8Array, { code, meta }: Filter, width: number, first?: Uint8Array): Uint8Array {
  switch (code) {
    case CODES.none:
    case CODES.truncate:
      return block;
    case CODES.shuffle:
      return unshuffleBytes(block, meta || width);
    case CODES.bitshuffle:
      return unshuffleBits(block, width);
    case CODES.delta:
      return undoDelta(block, width, first);
    case CODES.byteDelta:
      return undoByteDelta(block, meta || width);
    default:
      throw new Unsupported(`it has filter ${code}, a plugin that cannot be undone here`);
  }
}

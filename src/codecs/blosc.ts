/**
 * A Blosc frame is a header, the offset of each block, and the blocks. The library stops at a damaged block without
 * a word, and hands back whatever its memory held, which is often the chunk before. So each frame is given a last
 * block of random bytes, and counts as decoded only if those come out.
 */

import Blosc from "numcodecs/blosc";
import { nth } from "../model/numbers.ts";
import { concatenate } from "../stores/collect.ts";
import { checkSize, type Decode, damaged, viewOf } from "./codec.ts";

const HEADER_BYTES = 16;
const FLAGS = { stored: 0x02, unsplit: 0x10, zstd: 0x80 };
/** Fewer than eight, which bit shuffling leaves alone. Byte shuffling only changes their order. */
const PROOF_BYTES = 7;

const blosc = Blosc.fromConfig({ id: "blosc" });

/** Blocks that all decode to one size. */
interface Blocks {
  /** The first four bytes of the header: two versions, the flags and the size of an element. */
  settings: number[];
  size: number;
  /** Offsets in `data`. */
  starts: number[];
  data: Uint8Array;
}

async function decodeBlocks({ settings, size, starts, data }: Blocks): Promise<Uint8Array> {
  const proof = crypto.getRandomValues(new Uint8Array(Math.min(PROOF_BYTES, size - 1)));
  const total = size * starts.length;
  const dataAt = HEADER_BYTES + 4 * (starts.length + 1);
  const proofAt = dataAt + data.length;
  const frame = new Uint8Array(proofAt + 4 + proof.length);
  const view = viewOf(frame);
  frame.set(settings);
  const words = [total + proof.length, size, frame.length, ...starts.map((start) => dataAt + start), proofAt];
  for (const [i, word] of words.entries()) view.setUint32(4 + 4 * i, word, true);
  frame.set(data, dataAt);
  // A block whose length is that of its contents is stored as it is.
  view.setUint32(proofAt, proof.length, true);
  frame.set(proof, proofAt + 4);

  const decoded = await blosc.decode(frame);
  const isProven = decoded.length === total + proof.length && `${decoded.slice(total).sort()}` === `${proof.sort()}`;
  if (!isProven) throw damaged();
  return decoded.subarray(0, total);
}

export const decode: Decode = async (bytes, { most }) => {
  const view = viewOf(bytes);
  const declared = bytes.length < HEADER_BYTES ? HEADER_BYTES : view.getUint32(12, true);
  if (bytes.length < declared) throw new Error(`it has ${bytes.length} of its ${declared} bytes`);
  const [total, size] = [view.getUint32(4, true), view.getUint32(8, true)];
  checkSize(total, most);
  const [version = 0, codecVersion = 0, flags = 0, elementSize = 0] = bytes;
  if (flags & FLAGS.stored) return bytes.subarray(HEADER_BYTES, HEADER_BYTES + total);

  const count = Math.ceil(total / size);
  if (!(HEADER_BYTES + 4 * count <= bytes.length)) throw damaged();
  const starts = Array.from({ length: count }, (_, block) => view.getUint32(HEADER_BYTES + 4 * block, true));
  if (starts.some((start) => start >= bytes.length)) throw damaged();
  const parts: Promise<Uint8Array>[] = [];
  // A short last block is never split. It goes in a frame of its own, since nothing can follow it.
  const last = total % size > 0 ? starts.pop() : undefined;
  if (starts.length > 0) parts.push(decodeBlocks({ settings: [...bytes.subarray(0, 4)], size, starts, data: bytes }));
  if (last !== undefined) {
    const settings = [version, codecVersion, flags | FLAGS.unsplit, elementSize];
    parts.push(decodeBlocks({ settings, size: total % size, starts: [0], data: bytes.subarray(last) }));
  }
  const decoded = await Promise.all(parts);
  return decoded.length === 1 ? nth(decoded, 0) : concatenate(decoded);
};

/** A frame that zstd skips. */
const ZSTD_PADDING = Uint8Array.of(0x50, 0x2a, 0x4d, 0x18, 0, 0, 0, 0);

/** Decodes a zstd stream of exactly `size` bytes with the library's own copy of zstd. */
export function decodeZstd(stream: Uint8Array, size: number): Promise<Uint8Array> {
  // A stream as long as its contents would be taken for a stored block.
  const data = concatenate([new Uint8Array(4), stream, ...(stream.length === size ? [ZSTD_PADDING] : [])]);
  viewOf(data).setUint32(0, data.length - 4, true);
  return decodeBlocks({ settings: [2, 1, FLAGS.zstd | FLAGS.unsplit, 1], size, starts: [0], data });
}

/**
 * numcodecs, which is slow and large, for what our own decoder cannot do. It stops at a damaged block without a word,
 * and hands back whatever its memory held, which is often the chunk before. So each frame is given a last block of
 * random bytes, and counts as decoded only if those come out.
 */

import Blosc from "numcodecs/blosc";
import { concatenate } from "../../stores/collect.ts";
import { damaged, viewOf } from "../codec.ts";
import { streamsOf } from "./blocks.ts";
import { FLAGS, type Header, readStarts, sizeOfBlock, writeFrame } from "./frame.ts";

/** Fewer than eight, which bit shuffling leaves alone. Byte shuffling only changes their order. */
const PROOF_BYTES = 7;

const blosc = Blosc.fromConfig({ id: "blosc" });

async function decodeWholeBlocks(header: Header, starts: Uint32Array, data: Uint8Array): Promise<Uint8Array> {
  if (starts.length === 0) return new Uint8Array();
  const proof = crypto.getRandomValues(new Uint8Array(Math.min(PROOF_BYTES, header.blockSize - 1)));
  // A block whose length is that of its contents is stored as it is.
  const prefix = new Uint8Array(4);
  viewOf(prefix).setUint32(0, proof.length, true);
  const size = header.blockSize * starts.length;
  const frame = writeFrame(header, size + proof.length, [...starts, data.length], [data, prefix, proof]);

  const decoded = await blosc.decode(frame);
  const isProven = decoded.length === size + proof.length && `${decoded.slice(size).sort()}` === `${proof.sort()}`;
  if (!isProven) throw damaged();
  return decoded.subarray(0, size);
}

export async function decodeBlocks(frame: Uint8Array, header: Header): Promise<Uint8Array> {
  const starts = readStarts(frame, header);
  // A stream that ran past the end would be made whole by the proof.
  for (const [block, start] of starts.entries()) streamsOf(frame, header, start, sizeOfBlock(header, block));
  const whole = Math.floor(header.size / header.blockSize);
  const decoded = await decodeWholeBlocks(header, starts.subarray(0, whole), frame);
  if (whole === starts.length) return decoded;
  // A short last block is never split. It goes in a frame of its own, since nothing can follow it.
  const short = { ...header, flags: header.flags | FLAGS.unsplit, blockSize: sizeOfBlock(header, whole) };
  return concatenate([decoded, await decodeWholeBlocks(short, Uint32Array.of(0), frame.subarray(starts[whole]))]);
}

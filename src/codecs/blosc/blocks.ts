/** A block is one compressed stream, or one for each byte of an element. Each stream follows its own length. */

import { range } from "../../model/numbers.ts";
import { damaged, viewOf } from "../codec.ts";
import { FLAGS, type Header, longestEncoding, readStarts, sizeOfBlock } from "./frame.ts";
import type { Workbench } from "./workbench.ts";

/** Puts the `size` bytes that a stream decodes to in the block on the workbench, or throws. */
export type PutStream = (stream: Uint8Array, at: number, size: number) => void;

const SPLIT = { widest: 16, fewestElements: 128 };

/** Frames from before the flag existed leave it to the reader to know the rest of the rule. */
function countStreams({ flags, width, blockSize }: Header, size: number): number {
  const maySplit = !(flags & FLAGS.unsplit) && size === blockSize;
  return maySplit && width <= SPLIT.widest && size >= SPLIT.fewestElements * width ? width : 1;
}

/** The streams of the block that begins at `start`, and decodes to `size` bytes. Throws unless all lie in the frame. */
export function streamsOf(frame: Uint8Array, header: Header, start: number, size: number): Uint8Array[] {
  const count = countStreams(header, size);
  if (size % count !== 0) throw damaged();
  const view = viewOf(frame);
  let end = start;
  return range(count).map(() => {
    const from = end + 4;
    if (from > frame.length) throw damaged();
    end = from + view.getUint32(from - 4, true);
    if (end > frame.length || end - from > longestEncoding(size / count)) throw damaged();
    return frame.subarray(from, end);
  });
}

export function decodeBlocks(frame: Uint8Array, header: Header, workbench: Workbench, put: PutStream): Uint8Array {
  const { flags, width, blockSize } = header;
  const starts = readStarts(frame, header);
  const decoded = new Uint8Array(header.size);
  for (const [block, start] of starts.entries()) {
    const size = sizeOfBlock(header, block);
    const streams = streamsOf(frame, header, start, size);
    const streamSize = size / streams.length;
    workbench.begin(size);
    for (const [i, stream] of streams.entries()) {
      // What would not compress is stored as it is.
      if (stream.length === streamSize) workbench.block.set(stream, i * streamSize);
      else put(stream, i * streamSize, streamSize);
    }
    if (flags & FLAGS.byteShuffle && width > 1) workbench.unshuffleBytes(width);
    else if (flags & FLAGS.bitShuffle) workbench.unshuffleBits(width);
    decoded.set(workbench.block, block * blockSize);
  }
  return decoded;
}

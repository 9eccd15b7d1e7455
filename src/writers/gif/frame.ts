import { GIFEncoder } from "gifenc";
import type { Bytes } from "../spool.ts";
import { toIndexed } from "./palette.ts";

export interface GifFrame {
  rgba: Uint8ClampedArray;
  width: number;
  height: number;
  /** Its place among `count` frames, and how many of them are shown in a second. */
  position: number;
  count: number;
  rate: number;
}

/** One frame's part of a looping GIF; the parts, joined in order, are the file. */
export function encodeGifFrame({ rgba, width, height, position, count, rate }: GifFrame): Bytes {
  const { palette, indexes } = toIndexed(rgba);
  // A GIF counts in hundredths of a second. Rounding each frame's start keeps the whole at the right length.
  const startOf = (frame: number) => 10 * Math.round((100 * frame) / rate);
  const encoder = GIFEncoder({ auto: false });
  if (position === 0) encoder.writeHeader();
  encoder.writeFrame(indexes, width, height, {
    palette,
    delay: startOf(position + 1) - startOf(position),
    first: position === 0,
  });
  if (position === count - 1) encoder.finish();
  return encoder.bytes();
}

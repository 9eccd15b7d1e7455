import type { NumberArray } from "../../model/pixels.ts";
import { checkSize, damaged, type Expectation } from "../codec.ts";

export interface ImageShape {
  frames: number;
  height: number;
  width: number;
  /** Values for each pixel: 1 for grey, 3 for RGB, and one more for alpha. */
  samples: number;
}

export interface DecodedImage extends ImageShape {
  /** By frame, row, column and sample, in the stream's own type. float16 is held as float32. */
  data: NumberArray;
}

/** Throws on a damaged stream. One whose header promises more than `most` bytes is refused before it is decoded. */
export type DecodeImage = (bytes: Uint8Array, expected: Expectation) => Promise<DecodedImage>;

export function countOf({ frames, height, width, samples }: ImageShape): number {
  return frames * height * width * samples;
}

export function checkShape(shape: ImageShape, bytesPerValue: number, most: number): void {
  if (!(countOf(shape) > 0)) throw damaged();
  checkSize(countOf(shape) * bytesPerValue, most);
}

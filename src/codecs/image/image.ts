import type { NumberArray } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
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

/** For a sound stream of a kind that cannot be decoded. */
export function unsupported(kind: string, cure: string): ViewerError {
  return new ViewerError("unsupported-codec", `The data is stored as ${kind}, which this viewer cannot decode.`, {
    advice: `Write it again as ${cure}.`,
  });
}

/** Copies one sample of every pixel from one image to another. Each has its own number of samples to a pixel. */
export function copySample(
  from: { data: ArrayLike<number>; samples: number; sample: number },
  to: { data: NumberArray; samples: number; sample: number },
): void {
  const [source, target] = [from.data, to.data];
  for (let read = from.sample, write = to.sample; write < target.length; read += from.samples, write += to.samples) {
    target[write] = source[read] ?? 0;
  }
}

export function arrayLike(data: NumberArray, length: number): NumberArray {
  return Reflect.construct(data.constructor, [length]);
}

/** A new image of these samples, in this order. */
export function pickSamples(image: DecodedImage, picked: number[]): DecodedImage {
  const samples = picked.length;
  const data = arrayLike(image.data, countOf({ ...image, samples }));
  for (const [place, sample] of picked.entries()) copySample({ ...image, sample }, { data, samples, sample: place });
  return { ...image, samples, data };
}

/** Transposes each of a run of matrices, which turns planes into interleaved samples and back. */
export function transposed(data: NumberArray, rows: number, columns: number): NumberArray {
  if (rows === 1 || columns === 1) return data;
  const result = arrayLike(data, data.length);
  for (let start = 0, read = 0; start < data.length; start += rows * columns) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) result[start + column * rows + row] = data[read++] ?? 0;
    }
  }
  return result;
}

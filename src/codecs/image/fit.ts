/** From an image to a chunk. imagecodecs drops a chunk's axes of length 1, and takes the rest for an image's. */

import { Float16Array } from "@petamoriken/float16";
import { product } from "../../model/numbers.ts";
import type { DataType, NumberArray } from "../../model/pixels.ts";
import type { Configuration, Expectation, Layout } from "../codec.ts";
import { bytesIn, sizeOf } from "../values.ts";
import { type DecodedImage, transposed } from "./image.ts";

type ArrayType = { new (values: NumberArray): ArrayBufferView };

/** The array that holds each type, and those that a stream of fewer bits may come in. */
const HOLDERS: Partial<Record<DataType, [ArrayType, ...ArrayType[]]>> = {
  bool: [Uint8Array],
  uint8: [Uint8Array],
  int8: [Int8Array],
  uint16: [Uint16Array, Uint8Array],
  int16: [Int16Array, Int8Array],
  uint32: [Uint32Array, Uint16Array, Uint8Array],
  int32: [Int32Array, Int16Array, Int8Array],
  float16: [Float16Array, Float32Array],
  float32: [Float32Array],
  float64: [Float64Array],
};

export function expectationFor(layout: Layout, configuration: Configuration): Expectation {
  const hasalpha = layout.shape.findLast((length) => length > 1) === 4;
  return { most: sizeOf(layout), configuration: { ...configuration, hasalpha } };
}

/** Whether each of an image's axes is one of the chunk's, or several neighbouring ones taken together. */
function isReshaping(axes: number[], shape: number[]): boolean {
  const steps = [...shape.map((_, axis) => product(shape.slice(axis))), 1];
  return product(axes) === steps[0] && axes.every((_, axis) => steps.includes(product(axes.slice(axis))));
}

/** Throws, naming the codec, unless the image has the chunk's shape and type. */
export function fitToChunk(
  name: string,
  image: DecodedImage,
  { shape, dtype }: Layout,
  { planar }: Configuration,
): Uint8Array {
  const { frames, height, width, samples } = image;
  const interleaved = [frames, height, width, samples];
  const fitsInterleaved = isReshaping(interleaved, shape);
  const isPlanar = isReshaping([frames, samples, height, width], shape) && (planar === true || !fitsInterleaved);
  if (!isPlanar && !fitsInterleaved) {
    const held = interleaved.filter((length, axis) => length > 1 || axis === 1 || axis === 2);
    throw new Error(`${name}: it holds ${held.join(" × ")} values instead of ${shape.join(" × ")}`);
  }
  const data = isPlanar ? transposed(image.data, height * width, samples) : image.data;

  const holders = HOLDERS[dtype];
  if (!holders?.some((type) => data.constructor === type)) {
    throw new Error(
      `${name}: it holds ${data.constructor.name.replace("Array", "").toLowerCase()} instead of ${dtype}`,
    );
  }
  const [Values] = holders;
  return bytesIn(data.constructor === Values ? data : new Values(data));
}

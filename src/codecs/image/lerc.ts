/** LERC, bare or inside zstd or deflate. Its bands are frames, and its depth is samples. */

import { decode, getBlobInfo, load } from "lerc";
import url from "lerc/lerc-wasm.wasm?url";
import { damaged } from "../codec.ts";
import { arrayLike, checkShape, countOf, type DecodeImage } from "./image.ts";
import { locate, renewing } from "./library.ts";

/** The package keeps its one instance. It tells of damage by error codes, which leave that sound. */
export const library = renewing(() => load({ locateFile: () => locate(url) }));

/** By LERC's number for the data type. */
const VALUE_BYTES = [1, 1, 2, 2, 4, 4, 4, 8];
/** More than the headers and masks of a blob add to its values. */
const OVERHEAD = { factor: 2, bytes: 65536 };

async function unwrap(bytes: Uint8Array, most: number): Promise<Uint8Array> {
  if (/^(Lerc2 |CntZIm)/.test(String.fromCharCode(...bytes.subarray(0, 6)))) return bytes;
  const wrapper = await (bytes[0] === 0x28 && bytes[1] === 0xb5 ? import("../zstd.ts") : import("../deflate.ts"));
  return wrapper.decode(bytes, { most: OVERHEAD.factor * most + OVERHEAD.bytes });
}

export const decodeImage: DecodeImage = async (bytes, { most }) => {
  const blob = await unwrap(bytes, most);
  const { bandCount, height, width, depthCount, dataType } = await library(() => getBlobInfo(blob));
  const shape = { frames: bandCount, height, width, samples: depthCount };
  checkShape(shape, VALUE_BYTES[dataType] ?? 1, most);
  const { pixels, mask, bandMasks, pixelType } = await library(() => decode(blob, { returnInterleaved: true }));
  const [first] = pixels;
  if (!first || first instanceof Uint8ClampedArray) throw damaged();
  const data = arrayLike(first, countOf(shape));
  for (const [band, values] of pixels.entries()) {
    // A pixel that is masked out has no value. That is how LERC stores NaN.
    const valid = pixelType.startsWith("F") ? (bandMasks?.[band] ?? mask) : null;
    for (let pixel = 0; valid && pixel < height * width; pixel++) {
      if (!valid[pixel]) values.fill(NaN, pixel * depthCount, (pixel + 1) * depthCount);
    }
    data.set(values, band * values.length);
  }
  return { ...shape, data };
};

/** WebP as RGB or RGBA. `hasalpha` overrules the stream, from which encoders drop an alpha that is all opaque. */

import create from "@jsquash/webp/codec/dec/webp_dec.js";
import url from "@jsquash/webp/codec/dec/webp_dec.wasm?url";
import { damaged, viewOf } from "../codec.ts";
import { checkShape, type DecodeImage, pickSamples, unsupported } from "./image.ts";
import { emscriptenLibrary } from "./library.ts";

export const library = emscriptenLibrary(url, create);

const HAS_ALPHA = 0x10;
const IS_ANIMATED = 0x02;

/** From the file's first chunk, which is the lossy or lossless picture itself, or else an extended header. */
function readHeader(bytes: Uint8Array): { width: number; height: number; hasAlpha: boolean } {
  const view = viewOf(bytes);
  if (bytes.length < 26 || 8 + view.getUint32(4, true) > bytes.length) throw damaged();
  const bits = (at: number, skip: number, count: number) => (view.getUint32(at, true) >>> skip) & (2 ** count - 1);
  const type = String.fromCharCode(...bytes.subarray(8, 16));
  if (type === "WEBPVP8L")
    return { width: bits(21, 0, 14) + 1, height: bits(21, 14, 14) + 1, hasAlpha: bits(21, 28, 1) > 0 };
  if (bytes.length < 30) throw damaged();
  if (type === "WEBPVP8 ") return { width: bits(26, 0, 14), height: bits(26, 16, 14), hasAlpha: false };
  if (type !== "WEBPVP8X") throw damaged();
  const flags = view.getUint8(20);
  if (flags & IS_ANIMATED) throw unsupported("WebP with several frames", "JPEG XL, or with one frame to a stream");
  return { width: bits(24, 0, 24) + 1, height: bits(26, 8, 24) + 1, hasAlpha: (flags & HAS_ALPHA) > 0 };
}

export const decodeImage: DecodeImage = async (bytes, { most, configuration = {} }) => {
  const { width, height, hasAlpha } = readHeader(bytes);
  const shape = { frames: 1, height, width, samples: (configuration.hasalpha ?? hasAlpha) ? 4 : 3 };
  checkShape(shape, 1, most);
  const picture = await library(({ decode }) => decode(bytes));
  if (picture?.width !== width || picture.height !== height) throw damaged();
  const image = { ...shape, samples: 4, data: new Uint8Array(picture.data.buffer) };
  return shape.samples === 4 ? image : pickSamples(image, [0, 1, 2]);
};

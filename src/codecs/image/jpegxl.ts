/** JPEG XL with all its frames and channels. Integers keep their range, and floats are not clipped. */

import { f16round } from "@petamoriken/float16";
import type { NumberArray } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { damaged } from "../codec.ts";
import { halfFromBits } from "../values.ts";
import { checkShape, countOf, type DecodeImage, type ImageShape, unsupported } from "./image.ts";
import { codestreamIn, type Depth, readHeader } from "./jxl-header.ts";
import { library, type Plane, Stream } from "./jxl-oxide.ts";

export { library };

/** The shares of red, green and blue in the grey of sRGB. */
const LUMINANCE = [0.2126, 0.7152, 0.0722] as const;

type Reader = (x: number, y: number) => number;

function arrayTypeOf({ bits, exponentBits }: Depth) {
  if (exponentBits === 0 && bits <= 16) return bits > 8 ? Uint16Array : Uint8Array;
  if ((exponentBits === 8 && bits === 32) || (exponentBits === 5 && bits === 16)) return Float32Array;
  const kind = `JPEG XL of ${bits}-bit ${exponentBits ? "floats" : "integers"}`;
  throw unsupported(kind, "JPEG XL of uint8, uint16, float16 or float32");
}

/** Where jxl-oxide itself widens float16, as it does to draw patches, it gives zero and the subnormals a leading 1. */
function mendSubnormal(value: number): number {
  const size = Math.abs(value);
  return size >= 2 ** -15 && size < 2 ** -14 ? Math.sign(value) * (2 * size - 2 ** -14) : value;
}

function readerOf({ values, stride }: Plane, { bits, exponentBits }: Depth): Reader {
  const isRendered = values instanceof Float32Array;
  const isBitsOfFloat32 = bits === 32 && values instanceof Int32Array;
  const source = isBitsOfFloat32 ? new Float32Array(values.buffer, values.byteOffset, values.length) : values;
  const read: Reader = (x, y) => source[y * stride + x] ?? 0;
  if (exponentBits === 5) return (x, y) => (isRendered ? mendSubnormal(read(x, y)) : halfFromBits(read(x, y) & 0xffff));
  if (exponentBits > 0) return read;
  const top = 2 ** bits - 1;
  const scale = isRendered ? top : 1;
  return (x, y) => Math.max(0, Math.min(top, Math.round(read(x, y) * scale)));
}

function greyOf([red, green, blue, ...extras]: Reader[]): Reader[] {
  if (!red || !green || !blue) throw damaged();
  return [(x, y) => LUMINANCE[0] * red(x, y) + LUMINANCE[1] * green(x, y) + LUMINANCE[2] * blue(x, y), ...extras];
}

function writeFrame(readers: Reader[], { height, width, samples }: ImageShape, frame: NumberArray): void {
  if (readers.length !== samples) throw damaged();
  for (const [sample, read] of readers.entries()) {
    for (let y = 0, at = sample; y < height; y++) {
      for (let x = 0; x < width; x++, at += samples) frame[at] = read(x, y);
    }
  }
}

/** jxl-oxide loses its way in some sound streams of such floats, and fails just as it does on damage. */
function beyondRange(cause: unknown): ViewerError {
  const message =
    "A jpegxl stream of float32 cannot be decoded. Either it is damaged, or it has values below 0 or from 2 up, " +
    "which this viewer cannot always decode.";
  return new ViewerError("corrupt-chunk", message, {
    advice: "If Python reads it, write it again with zstd or Blosc, or scaled to between 0 and 1.",
    cause,
  });
}

export const decodeImage: DecodeImage = async (bytes, { most }) => {
  const stored = codestreamIn(bytes);
  const { size, depth, colours, extras, asRgb } = readHeader(stored);
  const Values = arrayTypeOf(depth);
  // jxl-oxide clips lossy colours to 0..1 on the way to grey, so for floats that last step is taken here.
  const rgb = Values === Float32Array ? asRgb?.() : undefined;
  const depths = [...Array.from({ length: rgb ? 3 : colours }, () => depth), ...extras];
  const still = { ...size, frames: 1, samples: colours + extras.length };
  const valueBytes = Math.ceil(depth.bits / 8);
  checkShape(still, valueBytes, most);

  let isWhole = false;
  const { frames, data } = await library((wasm) => {
    const stream = new Stream(wasm, rgb ?? stored);
    isWhole = true;
    const { frames } = stream;
    const fits = frames * countOf(still) * valueBytes <= most;
    const data = new Values(fits ? frames * countOf(still) : 0);
    for (let index = 0; fits && index < frames; index++) {
      stream.withFrame(index, (planes) => {
        const readers = planes.map((plane, channel) => readerOf(plane, depths[channel] ?? depth));
        writeFrame(rgb ? greyOf(readers) : readers, still, data.subarray(index * countOf(still)));
      });
    }
    stream.free();
    return { frames, data };
  }).catch((cause: unknown) => Promise.reject(isWhole && depth.bits === 32 && !rgb ? beyondRange(cause) : cause));
  checkShape({ ...still, frames }, valueBytes, most);
  return { ...still, frames, data: depth.exponentBits === 5 ? data.map(f16round) : data };
};

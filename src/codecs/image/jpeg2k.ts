/** JPEG 2000 and HTJ2K, bare or in a JP2 file. `colorspace_stream: "YCbCr"` tells what a bare stream cannot. */

import url from "@cornerstonejs/codec-openjpeg/decodewasm?url";
import create from "@cornerstonejs/codec-openjpeg/decodewasmjs";
import { checkSize, damaged, viewOf } from "../codec.ts";
import { decodeWith } from "./cornerstone.ts";
import {
  checkShape,
  copySample,
  countOf,
  type DecodedImage,
  type DecodeImage,
  type ImageShape,
  unsupported,
} from "./image.ts";
import { codestreamIn, type Depth, wrapInJp2 } from "./jp2.ts";
import { emscriptenLibrary } from "./library.ts";

export const library = emscriptenLibrary(url, create);

/** The markers SOC and SIZ. */
const OPENING = 0xff4fff51;
const COMPONENTS_AT = 42;

function readSize(codestream: Uint8Array): { shape: ImageShape; depth: Depth } {
  const view = viewOf(codestream);
  if (codestream.length < COMPONENTS_AT || view.getUint32(0) !== OPENING) throw damaged();
  const samples = view.getUint16(40);
  if (codestream.length < COMPONENTS_AT + 3 * samples) throw damaged();
  if (view.getUint32(16) || view.getUint32(20)) throw unsupported("JPEG 2000 with an image offset", "plain JPEG 2000");
  const codes = Array.from({ length: samples }, (_, index) => view.getUint8(COMPONENTS_AT + 3 * index));
  return {
    shape: { frames: 1, height: view.getUint32(12), width: view.getUint32(8), samples },
    depth: { bits: Math.max(...codes.map((code) => code & 0x7f)) + 1, isSigned: codes.some((code) => code & 0x80) },
  };
}

function arrayTypeOf({ bits, isSigned }: Depth) {
  if (bits > 16) throw unsupported(`${bits}-bit JPEG 2000`, "JPEG 2000 of up to 16 bits, or with Blosc or zstd");
  if (bits > 8) return isSigned ? Int16Array : Uint16Array;
  return isSigned ? Int8Array : Uint8Array;
}

/** A palette in a JP2 file gives other samples than the codestream has, so the decoder is asked for them. */
async function decodeFile(bytes: Uint8Array, size: ImageShape): Promise<DecodedImage> {
  const { pixels, answer } = await library(({ J2KDecoder }) => {
    const result = decodeWith(new J2KDecoder(), bytes, (decoder) => decoder.getFrameInfo());
    if (result.pixels.byteLength === 0) throw damaged();
    return result;
  });
  if (!answer) throw damaged();
  const shape = { ...size, samples: answer.componentCount };
  const data = new (arrayTypeOf({ bits: answer.bitsPerSample, isSigned: answer.isSigned }))(pixels);
  if (data.length !== countOf(shape)) throw damaged();
  return { ...shape, data };
}

export const decodeImage: DecodeImage = async (bytes, { most, configuration = {} }) => {
  const codestream = codestreamIn(bytes);
  const { shape, depth } = readSize(codestream);
  const { samples } = shape;
  const Values = arrayTypeOf(depth);
  checkShape(shape, Values.BYTES_PER_ELEMENT, most);

  if (samples === 3 || (samples === 1 && Values !== Int8Array)) {
    const isYCbCr = samples === 3 && configuration.colorspace_stream === "YCbCr";
    const image = await decodeFile(isYCbCr ? wrapInJp2(codestream, shape, depth, { isYCbCr }) : bytes, shape);
    checkSize(image.data.byteLength, most);
    return image;
  }

  // This build gives only one component or three, and clips grey int8 at 0. So it is asked for a few, as 16 bits.
  const data = new Values(countOf(shape));
  for (let first = 0; first < samples; first += 3) {
    const components = first + 1 === samples ? [first] : [first, first + 1, Math.min(first + 2, samples - 1)];
    const few = await decodeFile(wrapInJp2(codestream, shape, depth, { components }), shape);
    for (const [place, sample] of components.entries())
      copySample({ ...few, sample: place }, { data, samples, sample });
  }
  return { ...shape, data };
};

/** JPEG XR in its own file format, which is a directory of tags like TIFF's (ITU-T T.832, annex A). */

import create, { type Picture } from "jpegxr";
import type { NumberArray } from "../../model/pixels.ts";
import { checkSize, damaged, viewOf } from "../codec.ts";
import { halfFromBits } from "../values.ts";
import {
  checkShape,
  copySample,
  countOf,
  type DecodedImage,
  type DecodeImage,
  pickSamples,
  unsupported,
} from "./image.ts";
import { QUIET, renewing } from "./library.ts";

export const library = renewing(() => create({ ...QUIET }));

const TAGS = { pixelFormat: 0xbc01, imageOffset: 0xbcc0, imageBytes: 0xbcc1, alphaOffset: 0xbcc2, alphaBytes: 0xbcc3 };
const ENTRY_BYTES = 12;
const SHORT_HEADER = 0x80;
/** The identifiers of the grey pixel formats differ only in the byte that follows these. */
const GREY_FORMAT = [0x24, 0xc3, 0xdd, 0x6f, 0x03, 0x4e, 0xfe, 0x4b, 0xb1, 0x85, 0x3d, 0x77, 0x76, 0x8d, 0xc9];

/** By the library's name for them. `grey` is the last byte of the pixel format that has one such sample. */
const DEPTHS: Record<string, { bytes: number; grey: number; read(buffer: ArrayBuffer): NumberArray }> = {
  8: { bytes: 1, grey: 0x08, read: (buffer) => new Uint8Array(buffer) },
  16: { bytes: 2, grey: 0x0b, read: (buffer) => new Uint16Array(buffer) },
  "16Float": { bytes: 2, grey: 0x3e, read: (buffer) => Float32Array.from(new Uint16Array(buffer), halfFromBits) },
  "32Float": { bytes: 4, grey: 0x11, read: (buffer) => new Float32Array(buffer) },
};

/** Where the value of each tag lies. */
function readDirectory(view: DataView): Map<number, number> {
  const start = view.getUint32(4, true);
  const entries = Array.from({ length: view.getUint16(start, true) }, (_, index) => start + 2 + index * ENTRY_BYTES);
  return new Map(entries.map((at) => [view.getUint16(at, true), at + 8]));
}

/** The library would take a stream that is cut short, and allocates by the sizes in it. So they are read here first. */
function readFile(bytes: Uint8Array) {
  const view = viewOf(bytes);
  try {
    const places = readDirectory(view);
    const placeOf = (tag: number) => places.get(tag) ?? -1;
    const read32 = (tag: number) => view.getUint32(placeOf(tag), true);
    const sizeAt = (start: number) => {
      const isShort = view.getUint8(start + 10) & SHORT_HEADER;
      const read = (index: number) =>
        isShort ? view.getUint16(start + 12 + 2 * index) : view.getUint32(start + 12 + 4 * index);
      return [read(0) + 1, read(1) + 1] as const;
    };
    const start = read32(TAGS.imageOffset);
    if (start + read32(TAGS.imageBytes) > bytes.length) throw damaged();
    const alphaStart = places.has(TAGS.alphaOffset) ? read32(TAGS.alphaOffset) : 0;
    if (alphaStart) {
      // jxrlib writes the length of the whole file in place of the alpha's.
      const length = read32(TAGS.alphaBytes);
      if (alphaStart + length > bytes.length && length !== bytes.length) throw damaged();
      if (String(sizeAt(alphaStart)) !== String(sizeAt(start))) throw damaged();
    }
    return { size: sizeAt(start), alphaStart, formatAt: read32(TAGS.pixelFormat), offsetAt: placeOf(TAGS.imageOffset) };
  } catch (cause) {
    throw damaged(cause);
  }
}

function depthOf({ pixelInfo }: Picture) {
  const depth = DEPTHS[pixelInfo.bitDepth];
  if (!depth) throw unsupported(`JPEG XR of the depth "${pixelInfo.bitDepth}"`, "JPEG XR of 8 or 16 bits or of floats");
  return depth;
}

/** Some formats have a sample of padding, and some put blue first. */
function imageOf(picture: Picture): DecodedImage {
  const { width, height, pixelInfo, bytes } = picture;
  const depth = depthOf(picture);
  const stored = { frames: 1, height, width, samples: pixelInfo.bitsPerPixel / 8 / depth.bytes };
  const image = { ...stored, data: depth.read(bytes.buffer) };
  if (!pixelInfo.bgr && stored.samples === pixelInfo.channels) return image;
  const order = Array.from({ length: pixelInfo.channels }, (_, sample) =>
    pixelInfo.bgr && sample < 3 ? 2 - sample : sample,
  );
  return pickSamples(image, order);
}

export const decodeImage: DecodeImage = async (bytes, { most }) => {
  const {
    size: [width, height],
    alphaStart,
    formatAt,
    offsetAt,
  } = readFile(bytes);
  checkShape({ frames: 1, height, width, samples: 1 }, 1, most);
  const picture = await library(({ decode }) => decode(bytes));
  const image = imageOf(picture);
  const depth = depthOf(picture);
  checkSize(countOf(image) * depth.bytes, most);
  if (picture.pixelInfo.hasAlpha && alphaStart) {
    // This build skips alpha. That is a grey stream of its own, which a copy of the file can give as its image.
    const copy = new Uint8Array(bytes);
    viewOf(copy).setUint32(offsetAt, alphaStart, true);
    copy.set([...GREY_FORMAT, depth.grey], formatAt);
    const alpha = imageOf(await library(({ decode }) => decode(copy)));
    copySample({ ...alpha, sample: 0 }, { ...image, sample: image.samples - 1 });
  }
  return image;
};

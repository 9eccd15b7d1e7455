/**
 * JPEG, lossy and lossless. Its settings are those of imagecodecs: `tables` that many streams share, a `header` that
 * each of them lacks, and the colour spaces of the stream (`colorspace_jpeg`) and of the values (`colorspace_data`).
 */

import url from "@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasm?url";
import create from "@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs";
import { nth } from "../../model/numbers.ts";
import { concatenate } from "../../stores/collect.ts";
import { damaged, fromBase64 } from "../codec.ts";
import { decodeWith } from "./cornerstone.ts";
import { checkShape, countOf, type DecodeImage, unsupported } from "./image.ts";
import { decodeLossless } from "./jpeg-lossless.ts";
import { mended, possibleEnds } from "./jpeg-mend.ts";
import { frameAmong, MARKERS, readSegments, type Segment } from "./jpeg-segments.ts";
import { emscriptenLibrary } from "./library.ts";

export const library = emscriptenLibrary(url, create);

const START = Uint8Array.of(0xff, MARKERS.startOfImage);
const END = Uint8Array.of(0xff, MARKERS.endOfImage);

/** imagecodecs takes a colour space by name, by libjpeg's number or by TIFF's. */
const RGB = /^(rgb|2)$/i;
const YCBCR = /^(ycbcr|3|6)$/i;

function bytesIn(setting: unknown): Uint8Array | undefined {
  if (typeof setting === "string") return fromBase64(setting);
  return setting instanceof Uint8Array ? setting : undefined;
}

/** Whether the samples are to be turned from YCbCr into RGB, if the settings say. */
function conversionIn({ colorspace_jpeg, colorspace_data }: Record<string, unknown>): boolean | undefined {
  if (RGB.test(String(colorspace_jpeg)) || YCBCR.test(String(colorspace_data))) return false;
  return YCBCR.test(String(colorspace_jpeg)) || undefined;
}

/** The decoder has no setting for the colour space, but obeys an Adobe segment where there is no JFIF one. */
function withConversion(segments: Segment[], converts: boolean | undefined): Uint8Array[] {
  if (converts === undefined) return segments.map(({ whole }) => whole);
  const adobe = [
    0xff,
    MARKERS.adobe,
    0,
    14,
    ...new TextEncoder().encode("Adobe"),
    0,
    100,
    0,
    0,
    0,
    0,
    Number(converts),
  ];
  const others = segments.filter(({ marker }) => marker !== MARKERS.jfif && marker !== MARKERS.adobe);
  return [Uint8Array.from(adobe), ...others.map(({ whole }) => whole)];
}

export const decodeImage: DecodeImage = async (stored, { most, configuration = {} }) => {
  const [header, tables] = [bytesIn(configuration.header), bytesIn(configuration.tables)];
  const bytes = header ? concatenate([header, stored, END]) : stored;
  if (START.some((byte, at) => bytes[at] !== byte)) throw damaged();
  const { segments: own, end } = readSegments(bytes);
  const segments = [...(tables?.length ? readSegments(concatenate([tables, END])).segments : []), ...own];
  const frame = frameAmong(segments);
  const { bits, shape } = frame;
  checkShape(shape, bits > 8 && frame.marker === MARKERS.lossless ? 2 : 1, most);
  const scans = bytes.subarray(end);
  if (frame.marker === MARKERS.lossless) return { ...shape, data: decodeLossless(frame, segments, scans) };

  if (bits !== 8) throw unsupported(`${bits}-bit JPEG`, "JPEG XL, JPEG 2000 or lossless JPEG");
  if (shape.samples !== 1 && shape.samples !== 3) {
    throw unsupported(`JPEG with ${shape.samples} samples to a pixel`, "grey or RGB JPEG, or as JPEG XL");
  }
  const sound = segments.map((segment) => mended(segment, frame));
  const head = [START, ...withConversion(sound, conversionIn(configuration))];
  const decode = async (...body: Uint8Array[]) => {
    const { pixels } = await library(({ JPEGDecoder }) =>
      decodeWith(new JPEGDecoder(), concatenate([...head, ...body])),
    );
    if (pixels.byteLength !== countOf(shape)) throw damaged();
    return { ...shape, data: new Uint8Array(pixels) };
  };
  return decode(scans).catch(async (failure: unknown) => {
    for (const length of possibleEnds(scans, nth(segments, segments.length - 1), frame)) {
      const image = await decode(scans.subarray(0, length), END).catch(() => undefined);
      if (image) return image;
    }
    throw failure;
  });
};

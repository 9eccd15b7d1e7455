import url from "@cornerstonejs/codec-charls/decodewasm?url";
import create from "@cornerstonejs/codec-charls/decodewasmjs";
import { concatenate } from "../../stores/collect.ts";
import { damaged } from "../codec.ts";
import { decodeWith } from "./cornerstone.ts";
import { checkShape, countOf, type DecodeImage, transposed } from "./image.ts";
import { frameAmong, MARKERS, readSegments } from "./jpeg-segments.ts";
import { emscriptenLibrary } from "./library.ts";

export const library = emscriptenLibrary(url, create);

const BY_PLANE = 0;
/** CharLS spins for many seconds on data that just stops, but gives up at once when it meets a marker. */
const BARRIER = Uint8Array.of(0xff, MARKERS.startOfImage);

export const decodeImage: DecodeImage = async (bytes, { most }) => {
  const { bits, shape } = frameAmong(readSegments(bytes).segments);
  const Values = bits > 8 ? Uint16Array : Uint8Array;
  checkShape(shape, Values.BYTES_PER_ELEMENT, most);
  const { pixels, answer: mode } = await library(({ JpegLSDecoder }) =>
    decodeWith(new JpegLSDecoder(), concatenate([bytes, BARRIER]), (decoder) => decoder.getInterleaveMode()),
  );
  const data = new Values(pixels);
  if (data.length !== countOf(shape)) throw damaged();
  return { ...shape, data: mode === BY_PLANE ? transposed(data, shape.samples, shape.height * shape.width) : data };
};

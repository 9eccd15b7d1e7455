/** How the pixels of one frame are stored. */

import { decode as inflate } from "../../codecs/deflate.ts";
import { LIMITS } from "../../model/limits.ts";
import { nth, range, spread } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isDataType, type PixelArray } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { valuesOf } from "../file/values.ts";
import { frameAt, type Sections } from "./sections.ts";
import { type Fields, listAt, numberAt } from "./variant.ts";

/** Row by row, with the components of a pixel together: one for each grey channel, and three for a colour one. */
export interface FrameLayout {
  width: number;
  height: number;
  components: number;
  dtype: DataType;
  /** How many bits of a value are used. */
  bits: number;
  rowBytes: number;
  compressed: boolean;
}

/** By `ePixelType`. */
const KINDS = ["int", "uint", "float"];
const [LOSSLESS, LOSSY] = [0, 1];

export function declaredLayout(file: ByteFile, attributes: Fields): FrameLayout {
  const [width = 0, height = 0, components = 0, stored = 0, bits, rowBytes = 0, compression] = [
    "uiWidth",
    "uiHeight",
    "uiComp",
    "uiBpcInMemory",
    "uiBpcSignificant",
    "uiWidthBytes",
    "eCompression",
  ].map((key) => numberAt(attributes, key));
  if (compression === LOSSY) {
    throw new ViewerError("unsupported", `${file.name} is saved with lossy compression, which cannot be read.`, {
      advice: "Save it from NIS-Elements with lossless or no compression.",
    });
  }
  const dtype = `${KINDS[numberAt(attributes, "ePixelType") ?? (stored === 32 ? 2 : 1)]}${stored}`;
  if (!isDataType(dtype)) throw file.damaged(`its ${stored}-bit values are of no known type`);
  const packed = (width * components * stored) / 8;
  if (!(packed > 0) || (rowBytes > 0 && rowBytes < packed)) {
    throw file.damaged(`${width} pixels of ${components} components do not make a row of ${rowBytes} bytes`);
  }
  const used = bits && bits > 0 && bits < stored ? bits : stored;
  return {
    width,
    height,
    components,
    dtype,
    bits: used,
    rowBytes: rowBytes || packed,
    compressed: compression === LOSSLESS,
  };
}

const MOST_ASPECT = 8;
const SAMPLES = 20_000;
/** The true size must make the picture this much smoother than any other does, unless the frame is square. */
const MARGIN = 0.9;

/** The mean difference between values that lie `pitch` apart. */
function roughness(values: PixelArray, pitch: number): number {
  const places = spread(values.length - pitch, SAMPLES);
  return places.reduce((sum, at) => sum + Math.abs(Number(values[at + pitch]) - Number(values[at])), 0) / places.length;
}

/** Rows are padded to four bytes. Where several widths give one row, the widest is taken. */
function sizesOf(frameBytes: number, pixelBytes: number): Pick<FrameLayout, "width" | "height" | "rowBytes">[] {
  return range(Math.floor(Math.sqrt((frameBytes / pixelBytes) * MOST_ASPECT))).flatMap((i) => {
    const [height, rowBytes] = [i + 1, frameBytes / (i + 1)];
    const width = Math.floor(rowBytes / pixelBytes);
    const fits = rowBytes % 4 === 0 && rowBytes - width * pixelBytes < 4;
    return fits && height > 1 && width <= MOST_ASPECT * height ? { width, height, rowBytes } : [];
  });
}

/**
 * The attributes are written last, so a file that is cut short has lost its width and height. Of the sizes that would
 * fill a frame, the true one is that which puts like values above each other. Gives `undefined` where that is not clear.
 */
export async function inferredLayout(
  file: ByteFile,
  { frames }: Sections,
  picture: Fields,
): Promise<FrameLayout | undefined> {
  const [first] = frames;
  const components = numberAt(picture, "sPicturePlanes", "uiCompCount");
  if (!first || !components || components < 1) return undefined;
  const { offset, length } = await frameAt(file, first[1], first[0]);
  const stored = await file.read(offset, length, "its first frame");
  const inflated = await Promise.resolve(inflate(stored, { most: LIMITS.chunkBytes })).catch(() => undefined);
  const bytes = inflated ?? stored;
  const [camera] = listAt(picture, "sPicturePlanes", "sSampleSetting");
  const cameraBits = numberAt(camera, "pCameraSetting", "FormatQuality", "fmtDesc", "uiBpc");
  const dtype = cameraBits === 8 ? "uint8" : "uint16";
  const [values, size] = [valuesOf(bytes, dtype, true), DATA_TYPES[dtype].bytes];
  const candidates = sizesOf(bytes.length, components * size)
    .map((each) => ({ ...each, roughness: roughness(values, each.rowBytes / size) }))
    .sort((a, b) => a.roughness - b.roughness);
  if (candidates.length === 0) return undefined;
  const close = candidates.filter((each) => MARGIN * each.roughness <= nth(candidates, 0).roughness);
  const chosen = close.length === 1 ? close[0] : close.find(({ width, height }) => width === height);
  return chosen && { ...chosen, components, dtype, bits: 8 * size, compressed: inflated !== undefined };
}

/** Decodes one sub-block. Colour comes out as red, green, blue, which is the reverse of how most compressions hold it. */

import * as v from "valibot";
import { decodeImage } from "../../codecs/image/table.ts";
import { CODECS } from "../../codecs/table.ts";
import type { Point } from "../../model/geometry.ts";
import type { Level } from "../../model/image.ts";
import { range } from "../../model/numbers.ts";
import { arrayOf, type Chunk, DATA_TYPES, type DataType, type PixelArray } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { swapRedAndBlue } from "../file/planes.ts";
import * as strips from "../file/strips.ts";
import { valuesOf } from "../file/values.ts";
import { BlockStorage, COMPRESSIONS, ZSTD_WITH_HEADER } from "./storage.ts";

export { prepare } from "../file/strips.ts";

/** ZEN may encode a sub-block at the edge of a pyramid a pixel or two larger or smaller than it declares. */
const SLACK = 2;

interface Picture {
  values: PixelArray;
  size: Point;
  samples: number;
}

function inRgbOrder(values: PixelArray, samples: number): PixelArray {
  if (samples > 1) swapRedAndBlue(values, values.length, samples, values.length);
  return values;
}

/** The header gives its own length, and may say that all the low bytes come first, and then all the high ones. */
function splitHeader(bytes: Uint8Array): [stream: Uint8Array, isSplit: boolean] {
  const [length, kind, flags = 0] = bytes;
  if (length !== 1 && !(length === 3 && kind === 1)) throw new Error("its zstd header is of an unknown kind");
  return [bytes.subarray(length), length === 3 && (flags & 1) === 1];
}

function interleave(halves: Uint8Array): Uint16Array {
  const count = halves.length >> 1;
  const words = new Uint16Array(count);
  for (let i = 0; i < count; i++) words[i] = (halves[i] ?? 0) | ((halves[count + i] ?? 0) << 8);
  return words;
}

async function unpack(bytes: Uint8Array, storage: BlockStorage, dtype: DataType, codec?: string): Promise<Picture> {
  const { byteCount: most, compression, stored, samples } = storage;
  const [stream, isSplit] = compression === ZSTD_WITH_HEADER ? splitHeader(bytes) : [bytes, false];
  const decoder = codec ? await CODECS[codec]?.() : undefined;
  const plain = decoder ? await decoder.decode(stream, { most }) : stream;
  if (plain.length < most)
    throw new Error(`it holds ${plain.length} of the ${most} bytes that its directory describes`);
  const values = isSplit && dtype === "uint16" ? interleave(plain) : valuesOf(plain, dtype, true);
  return { values: inRgbOrder(values, samples), size: stored, samples };
}

async function decodePicture(
  bytes: Uint8Array,
  storage: BlockStorage,
  dtype: DataType,
  codec: string,
): Promise<Picture> {
  const [columns, rows] = storage.stored;
  const most = (columns + SLACK) * (rows + SLACK) * (storage.samples + 1) * DATA_TYPES[dtype].bytes;
  const { data, width, height, samples } = await decodeImage(codec, bytes, { most });
  const fits = Math.abs(width - columns) <= SLACK && Math.abs(height - rows) <= SLACK && storage.planes === 1;
  if (!fits || samples < Math.min(3, storage.samples) || !(data instanceof arrayOf(dtype))) {
    throw new Error(`it is not the ${columns} × ${rows} pixels of ${dtype} that its directory describes`);
  }
  return { values: data, size: [width, height], samples };
}

/** Takes the nearest pixel, so that no value is made up. A picture that lacks its alpha is opaque. */
function resample({ values, size, samples: pitch }: Picture, storage: BlockStorage, dtype: DataType): PixelArray {
  const { stored, shown, planes, samples } = storage;
  if (size[0] === shown[0] && size[1] === shown[1] && pitch === samples) return values;
  const nearest = (axis: 0 | 1) =>
    range(shown[axis]).map((i) => Math.min(size[axis] - 1, Math.floor((i * stored[axis]) / shown[axis])));
  const [columns, rows] = [nearest(0), nearest(1)];
  const result = new (arrayOf(dtype))(shown[0] * shown[1] * planes * samples);
  const target: { [at: number]: number | bigint } = result;
  let at = 0;
  for (let plane = 0; plane < planes; plane++) {
    for (const row of rows) {
      for (const column of columns) {
        const from = ((plane * size[1] + row) * size[0] + column) * pitch;
        for (let s = 0; s < samples; s++) target[at++] = s < pitch ? (values[from + s] ?? 0) : 255;
      }
    }
  }
  return result;
}

function decompress(bytes: Uint8Array, storage: BlockStorage, dtype: DataType): Promise<Picture> {
  const method = COMPRESSIONS[storage.compression];
  // Some writers store what does not compress as it is, and leave the code.
  if (method?.codec !== "zstd" && bytes.length === storage.byteCount) return unpack(bytes, storage, dtype);
  if (method?.codec && method.isImage) return decodePicture(bytes, storage, dtype, method.codec);
  if (method) return unpack(bytes, storage, dtype, method.codec);
  throw new ViewerError("unsupported", `This CZI file uses compression ${storage.compression}, which cannot be read.`, {
    advice: "Save it from ZEN with zstd, JPEG XR or no compression.",
  });
}

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  const storage = v.parse(BlockStorage, level.storage);
  if (strips.isInStrips(level)) {
    const { data, stride } = await strips.decodeChunk(level, bytes);
    return { data: inRgbOrder(data, storage.samples), stride };
  }
  const picture = await decompress(bytes, storage, level.dtype);
  return { data: resample(picture, storage, level.dtype), stride: storage.stride };
}

/** Turns the strips or the tile of one chunk into values. It is a `ChunkDecoder`. */

import type { Expectation } from "../../codecs/codec.ts";
import type { DecodedImage } from "../../codecs/image/image.ts";
import { decodeImage, IMAGE_CODECS } from "../../codecs/image/table.ts";
import { CODECS } from "../../codecs/table.ts";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { once } from "../../model/once.ts";
import { arrayOf, type Chunk, DATA_TYPES, isWide, type PixelArray } from "../../model/pixels.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { concatenate } from "../../stores/collect.ts";
import { hasSignature } from "../file/signature.ts";
import { stridesOf, valuesOf } from "../file/values.ts";
import { APERIO_YCBCR, COMPRESSIONS } from "./compressions.ts";
import { isYCbCr, type Layout, rowBytesOf, samplesInPiece } from "./layout.ts";
import { type Parcel, type Piece, unpack } from "./parcel.ts";
import { storageOf } from "./storage.ts";
import { PHOTOMETRIC } from "./tags.ts";
import { ycbcrBytesOf, ycbcrToRgb } from "./ycbcr.ts";

/** No other format uses the fax codes. */
const BYTE_CODECS: typeof CODECS = { ...CODECS, fax: once(() => import("../../codecs/fax.ts")) };

/** By the Predictor tag. */
const PREDICTORS: Record<number, { codec: string; dist: number }> = {
  2: { codec: "delta", dist: 1 },
  3: { codec: "floatpred", dist: 1 },
  34892: { codec: "delta", dist: 2 },
  34893: { codec: "delta", dist: 4 },
  34894: { codec: "floatpred", dist: 2 },
  34895: { codec: "floatpred", dist: 4 },
};

async function undo(codec: string, bytes: Uint8Array, expected: Expectation): Promise<Uint8Array> {
  const module = await BYTE_CODECS[codec]?.();
  if (!module) throw new Error(`there is no codec ${codec}`);
  try {
    return await module.decode(bytes, expected);
  } catch (cause) {
    throw cause instanceof ViewerError ? cause : new Error(`${codec}: ${messageOf(cause)}`, { cause });
  }
}

/** A tile has all its rows even at the edge of the image. A strip has only those inside. */
function rowsOf({ tiled, piece }: Layout, { rows }: Piece): number {
  return tiled ? piece.depth * piece.height : rows;
}

/** The rows of a piece as they were before compression, in full. */
async function inflate(layout: Layout, piece: Piece): Promise<Uint8Array> {
  const [rows, rowBytes] = [rowsOf(layout, piece), rowBytesOf(layout)];
  if (piece.bytes.length === 0) return new Uint8Array(rows * rowBytes);
  const { bytes: codec, mostRatio = Infinity } = COMPRESSIONS.get(layout.compression) ?? {};
  const stored = layout.reversedBits ? await undo("bitorder", piece.bytes, { most: piece.bytes.length }) : piece.bytes;
  // The last strip may be padded to the size of the others, and any to whole blocks of YCbCr.
  const padded = (layout.piece.depth * layout.piece.height + 3) * (rowBytes + 9);
  const most = Math.min(padded, mostRatio * stored.length);
  const fax = { width: layout.piece.width, group: layout.compression, twoDimensional: layout.twoDimensional };
  const bytes = codec ? await undo(codec, stored, { most, ...(codec === "fax" && { configuration: fax }) }) : stored;
  const isConverted = isYCbCr(layout);
  if (bytes.length >= (isConverted ? ycbcrBytesOf(layout, rows) : rows * rowBytes)) {
    return isConverted ? ycbcrToRgb(bytes, layout, rows) : bytes.subarray(0, rows * rowBytes);
  }
  // Some writers crop the tiles at the edge.
  const croppedBytes = rowBytesOf({ ...layout, piece: { ...layout.piece, width: piece.columns } });
  const width = [rowBytes, croppedBytes].find((each) => each * piece.rows === bytes.length);
  if (!width || isConverted || layout.piece.depth > 1)
    throw new Error(`it holds ${bytes.length} bytes instead of ${rows * rowBytes}`);
  const whole = new Uint8Array(rows * rowBytes);
  for (let row = 0; row < piece.rows; row++) whole.set(bytes.subarray(row * width, (row + 1) * width), row * rowBytes);
  return whole;
}

async function decodeBytes({ layout, pieces }: Parcel): Promise<PixelArray> {
  const { dtype, bits, piece, predictor } = layout;
  const parts = await Promise.all(pieces.map((each) => inflate(layout, each)));
  let bytes = parts.length === 1 ? nth(parts, 0) : concatenate(parts);
  const shape = [bytes.length / rowBytesOf(layout), piece.width, samplesInPiece(layout)];
  const rowValues = piece.width * samplesInPiece(layout);
  const width = DATA_TYPES[dtype].bytes;
  const expected = { most: nth(shape, 0) * rowValues * width, layout: { dtype, shape, bigEndian: !layout.little } };
  if (bits === 24 && layout.little) {
    for (let at = 0; at < bytes.length; at += 3) bytes.subarray(at, at + 3).reverse();
  }
  if (bits !== 8 * width) {
    bytes = await undo("packints", bytes, { ...expected, configuration: { bitspersample: bits, runlen: rowValues } });
  }
  if (predictor !== 1) {
    const filter = PREDICTORS[predictor];
    if (!filter || bits !== 8 * width) throw new Error(`predictor ${predictor} on ${bits}-bit values is unknown`);
    bytes = await undo(filter.codec, bytes, { ...expected, configuration: { axis: 1, dist: filter.dist } });
  }
  return valuesOf(bytes, dtype, layout.little);
}

/** The TIFF's word on the colours counts, unless the stream is JFIF: some writers call that RGB, and it is YCbCr. */
function settingsOf({ layout: { photometric, compression, samples }, tables }: Parcel, stream: Uint8Array) {
  const colors: Record<number, string> = { [PHOTOMETRIC.rgb]: "RGB", [PHOTOMETRIC.ycbcr]: "YCbCr" };
  return {
    tables,
    colorspace_jpeg: hasSignature(stream, "JFIF", 6) ? undefined : colors[photometric],
    colorspace_stream: compression === APERIO_YCBCR ? "YCbCr" : undefined,
    hasalpha: samples === 4,
  };
}

async function decodePiece(codec: string, parcel: Parcel, { bytes, rows, columns }: Piece): Promise<DecodedImage> {
  const { layout } = parcel;
  const [{ depth, height, width }, samples] = [layout.piece, samplesInPiece(layout)];
  // A stream may be padded, and may hold its values in a wider type.
  const most = depth * (height + 16) * (width + 16) * samples * Math.max(4, DATA_TYPES[layout.dtype].bytes);
  const image = await decodeImage(codec, bytes, { most, configuration: settingsOf(parcel, bytes) });
  if (image.samples === samples && image.width >= columns && image.frames * image.height >= rows) return image;
  throw new Error(
    `it holds ${image.width} × ${image.height} × ${image.samples} values instead of ${columns} × ${rows} × ${samples}`,
  );
}

async function decodeImages(codec: string, parcel: Parcel): Promise<PixelArray> {
  const { layout, pieces } = parcel;
  const images = await Promise.all(
    pieces.map((piece) => (piece.bytes.length > 0 ? decodePiece(codec, parcel, piece) : undefined)),
  );
  const rowValues = layout.piece.width * samplesInPiece(layout);
  const data = new (arrayOf(layout.dtype))(rowValues * pieces.reduce((sum, piece) => sum + rowsOf(layout, piece), 0));
  if (isWide(data)) throw new Error(`${codec} cannot hold 64-bit integers`);
  for (const [i, image] of images.entries()) {
    if (!image) continue;
    const pitch = image.width * image.samples;
    const rows = Math.min(rowsOf(layout, nth(pieces, i)), image.frames * image.height);
    for (let row = 0; row < rows; row++) {
      const values = image.data.subarray(row * pitch, row * pitch + Math.min(rowValues, pitch));
      data.set(values, (i * layout.piece.height + row) * rowValues);
    }
  }
  return data;
}

function colored(values: PixelArray, colors: Uint8Array): Uint8Array {
  const rgb = new Uint8Array(3 * values.length);
  for (let i = 0; i < values.length; i++) {
    const entry = 3 * Number(values[i]);
    for (let part = 0; part < 3; part++) rgb[3 * i + part] = colors[entry + part] ?? 0;
  }
  return rgb;
}

export async function prepare(level: Level): Promise<void> {
  const { bytes = "", image = "" } = COMPRESSIONS.get(storageOf(level).layout.compression) ?? {};
  await Promise.all([BYTE_CODECS[bytes]?.(), IMAGE_CODECS[image]?.()]);
}

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  const parcel = unpack(bytes);
  const codec = COMPRESSIONS.get(parcel.layout.compression)?.image;
  const values = await (codec ? decodeImages(codec, parcel) : decodeBytes(parcel));
  return { data: parcel.colors.length > 0 ? colored(values, parcel.colors) : values, stride: stridesOf(level.chunks) };
}

/** How the pixels of one page are stored, and the chunks that they are presented as. */

import { MIB } from "../../model/limits.ts";
import { clamp } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isDataType } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { showUrl } from "../../stores/url.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { COMPRESSIONS, UNCOMPRESSED, UNREAD_COMPRESSIONS } from "./compressions.ts";
import type { Directory } from "./directory.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

export interface Extent {
  depth: number;
  height: number;
  width: number;
}

export interface Layout extends Extent {
  samples: number;
  /** Each sample has strips or tiles of its own. */
  planar: boolean;
  tiled: boolean;
  /** The size of a strip or a tile. */
  piece: Extent;
  dtype: DataType;
  bits: number;
  little: boolean;
  reversedBits: boolean;
  compression: number;
  /** Rows of CCITT Group 3 may be coded by the row above. */
  twoDimensional: boolean;
  predictor: number;
  photometric: number;
  /** How many pixels across and down share their colour, in YCbCr. */
  subsampling: [number, number];
}

/** Thin strips are merged, and thick uncompressed ones are cut, into bands of about this size. */
const BAND_BYTES = MIB;

const KIND_TAGS = [
  TAG.ImageWidth,
  TAG.ImageLength,
  TAG.ImageDepth,
  TAG.SamplesPerPixel,
  TAG.TileWidth,
  TAG.TileLength,
  TAG.Compression,
  TAG.PhotometricInterpretation,
];

/** Equal for pages that can be the planes of one image. */
export async function kindOf(page: Directory): Promise<string> {
  const first = async (tag: number) => page.scalar(tag) ?? (await page.numbers(tag, 0, 1))[0] ?? 1;
  const planar = (page.scalar(TAG.SamplesPerPixel) ?? 1) > 1 && page.scalar(TAG.PlanarConfiguration) === 2;
  const stripRows = Math.min(page.scalar(TAG.RowsPerStrip) ?? Infinity, page.scalar(TAG.ImageLength) ?? 0);
  const type = [await first(TAG.BitsPerSample), await first(TAG.SampleFormat)];
  return [...KIND_TAGS.map((tag) => page.scalar(tag)), planar, isUncompressed(page) || stripRows, ...type].join();
}

export function isUncompressed(page: Directory): boolean {
  return (page.scalar(TAG.Compression) || UNCOMPRESSED) === UNCOMPRESSED;
}

export function isReduced(page: Directory): boolean {
  return ((page.scalar(TAG.NewSubfileType) ?? 0) & 1) === 1 || page.scalar(TAG.SubfileType) === 2;
}

/** The tags that say where the strips or tiles lie. Some writers list tiles under those of strips. */
export function tablesOf(page: Directory): [offsets: number, lengths: number] {
  return page.field(TAG.TileOffsets) ? [TAG.TileOffsets, TAG.TileByteCounts] : [TAG.StripOffsets, TAG.StripByteCounts];
}

export function unsupported(file: ByteFile, what: string): ViewerError {
  return new ViewerError("unsupported", `${showUrl(file.url)} has ${what}, which Coverslip does not read.`, {
    advice: "Save it again as an OME-TIFF with deflate or LZW compression, for example with bfconvert or Fiji.",
  });
}

function dataTypeOf(file: ByteFile, depths: number[], format: number): DataType {
  const [bits = 1] = depths;
  if (depths.some((other) => other !== bits))
    throw unsupported(file, `samples of ${depths.join(", ")} bits in one pixel`);
  if (format === 5 || format === 6) throw unsupported(file, "complex numbers for pixels");
  const kind = format === 3 ? "float" : format === 2 ? "int" : "uint";
  if (kind === "uint" && bits === 1) return "bool";
  const name = `${kind}${kind === "uint" && bits > 1 ? ([8, 16, 32].find((whole) => whole >= bits) ?? bits) : bits}`;
  if (isDataType(name)) return name;
  throw unsupported(file, `pixels of the type ${name}`);
}

/** What can be said of any page, even of one whose pixels cannot be read. */
export function sizeOf(page: Directory): Extent & Pick<Layout, "samples" | "planar" | "tiled"> {
  const samples = page.scalar(TAG.SamplesPerPixel) ?? 1;
  return {
    depth: page.scalar(TAG.ImageDepth) || 1,
    height: page.scalar(TAG.ImageLength) ?? 0,
    width: page.scalar(TAG.ImageWidth) ?? 0,
    samples,
    planar: samples > 1 && page.scalar(TAG.PlanarConfiguration) === 2,
    tiled: Boolean(page.scalar(TAG.TileWidth)),
  };
}

export async function readLayout(file: ByteFile, page: Directory): Promise<Layout> {
  const size = sizeOf(page);
  const { depth, height, width, samples, tiled } = size;
  const piece = tiled
    ? {
        depth: page.scalar(TAG.TileDepth) || 1,
        height: page.scalar(TAG.TileLength) ?? 0,
        width: page.scalar(TAG.TileWidth) ?? 0,
      }
    : { depth: 1, height: Math.min(height, page.scalar(TAG.RowsPerStrip) || height), width };
  if (
    ![depth, height, width, samples, ...Object.values(piece)].every((each) => Number.isSafeInteger(each) && each > 0)
  ) {
    throw file.damaged(
      `a page claims ${width} × ${height} × ${samples} pixels, in pieces of ${piece.width} × ${piece.height}`,
    );
  }
  const compression = page.scalar(TAG.Compression) || UNCOMPRESSED;
  if (!COMPRESSIONS.has(compression)) {
    throw unsupported(file, `${UNREAD_COMPRESSIONS[compression] ?? "an unknown"} compression (number ${compression})`);
  }
  const [depths, [format = 1], [across = 2, down = 2]] = await Promise.all([
    page.numbers(TAG.BitsPerSample, 0, Math.min(samples, 8)),
    page.numbers(TAG.SampleFormat, 0, 1),
    page.numbers(TAG.YCbCrSubSampling, 0, 2),
  ]);
  const layout: Layout = {
    ...size,
    piece,
    dtype: dataTypeOf(file, depths, format),
    bits: depths[0] ?? 1,
    little: page.little,
    reversedBits: page.scalar(TAG.FillOrder) === 2,
    compression,
    twoDimensional: ((page.scalar(TAG.T4Options) ?? 0) & 1) === 1,
    predictor: page.scalar(TAG.Predictor) || 1,
    photometric: page.scalar(TAG.PhotometricInterpretation) ?? PHOTOMETRIC.minIsBlack,
    subsampling: [across, down],
  };
  const isUsual =
    samples === 3 && layout.bits === 8 && !size.planar && [across, down].every((step) => [1, 2, 4].includes(step));
  if (isYCbCr(layout) && !isUsual) throw unsupported(file, "an unusual kind of YCbCr pixels");
  return layout;
}

/** Whether the values are YCbCr once they are decompressed. An image codec gives RGB by itself. */
export function isYCbCr({ photometric, samples, compression }: Layout): boolean {
  return photometric === PHOTOMETRIC.ycbcr && samples > 1 && !COMPRESSIONS.get(compression)?.image;
}

export function samplesInPiece({ planar, samples }: Layout): number {
  return planar ? 1 : samples;
}

/** The stored size of a row of a strip or a tile, before any compression. */
export function rowBytesOf(layout: Layout): number {
  return Math.ceil((layout.piece.width * samplesInPiece(layout) * layout.bits) / 8);
}

/** Whether any run of rows can be read alone. */
export function isInPlainRows(layout: Layout): boolean {
  return layout.compression === UNCOMPRESSED && !layout.tiled && !isYCbCr(layout);
}

export function chunkOf(layout: Layout): Extent {
  const { piece, height, width, dtype, tiled } = layout;
  if (tiled) return piece;
  const unit = isInPlainRows(layout) ? 1 : piece.height;
  const unitBytes = unit * width * samplesInPiece(layout) * DATA_TYPES[dtype].bytes;
  return { depth: 1, height: clamp(unit * Math.floor(BAND_BYTES / unitBytes), unit, height), width };
}

export type PageAxis = keyof Extent | "samples";

/** The axes of a page in stored order, without a depth or samples of which there is only one. */
export function axesOf({ depth, samples, planar }: Pick<Layout, "depth" | "samples" | "planar">): PageAxis[] {
  const space: PageAxis[] = depth > 1 ? ["depth", "height", "width"] : ["height", "width"];
  if (samples === 1) return space;
  return planar ? ["samples", ...space] : [...space, "samples"];
}

/** One sub-block as a level of its own, which is fetched, decoded and cached, and then pasted into its mosaic. */

import * as v from "valibot";
import { type Point, sizeOf } from "../../model/geometry.ts";
import type { Level } from "../../model/image.ts";
import { LIMITS, MIB } from "../../model/limits.ts";
import { clamp, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { fetchStrip, isInStrips, stripLevel } from "../file/strips.ts";
import { stridesOf } from "../file/values.ts";
import type { Inlay } from "../reader.ts";
import type { Mosaic } from "./mosaic.ts";
import { pixelsIn, SUB_BLOCK_HEAD } from "./segments.ts";
import { BlockStorage, RAW } from "./storage.ts";
import { byteCountOf, formatOf, type SubBlock } from "./sub-block.ts";

/** An uncompressed sub-block past this size is read in strips, at the cost of asking for its header first. */
const WHOLE_BYTES = MIB;
/** More than a sub-block's header and its own metadata usually take. */
const PREAMBLE_BYTES = 16 * 1024;
/** No detector has this many times fewer pixels than the image that it belongs to. */
const MOST_ENLARGEMENT = 256;

/** The height of the pieces that it is read in, where it is not resampled. */
export function rowsAtOnce(block: SubBlock): number {
  const [[, height], bytes] = [block.stored, byteCountOf(block)];
  const isLarge = block.compression === RAW && !block.depth && bytes > WHOLE_BYTES;
  return isLarge ? Math.max(1, Math.floor((height * WHOLE_BYTES) / 2 / bytes)) : height;
}

/** Its size in a level. That is the stored one, unless it stands in for another resolution. */
function shownSize(file: ByteFile, { rect, stored }: SubBlock, factor: number): Point {
  const side = (axis: 0 | 1) => {
    const wanted = sizeOf(rect)[axis] / factor;
    return factor > 1 && Math.abs(wanted - stored[axis]) <= 1 ? stored[axis] : Math.ceil(wanted);
  };
  if (side(0) * side(1) <= MOST_ENLARGEMENT * product(stored)) return [side(0), side(1)];
  throw file.damaged(`a sub-block of ${stored.join(" × ")} pixels is said to cover ${sizeOf(rect).join(" × ")}`);
}

/** How it lies along each axis of its mosaic. */
function placesOf(mosaic: Mosaic, factor: number, block: SubBlock, [width, height]: Point) {
  const { rect, start, depth = {} } = block;
  const { samples } = formatOf(block);
  const deep = Object.keys(depth).reverse();
  const pitches = stridesOf(Object.values(depth).reverse(), width * height * samples);
  return [
    ...mosaic.outer.map(({ name, start: first }) => ({
      size: depth[name] ?? 1,
      pitch: pitches[deep.indexOf(name)] ?? 0,
      origin: (start[name] ?? first) - first,
    })),
    { size: height, pitch: width * samples, origin: Math.round((rect.top - mosaic.bounds.top) / factor) },
    { size: width, pitch: samples, origin: Math.round((rect.left - mosaic.bounds.left) / factor) },
    // Grey among colour has the same value for each sample.
    ...(mosaic.samples > 1 ? [{ size: Math.max(3, samples), pitch: Math.sign(samples - 1), origin: 0 }] : []),
  ];
}

export function inlayOf(file: ByteFile, mosaic: Mosaic, factor: number, block: SubBlock, room: number): Inlay {
  const { stored, depth = {}, at, compression } = block;
  const { dtype, samples } = formatOf(block);
  const { bytes } = DATA_TYPES[dtype];
  const shown = shownSize(file, block, factor);
  const places = placesOf(mosaic, factor, block, shown);
  const [shape, stride] = [places.map(({ size }) => size), places.map(({ pitch }) => pitch)];
  const [path, byteCount, rows] = [`sub-block at ${at}`, byteCountOf(block), mosaic.outer.length];
  const planes = product(Object.values(depth));
  const storage: BlockStorage = {
    at,
    room,
    compression,
    byteCount,
    stored: [...stored],
    shown: [...shown],
    planes,
    samples,
    stride,
  };
  const isCut = rowsAtOnce(block) < stored[1] && `${shown}` === `${stored}`;
  const strips = isCut
    ? stripLevel({ path, shape, dtype, rows, strides: stride.map((pitch) => pitch * bytes) })
    : undefined;
  if (!strips && Math.max(product(shown) * planes * samples * bytes, byteCount) > LIMITS.chunkBytes) {
    const limit = `the limit of ${LIMITS.chunkBytes / MIB} MiB for a chunk`;
    throw new ViewerError("limit", `${file.name} has a sub-block that is larger than ${limit}.`);
  }
  const level: Level = {
    path,
    shape,
    chunks: strips ? strips.chunks.with(rows, rowsAtOnce(block)) : shape,
    scale: shape.map(() => 1),
    translation: shape.map(() => 0),
    dtype,
    fill: 0,
    encoding: "",
    storage: { ...storage, ...strips?.storage },
  };
  return { reader: "czi", url: file.url, level, origin: places.map(({ origin }) => origin) };
}

/** The directory does not say how long a sub-block is, but it mostly ends where the next begins, so one request does. */
export async function fetchBlock(file: ByteFile, level: Level, coords: number[]): Promise<Uint8Array> {
  const { at, room, byteCount } = v.parse(BlockStorage, level.storage);
  const what = "this plane";
  if (isInStrips(level)) {
    const { offset, length } = pixelsIn(file, await file.metadata(at, SUB_BLOCK_HEAD.most, what), at);
    if (length >= byteCount) return fetchStrip(file, level, coords, at + offset);
    throw file.damaged(`a sub-block has ${length} of the ${byteCount} bytes that its directory describes`);
  }
  const likely = clamp(room, SUB_BLOCK_HEAD.most, byteCount + PREAMBLE_BYTES);
  const segment = await file.read(at, clamp(file.size - at, SUB_BLOCK_HEAD.least, likely), what);
  const { offset, length } = pixelsIn(file, segment, at);
  return offset + length <= segment.length
    ? segment.slice(offset, offset + length)
    : file.read(at + offset, length, what);
}

import type { Point, Rect } from "./geometry.ts";
import { hashText } from "./hash.ts";
import { type Image, type Index, indexInLevel, type Level } from "./image.ts";
import { nth } from "./numbers.ts";
import type { Problem } from "./problem.ts";

/** All that a worker needs to read the chunks of a level. */
export interface Stored extends Pick<Image, "reader" | "url"> {
  level: Level;
}

/** Makes one plane of the positions from `from` up to `to` on the axis at this place among the image's. */
export interface Projection {
  axis: number;
  mode: "max" | "min" | "mean";
  from: number;
  to: number;
}

/** One plane of one level. */
export interface Plane extends Stored, Pick<Image, "plane"> {
  /** A position on every axis of the level; those of `plane` are ignored. */
  index: number[];
  /** In pixels of the level. */
  projection?: Projection;
}

export function planeOf(image: Image, level: Level, index: number[]): Plane {
  return { reader: image.reader, url: image.url, plane: image.plane, level, index };
}

/** The plane of a level that shows a position, or a projection, given in level-0 pixels. */
export function planeAt(image: Image, level: Level, index: Index, projection?: Projection): Plane {
  const position = indexInLevel(image, level, index);
  if (!projection) return planeOf(image, level, position);
  const { axis, from, to } = projection;
  const inLevel = (at: number) => nth(indexInLevel(image, level, { [nth(image.axes, axis).name]: at }), axis);
  const [first, last] = [inLevel(from), inLevel(to - 1)];
  const plane = planeOf(image, level, position.with(axis, Math.min(first, last)));
  if (first === last) return plane;
  return { ...plane, projection: { ...projection, from: Math.min(first, last), to: Math.max(first, last) + 1 } };
}

/** How many chunks lie behind each pixel of a plane. */
export function chunksDeep({ level, projection }: Plane): number {
  if (!projection) return 1;
  const depth = nth(level.chunks, projection.axis);
  return Math.ceil(projection.to / depth) - Math.floor(projection.from / depth);
}

const storageHashes = new WeakMap<Level, number>();

/** Equal for levels that are read alike, and only for those: what a wrong guess has read must never be taken for the truth. */
export function levelKey({ url, level }: Stored): string {
  const { path, shape, chunks, storedChunks, dtype, fill, storage } = level;
  const hash =
    storageHashes.get(level) ?? hashText(JSON.stringify([shape, chunks, storedChunks, dtype, String(fill), storage]));
  storageHashes.set(level, hash);
  return `${url} ${path} ${hash}`;
}

export function planeKey(plane: Plane): string {
  const { index, projection } = plane;
  const position = index.map((at, axis) => (plane.plane.includes(axis) ? plane.plane.indexOf(axis) - 2 : at));
  return `${levelKey(plane)} ${position}${projection ? ` ${projection.mode} ${projection.axis} ${projection.to}` : ""}`;
}

/** A rectangle of a plane, in which each `step` pixels are averaged into one. */
export interface Region extends Plane {
  rect: Rect;
  step: Point;
}

/**
 * Values ready for a texture, row by row. A stored value is `base + gain * data[i]`, which lets signed, 64-bit
 * and extreme floating-point data keep its precision in three kinds of texture. NaN is transparent.
 */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array | Uint16Array | Float32Array;
  base: number;
  gain: number;
}

/** Finished colours. Each texel is two words: the id of its label (0 for none), and its RGBA bytes. */
export interface Painting {
  width: number;
  height: number;
  words: Uint32Array;
}

export function pixelsOf(raster: Raster | Painting): Raster["data"] | Painting["words"] {
  return "words" in raster ? raster.words : raster.data;
}

export interface Failure {
  /** In the tile's own texels. */
  rect: Rect;
  problem: Problem;
  /** In a mosaic, the position of the piece that failed. */
  piece?: number;
}

export interface Tile<Pixels = Raster> {
  raster: Pixels;
  /** How much of it has been read, from 0 to 1. */
  share: number;
  /** Whether any of its chunks is stored; the rest hold the fill value. */
  stored: boolean;
  /** The parts that could not be read. They are transparent. */
  failures: Failure[];
}

export function regionKey(region: Region): string {
  const { left, top, right, bottom } = region.rect;
  return `${planeKey(region)} ${region.step} ${left} ${top} ${right} ${bottom}`;
}

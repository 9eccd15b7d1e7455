import type { Point, Rect } from "./geometry.ts";
import { hashText } from "./hash.ts";
import type { Image, Level } from "./image.ts";
import type { Problem } from "./problem.ts";

/** All that a worker needs to read the chunks of a level. */
export interface Stored extends Pick<Image, "reader" | "url"> {
  level: Level;
}

/** One plane of one level. */
export interface Plane extends Stored, Pick<Image, "plane"> {
  /** A position on every axis of the level; those of `plane` are ignored. */
  index: number[];
}

export function planeOf(image: Image, level: Level, index: number[]): Plane {
  return { reader: image.reader, url: image.url, plane: image.plane, level, index };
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
  return `${levelKey(plane)} ${plane.index.map((at, axis) => (plane.plane.includes(axis) ? plane.plane.indexOf(axis) - 2 : at))}`;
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

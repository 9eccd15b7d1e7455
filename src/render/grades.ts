/** Which resolution of an image a zoom calls for. */

import { type Affine, chain, invert, mapRect, type Point, type Rect, scaling } from "../model/geometry.ts";
import {
  baseLevel,
  type Image,
  type Index,
  indexInLevel,
  type Level,
  levelOfAtLeast,
  levelToPixels,
  onPlane,
  pixelBounds,
} from "../model/image.ts";
import { MIB } from "../model/limits.ts";
import { nth, product, range } from "../model/numbers.ts";
import { DATA_TYPES } from "../model/pixels.ts";
import { chunksDeep, type Projection, planeAt } from "../model/raster.ts";
import type { Placed } from "../view/layout/layout.ts";

/**
 * A level, with each `step` of its pixels averaged into one texel. Steps fill the gaps of a sparse pyramid, so that
 * a texel is never under half a screen pixel: that bounds the textures, and lets a small filter stop all shimmer.
 */
export interface Grade {
  level: Level;
  step: Point;
}

/** The planes that are drawn of an image: a position on every axis off the screen for each texture. */
export interface Selection {
  indices: Index[];
  projection: Projection | undefined;
}

/** Lets a level whose odd size was rounded serve the zoom that it was made for. */
const SLACK = 1.02;

function factorOf(image: Image, level: Level): Point {
  const [own, base] = [onPlane(image, level.scale), onPlane(image, baseLevel(image).scale)];
  return [own[0] / base[0], own[1] / base[1]];
}

/** Level-0 pixels to a texel. */
function coarseness(image: Image, { level, step }: Grade): number {
  return product(factorOf(image, level)) * product(step);
}

/** The coarsest grade with a texel for every screen pixel. `density` is screen pixels to a level-0 pixel. */
export function gradeFor(image: Image, density: Point): Grade {
  let [level, factor] = [baseLevel(image), [1, 1] as Point];
  for (const candidate of image.levels) {
    const [x, y] = factorOf(image, candidate);
    const fineEnough = x <= SLACK * Math.max(1, 1 / density[0]) && y <= SLACK * Math.max(1, 1 / density[1]);
    if (fineEnough && x * y > product(factor) * (1 + 1e-6)) [level, factor] = [candidate, [x, y]];
  }
  const size = onPlane(image, level.shape);
  const stepAlong = (axis: 0 | 1) => {
    const fitting = Math.floor(Math.log2(SLACK / (factor[axis] * density[axis])));
    return 2 ** Math.max(0, Math.min(fitting, Math.ceil(Math.log2(size[axis]))));
  };
  return { level, step: [stepAlong(0), stepAlong(1)] };
}

/** From the texels of a tile whose corner is at `origin` in the level, to the image's pixel space. */
export function texelsToPixels(image: Image, { level, step }: Grade, origin: Point): Affine {
  return chain(scaling(...step, origin), levelToPixels(image, level));
}

/** The chunks of one plane of a level, or of a projection, that meet a rectangle of pixel space, and their decoded size. */
export function costOf(
  image: Image,
  level: Level,
  projection?: Projection,
  area = pixelBounds(image),
): { chunks: number; bytes: number } {
  const deep = projection ? chunksDeep(planeAt(image, level, {}, projection)) : 1;
  const [size, chunk] = [onPlane(image, level.shape), onPlane(image, level.chunks)];
  const { left, top, right, bottom } = mapRect(invert(levelToPixels(image, level)), area);
  const spanned = (from: number, to: number, axis: 0 | 1) =>
    Math.ceil(Math.min(to, size[axis]) / chunk[axis]) - Math.floor(Math.max(from, 0) / chunk[axis]);
  const chunks = deep * Math.max(0, spanned(left, right, 0) * spanned(top, bottom, 1));
  return { chunks, bytes: chunks * product(level.chunks) * DATA_TYPES[level.dtype].bytes };
}

/** The same for several planes, of which those in one chunk are paid for once. */
export function bytesOf(image: Image, level: Level, { indices, projection }: Selection, area?: Rect): number {
  const chunksOf = (index: Index) =>
    indexInLevel(image, level, index).map((at, axis) => Math.floor(at / nth(level.chunks, axis)));
  return new Set(indices.map((index) => chunksOf(index).join())).size * costOf(image, level, projection, area).bytes;
}

const BACKDROP = { side: 256, mostChunks: 64, mostBytes: 32 * MIB, cheapBytes: 4 * MIB };

/** A grade that shows the whole image in a tile or so, unless that would take much reading. */
export function backdropOf(image: Image, projection?: Projection): (Grade & { cheap: boolean }) | undefined {
  const level = levelOfAtLeast(image, BACKDROP.side);
  const [width, height] = onPlane(image, level.shape);
  const { chunks, bytes } = costOf(image, level, projection);
  if (chunks > BACKDROP.mostChunks || bytes > BACKDROP.mostBytes) return undefined;
  const step = 2 ** Math.max(0, Math.floor(Math.log2(Math.max(width, height) / BACKDROP.side)));
  return { level, step: [step, step], cheap: chunks <= 4 && bytes <= BACKDROP.cheapBytes };
}

/** The overview may read more than a backdrop does, as it has to for a projection or a plane across thin chunks. */
const OVERVIEW = { side: 128, mostChunks: 1024, mostBytes: 128 * MIB };

/** A grade that shows the whole image on the overview map, unless that would take much reading. */
export function overviewGradeOf({ entry, image }: Placed, projection?: Projection): Grade | undefined {
  const { mostChunks, mostBytes } = projection || image !== entry.image ? OVERVIEW : BACKDROP;
  const level = levelOfAtLeast(image, BACKDROP.side);
  const { chunks, bytes } = costOf(image, level, projection);
  if (chunks > mostChunks || bytes > mostBytes) return undefined;
  const [width, height] = onPlane(image, level.shape);
  const stepFor = (length: number) => 2 ** Math.max(0, Math.floor(Math.log2(length / OVERVIEW.side)));
  return { level, step: [stepFor(width), stepFor(height)] };
}

export function sameGrade(a: Grade, b: Grade): boolean {
  return a.level === b.level && a.step[0] === b.step[0] && a.step[1] === b.step[1];
}

/** Finer grades stand in only up to this many times the texels, since each of their tiles is a draw. */
const MOST_FINER = 64;

/** The grades that may stand in for the target while it loads: finer ones first, each side from the nearest. */
export function standInsFor(image: Image, target: Grade, density: Point): { finer: Grade[]; coarser: Grade[] } {
  const octaves = Math.ceil(Math.log2(Math.max(...onPlane(image, baseLevel(image).shape)) * Math.max(...density) + 1));
  const zoomed = range(octaves + 4).map((i) => gradeFor(image, [density[0] * 2 ** (3 - i), density[1] * 2 ** (3 - i)]));
  const plain = image.levels.map((level): Grade => ({ level, step: [1, 1] }));
  const all = [target, ...zoomed, ...plain, backdropOf(image) ?? target];
  const others = all
    .filter((grade, i) => i > 0 && all.findIndex((other) => sameGrade(other, grade)) === i)
    .map((grade) => ({ grade, ratio: coarseness(image, grade) / coarseness(image, target) }))
    .sort((a, b) => a.ratio - b.ratio);
  const between = (from: number, to: number) =>
    others.filter(({ ratio }) => ratio >= from && ratio < to).map(({ grade }) => grade);
  return { finer: between(1 / MOST_FINER, 1).reverse(), coarser: between(1, Infinity) };
}

/** The many small images of a plate or collection, drawn as one pyramid of shared tiles. */

import {
  type Affine,
  chain,
  IDENTITY,
  intersect,
  invert,
  mapRect,
  type Rect,
  rectAt,
  scaling,
  sizeOf,
} from "../model/geometry.ts";
import { type Index, levelToPixels, onPlane } from "../model/image.ts";
import { MOSAIC_SIDE, type Placement } from "../model/mosaic.ts";
import { product, range } from "../model/numbers.ts";
import { type Projection, planeAt, type Region } from "../model/raster.ts";
import type { Placed } from "../view/layout/layout.ts";
import { gradeFor, texelsToPixels } from "./grades.ts";
import { densityOf } from "./image-sheet.ts";
import type { Patch, Sheet, Tiling } from "./sheet.ts";

/**
 * The mosaic's texels to a unit of the world, for a screen with `resolution` pixels to that unit. It goes in half
 * octaves from `anchor`, so that images are read at little more than the screen needs, and at the anchor exactly so.
 */
export function mosaicResolution(resolution: number, anchor: number): number {
  return anchor * 2 ** (Math.ceil(2 * Math.log2(resolution / anchor) - 1e-9) / 2);
}

/** One tile of the mosaic, before it is known what is in it. */
export interface MosaicTile {
  key: string;
  resolution: number;
  rect: Rect;
  fromTexels: Affine;
}

/** An image whose raster is no larger than this is read whole, which lets neighbouring mosaic tiles share it. */
const WHOLE_TEXELS = 1024 ** 2;

/** The part of an image that a mosaic tile needs, and where it goes. */
export function pieceOf(
  placed: Placed,
  tile: MosaicTile,
): { regionAt(index: Index, projection: Projection | undefined): Region; placement: Placement } | undefined {
  const { entry, image, toWorld } = placed;
  const grade = gradeFor(image, densityOf(placed, tile.resolution));
  const { level, step } = grade;
  let rect: Rect | undefined = rectAt([0, 0], onPlane(image, level.shape));
  if (product(sizeOf(rect)) / product(step) > WHOLE_TEXELS) {
    const { left, top, right, bottom } = mapRect(invert(chain(levelToPixels(image, level), toWorld)), tile.rect);
    const down = (at: number, by: number) => Math.floor(at / by) * by;
    rect = intersect(rect, {
      left: down(left, step[0]),
      top: down(top, step[1]),
      right: down(right, step[0]) + step[0],
      bottom: down(bottom, step[1]) + step[1],
    });
  }
  if (!rect) return undefined;
  const needed = rect;
  // A last block that is only partly there would overhang the image, so the raster is drawn that much smaller.
  const fill = (axis: 0 | 1) => sizeOf(needed)[axis] / step[axis] / Math.ceil(sizeOf(needed)[axis] / step[axis]);
  const toPixels = chain(scaling(fill(0), fill(1)), texelsToPixels(image, grade, [rect.left, rect.top]));
  return {
    regionAt: (index, projection) => ({ ...planeAt(image, level, index, projection), rect: needed, step }),
    placement: {
      toMosaic: chain(chain(toPixels, toWorld), invert(tile.fromTexels)),
      turn: entry.parent?.group?.kind === "well" ? entry.parent.children.indexOf(entry) : 0,
    },
  };
}

/** Fills in a tile's jobs and paint. Only a `wanted` tile needs a version, which takes some work to find. */
export type MosaicContent = (tile: MosaicTile, wanted: boolean) => Pick<Patch, "jobs" | "paint">;

function tilingOf(resolution: number, content: MosaicContent, wanted: boolean): Tiling {
  const texel = 1 / resolution;
  const side = MOSAIC_SIDE * texel;
  const spanned = (from: number, to: number) =>
    range(Math.ceil(to / side) - Math.floor(from / side)).map((i) => i + Math.floor(from / side));
  return (area) =>
    spanned(area.top, area.bottom).flatMap((row) =>
      spanned(area.left, area.right).map((column) => {
        const rect = { left: column * side, top: row * side, right: (column + 1) * side, bottom: (row + 1) * side };
        const fromTexels = scaling(texel, texel, [rect.left, rect.top]);
        return {
          rect,
          fromTexels,
          ...content({ key: `${resolution} ${column} ${row}`, resolution, rect, fromTexels }, wanted),
        };
      }),
    );
}

/** A finer mosaic stands in only up to this factor, since each of its tiles is a draw. */
const MOST_FINER = 4;

/**
 * `earlier` are the resolutions that tiles may be at hand for. `previous` is another kind of content whose tiles may
 * stand in, after a change from one kind to the other.
 */
export function mosaicSheet(
  area: Rect,
  resolution: number,
  earlier: number[],
  content: MosaicContent,
  previous?: MosaicContent,
): Sheet {
  const standIns = (resolutions: number[]) => resolutions.map((other) => tilingOf(other, content, false));
  const descending = earlier.toSorted((a, b) => b - a);
  return {
    toWorld: IDENTITY,
    area,
    bytes: 0,
    target: tilingOf(resolution, content, true),
    finer: standIns(descending.filter((other) => other > resolution && other <= MOST_FINER * resolution).reverse()),
    coarser: [
      ...(previous ? [tilingOf(resolution, previous, false)] : []),
      ...standIns(descending.filter((other) => other < resolution)),
    ],
  };
}

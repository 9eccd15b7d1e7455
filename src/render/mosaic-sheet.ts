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
import { type Index, indexInLevel, levelToPixels, onPlane } from "../model/image.ts";
import { MOSAIC_SIDE, type Placement } from "../model/mosaic.ts";
import { product, range } from "../model/numbers.ts";
import { planeOf, type Region } from "../model/raster.ts";
import type { Placed } from "../view/layout.ts";
import { gradeFor, texelsToPixels } from "./grades.ts";
import { densityOf } from "./image-sheet.ts";
import type { Patch, Sheet, Tiling } from "./sheet.ts";

/** Mosaics come in half octaves, so that their images are read at little more than the screen's resolution. */
export function mosaicRung(resolution: number): number {
  return Math.ceil(2 * Math.log2(resolution) - 1e-9);
}

/** Texels to a unit of the world. */
export function rungResolution(rung: number): number {
  return 2 ** (rung / 2);
}

/** One tile of the mosaic, before it is known what is in it. */
export interface MosaicTile {
  key: string;
  rung: number;
  rect: Rect;
  fromTexels: Affine;
}

/** An image whose raster is no larger than this is read whole, which lets neighbouring mosaic tiles share it. */
const WHOLE_TEXELS = 1024 ** 2;

/** The part of an image that a mosaic tile needs, and where it goes. */
export function pieceOf(
  placed: Placed,
  tile: MosaicTile,
): { regionAt(index: Index): Region; placement: Placement } | undefined {
  const { entry, image, toWorld } = placed;
  const grade = gradeFor(image, densityOf(placed, rungResolution(tile.rung)));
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
    regionAt: (index) => ({ ...planeOf(image, level, indexInLevel(image, level, index)), rect: needed, step }),
    placement: {
      toMosaic: chain(chain(toPixels, toWorld), invert(tile.fromTexels)),
      turn: entry.parent?.group?.kind === "well" ? entry.parent.children.indexOf(entry) : 0,
    },
  };
}

/** Fills in a tile's jobs and paint. Only a `wanted` tile needs a version, which takes some work to find. */
export type MosaicContent = (tile: MosaicTile, wanted: boolean) => Pick<Patch, "jobs" | "paint">;

function tilingOf(rung: number, content: MosaicContent, wanted: boolean): Tiling {
  const texel = 1 / rungResolution(rung);
  const side = MOSAIC_SIDE * texel;
  const spanned = (from: number, to: number) =>
    range(Math.ceil(to / side) - Math.floor(from / side)).map((i) => i + Math.floor(from / side));
  return (area) =>
    spanned(area.top, area.bottom).flatMap((row) =>
      spanned(area.left, area.right).map((column) => {
        const rect = { left: column * side, top: row * side, right: (column + 1) * side, bottom: (row + 1) * side };
        const fromTexels = scaling(texel, texel, [rect.left, rect.top]);
        return { rect, fromTexels, ...content({ key: `${rung} ${column} ${row}`, rung, rect, fromTexels }, wanted) };
      }),
    );
}

const FINER_RUNGS = 4;
const COARSER_RUNGS = 24;

/** `previous` is another kind of content whose tiles may stand in, after a change from one kind to the other. */
export function mosaicSheet(area: Rect, rung: number, content: MosaicContent, previous?: MosaicContent): Sheet {
  return {
    toWorld: IDENTITY,
    area,
    bytes: 0,
    target: tilingOf(rung, content, true),
    finer: range(FINER_RUNGS).map((i) => tilingOf(rung + 1 + i, content, false)),
    coarser: [
      ...(previous ? [tilingOf(rung, previous, false)] : []),
      ...range(COARSER_RUNGS).map((i) => tilingOf(rung - 1 - i, content, false)),
    ],
  };
}

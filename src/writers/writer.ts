/** What every format that can be written has in common: it is a stack of planes, each a pyramid of tiles. */

import type { Point } from "../model/geometry.ts";
import type { Window } from "../model/image.ts";
import type { DataType, PixelArray } from "../model/pixels.ts";
import type { CutAxis, Cutout } from "./cutout.ts";

export type RegionFormat = "ome-tiff" | "ome-zarr";

/** How a format holds a cutout. */
export interface Arrangement {
  /** The axes that count the planes, slowest first, under the names that the file gives them. */
  outer: CutAxis[];
  /** The axis whose values lie together in each pixel. */
  samples?: CutAxis;
  dtype: DataType;
  /** The sides of a tile are multiples of this. */
  alignment: number;
  /** Where the file differs from the source, in words for the user. */
  notes: string[];
}

/** One level of the pyramid that is written. Tiles at the edges are padded to their full size. */
export interface Tier {
  size: Point;
  tile: Point;
  grid: Point;
}

export interface ExportPlan extends Arrangement {
  format: RegionFormat;
  cutout: Cutout;
  /** The axes of the level that `outer` counts through, slowest first. */
  stacked: CutAxis[];
  /** Each halves the one before, across and down. */
  tiers: Tier[];
  /** What is read at once: so many positions along each stacked axis, and so many tiles across and down. */
  block: { depths: number[]; tiles: Point; bytes: number };
  /** The side, in tiles, of the largest square that may be held back until it is whole. */
  heldSide: number;
  planes: number;
  /** Of all tiers, before compression. */
  bytes: number;
}

export interface TilePlace {
  tier: number;
  /** Counted through the outer axes. */
  plane: number;
  column: number;
  row: number;
}

export interface Writer {
  /** Takes every tile once, in any order. */
  add(place: TilePlace, values: PixelArray): Promise<void>;
  /** `extremes` are the least and greatest value of each channel. */
  finish(extremes: Window[]): Promise<Blob>;
}

/** The position on each axis of the element that has this number, when the last axis runs fastest. */
export function unravel(number: number, sizes: number[]): number[] {
  let rest = number;
  return sizes
    .toReversed()
    .map((size) => {
      const position = rest % size;
      rest = (rest - position) / size;
      return position;
    })
    .reverse();
}

/** How far an export has come. */
export interface Exported {
  share: number;
  /** Whether some chunks are not stored in the source, and so are written as its fill value. */
  hasGaps: boolean;
  file?: Blob;
}

/** Covers the visible part of a sheet with the best tiles at hand, each point exactly once. */

import { type Affine, intersect, invert, mapRect, type Rect } from "../model/geometry.ts";
import type { Paint, Patch, Sheet, Tiling } from "./sheet.ts";
import type { Loaded } from "./tiles.ts";

/** A rectangle of one tile, with a texture for each channel. */
export interface Draw {
  /** In the sheet's coordinates, from which neighbours derive the very same corners. */
  rect: Rect;
  toWorld: Affine;
  toTexels: Affine;
  keys: string[];
  tiles: Loaded[];
  paint: Paint;
}

export interface Covering {
  draws: Draw[];
  /** Where nothing is at hand, in the world. */
  holes: Rect[];
}

export type Peek = (key: string) => Loaded | undefined;

function tilesOf({ jobs, paint }: Patch, peek: Peek, partial: boolean): Loaded[] | undefined {
  if (paint.kind === "channels" && paint.shadings.includes(undefined)) return undefined;
  const tiles: Loaded[] = [];
  for (const { key } of jobs) {
    const tile = peek(key);
    if (!tile || !(tile.complete || partial)) return undefined;
    tiles.push(tile);
  }
  return tiles;
}

/** The tilings in `first` are tried before the coarser ones. A tile that is still filling is the last resort, as it has gaps of its own. */
export function cover(
  sheet: Sheet,
  peek: Peek,
  area = sheet.area,
  first: Tiling[] = [sheet.target, ...sheet.finer],
): Covering {
  const tilings = [...first, ...sheet.coarser];
  const { toWorld } = sheet;
  const draws: Draw[] = [];
  const holes: Rect[] = [];
  const draw = ({ fromTexels, jobs, paint }: Patch, rect: Rect, tiles: Loaded[]) =>
    draws.push({ rect, toWorld, toTexels: invert(fromTexels), keys: jobs.map(({ key }) => key), tiles, paint });

  const fill = (rect: Rect, depth: number, best: Patch | undefined): void => {
    const patches = tilings[depth]?.(rect);
    if (!patches) {
      const partial = best && tilesOf(best, peek, true);
      if (partial) draw(best, rect, partial);
      else holes.push(mapRect(toWorld, rect));
      return;
    }
    const found = patches.map((patch) => tilesOf(patch, peek, false));
    // A stand-in with nothing to offer must not cut the rectangle into pieces for those after it.
    if (depth > 0 && !found.some(Boolean)) {
      fill(rect, depth + 1, best);
      return;
    }
    for (const [i, patch] of patches.entries()) {
      const [part, tiles] = [intersect(rect, patch.rect), found[i]];
      if (part && tiles) draw(patch, part, tiles);
      else if (part) fill(part, depth + 1, best ?? patch);
    }
  };
  fill(area, 0, undefined);
  return { draws, holes };
}

import { intersect, invert, mapRect, type Rect } from "../model/geometry.ts";
import { type Level, pixelBounds } from "../model/image.ts";
import type { Placed } from "../view/layout/layout.ts";
import type { Census } from "./census.ts";
import type { Contents } from "./contents.ts";
import { bytesOf, gradeFor } from "./grades.ts";
import { densityOf } from "./image-sheet.ts";

/** About how many decoded bytes the images in the mosaic need. Fields that are alike share their levels, and one estimate. */
export function mosaicBytes(
  { small, smallWells, mosaicUpTo }: Census,
  contents: Contents,
  area: Rect,
  resolution: number,
): number {
  const estimates = new Map<Level[], number>();
  const estimate = (placed: Placed) => {
    const { image, toWorld } = placed;
    const { level } = gradeFor(image, densityOf(placed, resolution));
    const part = mosaicUpTo === Infinity ? intersect(pixelBounds(image), mapRect(invert(toWorld), area)) : undefined;
    const bytes = bytesOf(image, level, contents.selectionOf(placed), part);
    estimates.set(image.levels, bytes);
    return bytes;
  };
  let total = small.reduce((sum, placed) => sum + (estimates.get(placed.image.levels) ?? estimate(placed)), 0);
  // The fields of a well that was not looked into are taken to cost what the others do.
  const typical = total / Math.max(1, small.length);
  for (const well of smallWells) total += typical * contents.state.layout.arranged(well).slots.length;
  return total;
}

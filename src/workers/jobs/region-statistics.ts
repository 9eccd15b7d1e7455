/** Stored values inside regions and at points. A chunk that fails makes the whole measurement fail. */

import { intersect, type Point, type Rect, rectAt, sizeOf, union } from "../../model/geometry.ts";
import { onPlane } from "../../model/image.ts";
import {
  type Measured,
  NO_TALLY,
  type PointsRequest,
  pool,
  type RegionRequest,
  type Tally,
  tallyOf,
} from "../../model/measurement.ts";
import { nth, range } from "../../model/numbers.ts";
import type { Plane } from "../../model/raster.ts";
import type { Shape } from "../../model/shape-kinds.ts";
import { boundsOf, scannerOf } from "../../model/shapes.ts";
import type { Library } from "../library.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";
import { chunkOf } from "./read-tile.ts";
import { cellsIn, sliceOf, uniformSlice } from "./slices.ts";

const READS_AT_ONCE = 8;
/** A huge chunk is taken in bands of about this many pixels, which bounds the memory and lets other calls in. */
const BAND_PIXELS = 2 ** 20;
const REPORT_MS = 200;

/** Pixels of one row, from `left` up to `right`. */
type Run = readonly [row: number, left: number, right: number];

/** Runs that lie in one chunk, and a rectangle around them. */
interface Patch {
  rect: Rect;
  runs: Run[];
}

/** The values of a patch, run after run. */
async function readPatch(library: Library, plane: Plane, { rect, runs }: Patch, demand: Demand): Promise<Float64Array> {
  demand.signal.throwIfAborted();
  const chunk = await chunkOf(library, plane, nth([...cellsIn(plane, rect)], 0).coords, demand);
  const { data, start, across, down } = chunk ? sliceOf(plane, chunk, rect) : uniformSlice(Number(plane.level.fill));
  const values = new Float64Array(runs.reduce((sum, [, left, right]) => sum + right - left, 0));
  let i = 0;
  for (const [row, left, right] of runs) {
    let at = start + (row - rect.top) * down + (left - rect.left) * across;
    for (let x = left; x < right; x++, at += across) values[i++] = data[at] ?? Number.NaN;
  }
  return values;
}

/** The pixels whose centres lie in a region, or on its left or upper edge. Chunks that hold none are left out. */
function* patchesOf(plane: Plane, shape: Shape, within: Rect): Generator<Patch> {
  let ends: number[][] = [];
  for (const { rect } of cellsIn(plane, within)) {
    // A row of chunks is scanned once, at its first.
    if (rect.left === within.left) {
      const scan = scannerOf(shape, rect.top, rect.bottom);
      ends = range(sizeOf(rect)[1]).map((row) => scan(rect.top + row + 0.5).map((x) => Math.ceil(x - 0.5)));
    }
    const rows = Math.ceil(BAND_PIXELS / sizeOf(rect)[0]);
    for (let top = rect.top; top < rect.bottom; top += rows) {
      const band = { ...rect, top, bottom: Math.min(rect.bottom, top + rows) };
      const runs: Run[] = [];
      for (let row = band.top; row < band.bottom; row++) {
        const own = nth(ends, row - rect.top);
        for (let i = 1; i < own.length; i += 2) {
          const [left, right] = [Math.max(nth(own, i - 1), rect.left), Math.min(nth(own, i), rect.right)];
          if (left < right) runs.push([row, left, right]);
        }
      }
      if (runs.length > 0) yield { rect: band, runs };
    }
  }
}

function reporterTo(report: (partial: Measured<never>) => void): (share: number) => void {
  let last = performance.now();
  return (share) => {
    if (performance.now() - last < REPORT_MS) return;
    last = performance.now();
    report({ share, channels: [] });
  };
}

export async function measureRegion(
  library: Library,
  { planes, shape }: RegionRequest,
  demand: Demand,
  report: (partial: Measured<Tally>) => void,
): Promise<Measured<Tally>> {
  const first = nth(planes, 0);
  const { left, top, right, bottom } = boundsOf(shape);
  const around = { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) };
  const within = intersect(around, rectAt([0, 0], onPlane(first, first.level.shape)));
  if (!within) return { share: 1, channels: planes.map(() => NO_TALLY) };

  const tell = reporterTo(report);
  const [width, height] = sizeOf(within);
  let covered = 0;
  // Tallies are pooled in the order of their patches, so that the last digits do not depend on the network.
  const tallies: Tally[][] = [];
  await eachLimited(patchesOf(first, shape, within), READS_AT_ONCE, async (patch) => {
    const own: Tally[] = [];
    tallies.push(own);
    for (const plane of planes) {
      own.push(tallyOf(await readPatch(library, plane, patch, demand)));
      covered += sizeOf(patch.rect)[0] * sizeOf(patch.rect)[1];
      tell(covered / (width * height * planes.length));
    }
  });
  return { share: 1, channels: planes.map((_, i) => tallies.map((own) => nth(own, i)).reduce(pool, NO_TALLY)) };
}

/** The value of the pixel that holds each point: NaN outside the image, whose far edges count as inside. */
export async function readPoints(
  library: Library,
  { planes, points }: PointsRequest,
  demand: Demand,
  report: (partial: Measured<Float64Array>) => void,
): Promise<Measured<Float64Array>> {
  const first = nth(planes, 0);
  const [size, chunk] = [onPlane(first, first.level.shape), onPlane(first, first.level.chunks)];
  const patches = new Map<string, Patch & { positions: number[] }>();
  for (const [position, point] of points.entries()) {
    if (point.some((at, axis) => at < 0 || at > nth(size, axis))) continue;
    const pixel: Point = [Math.min(Math.floor(point[0]), size[0] - 1), Math.min(Math.floor(point[1]), size[1] - 1)];
    const key = `${Math.floor(pixel[0] / chunk[0])} ${Math.floor(pixel[1] / chunk[1])}`;
    const rect = rectAt(pixel, [1, 1]);
    const patch = patches.get(key) ?? { rect, runs: [], positions: [] };
    patches.set(key, patch);
    patch.rect = union(patch.rect, rect);
    patch.runs.push([rect.top, rect.left, rect.right]);
    patch.positions.push(position);
  }

  const tell = reporterTo(report);
  const channels = planes.map(() => new Float64Array(points.length).fill(Number.NaN));
  let done = 0;
  await eachLimited(patches.values(), READS_AT_ONCE, async (patch) => {
    for (const [i, channel] of channels.entries()) {
      const values = await readPatch(library, nth(planes, i), patch, demand);
      for (const [n, position] of patch.positions.entries()) channel[position] = nth(values, n);
      tell(++done / (patches.size * planes.length));
    }
  });
  return { share: 1, channels };
}

import { mapRect, type Rect, scaling, sizeOf } from "../../model/geometry.ts";
import { clamp, nth, product } from "../../model/numbers.ts";
import { type Chunk, DATA_TYPES, type PixelValue } from "../../model/pixels.ts";
import { toProblem } from "../../model/problem.ts";
import type { Failure, Plane, Region, Tile } from "../../model/raster.ts";
import type { Library } from "../library.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";
import { createCanvas } from "./canvases.ts";
import { cellsIn, type Draft, offsetIn, sliceOf, uniformSlice } from "./slices.ts";

const CHUNKS_AT_ONCE = 16;
const PROGRESS_MS = { first: 250, longest: 2000 };

/** Calls `report` while work goes on, so that a slow tile shows as it fills: soon at first, then ever more seldom. */
export function progressTimer(report: () => void): () => void {
  const start = performance.now();
  let last = start;
  return () => {
    if (performance.now() - last < clamp(last - start, PROGRESS_MS.first, PROGRESS_MS.longest)) return;
    report();
    last = performance.now();
  };
}

/** The chunk that holds a part of a plane, or the projection of all that do. Absent where nothing is stored. */
export function chunkOf(
  library: Library,
  plane: Plane,
  coords: number[],
  demand: Demand,
  onDraft?: (draft: Draft) => void,
): Promise<Chunk | undefined> {
  const { projection } = plane;
  if (!projection) return library.chunk(plane, coords, demand);
  return import("./project.ts").then(({ projectorOf }) =>
    projectorOf(library).chunk(plane, projection, coords, demand, onDraft),
  );
}

/** What the chunks of a region are pasted on. `rect` is in pixels of the level; an absent chunk holds the fill value. */
interface Collector<Pixels> {
  paste(chunk: Chunk | undefined, rect: Rect): void;
  /** `drafts` may be shown for now, where nothing is pasted yet. */
  finish(isPartial: boolean, drafts: Map<Rect, Draft>): Pixels;
}

/** Gathers a region from its chunks. A chunk that fails leaves a hole, and harms no other. */
export async function gather<Pixels>(
  library: Library,
  region: Region,
  demand: Demand,
  { paste, finish }: Collector<Pixels>,
  onProgress?: (partial: Tile<Pixels>) => void,
): Promise<Tile<Pixels>> {
  const { rect: area, step } = region;
  const toTexels = scaling(1 / step[0], 1 / step[1], [-area.left / step[0], -area.top / step[1]]);
  const failures: Failure[] = [];
  let stored = false;
  let pasted = 0;
  const drafts = new Map<Rect, Draft>();
  const tick = progressTimer(() => {
    const read = [...drafts].reduce((sum, [rect, { share }]) => sum + share * product(sizeOf(rect)), pasted);
    onProgress?.({ raster: finish(true, drafts), share: read / product(sizeOf(area)), stored, failures });
  });

  await eachLimited(cellsIn(region, area), CHUNKS_AT_ONCE, async ({ coords, rect }) => {
    try {
      const chunk = await chunkOf(library, region, coords, demand, (draft) => {
        drafts.set(rect, draft);
        tick();
      });
      // Reporting before pasting means that a finished tile is never sent twice.
      if (pasted > 0) tick();
      paste(chunk, rect);
      stored ||= chunk !== undefined;
      pasted += product(sizeOf(rect));
    } catch (error) {
      demand.signal.throwIfAborted();
      failures.push({ rect: mapRect(toTexels, rect), problem: toProblem(error) });
    } finally {
      drafts.delete(rect);
    }
  });
  return { raster: finish(false, drafts), share: 1, stored, failures };
}

export function readTile(
  library: Library,
  region: Region,
  demand: Demand,
  onProgress?: (partial: Tile) => void,
): Promise<Tile> {
  const { dtype, fill } = region.level;
  const fractional = DATA_TYPES[dtype].bytes <= 2 || dtype === "float32" ? "float32" : "float64";
  const canvas = createCanvas(region.rect, region.step, region.projection?.mode === "mean" ? fractional : dtype);
  const finish = (_: boolean, drafts: Map<Rect, Draft>) =>
    canvas.toRaster([...drafts].map(([rect, { chunk }]) => [sliceOf(region, chunk(), rect), rect]));
  const paste = (chunk: Chunk | undefined, rect: Rect) =>
    canvas.paste(chunk ? sliceOf(region, chunk, rect) : uniformSlice(Number(fill)), rect);
  return gather(library, region, demand, { paste, finish }, onProgress);
}

/** The value at `plane.index`: the stored one, unless the plane is a projection. */
export async function readPixel(library: Library, plane: Plane, demand: Demand): Promise<PixelValue> {
  const { index, level } = plane;
  const coords = index.map((at, axis) => Math.floor(at / nth(level.chunks, axis)));
  const chunk = await chunkOf(library, plane, coords, demand);
  return chunk ? nth<PixelValue>(chunk.data, offsetIn(chunk, level.chunks, index)) : level.fill;
}

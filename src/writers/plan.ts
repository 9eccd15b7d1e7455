/** Decides everything about an export that can be known before a pixel is read. */

import type { Point } from "../model/geometry.ts";
import { MIB } from "../model/limits.ts";
import { nth, product } from "../model/numbers.ts";
import { arrayOf, DATA_TYPES } from "../model/pixels.ts";
import { ViewerError } from "../model/problem.ts";
import { count } from "../model/text.ts";
import { formatBytes } from "../model/units.ts";
import { type CutAxis, type Cutout, isColor } from "./cutout.ts";
import { arrangeForTiff } from "./ome-tiff/arrange.ts";
import { arrangeForZarr } from "./ome-zarr/arrange.ts";
import type { Arrangement, ExportPlan, RegionFormat, Tier } from "./writer.ts";

const ARRANGERS: Record<RegionFormat, (cutout: Cutout) => Arrangement> = {
  "ome-tiff": arrangeForTiff,
  "ome-zarr": arrangeForZarr,
};

const MOST = { bytes: 64e9, planes: 1_000_000 };

/** Smaller tiles let more planes of a deep chunk be worked on together. */
const TILE_SIDE = { usual: 512, deep: 256 };
/** The pyramid ends with the first tier whose sides are no longer than this. */
const LAST_SIDE = 256;
/** One tile of every plane of a block, which each tier holds while it fills; and a whole block. */
const STACK_BYTES = 32 * MIB;
const BLOCK_BYTES = 64 * MIB;

function tiersOf(size: Point, side: number, alignment: number): Tier[] {
  const sideFor = (length: number) => Math.min(side, alignment * Math.ceil(length / alignment));
  const tile: Point = [sideFor(size[0]), sideFor(size[1])];
  const tier: Tier = { size, tile, grid: [Math.ceil(size[0] / tile[0]), Math.ceil(size[1] / tile[1])] };
  if (Math.max(...size) <= LAST_SIDE) return [tier];
  return [tier, ...tiersOf([Math.ceil(size[0] / 2), Math.ceil(size[1] / 2)], side, alignment)];
}

/** Halves the largest factor until their product is within a limit. */
function shrink(factors: number[], limit: number): number[] {
  const largest = Math.max(1, ...factors);
  if (product(factors) <= limit || largest === 1) return factors;
  return shrink(factors.with(factors.indexOf(largest), Math.ceil(largest / 2)), limit);
}

/** A block is as large as a chunk of the source, memory allowing, so that no chunk has to be fetched twice. */
function tilingOf({ level, across, down }: Cutout, { samples, alignment }: Arrangement, stacked: CutAxis[]) {
  const pixelBytes = new (arrayOf(level.dtype))(1).byteLength * (samples?.size ?? 1);
  const reach = ({ position, size }: CutAxis) => Math.min(size, nth(level.chunks, position));
  const isDeep = product(stacked.map(reach)) * pixelBytes * TILE_SIDE.usual ** 2 > STACK_BYTES;
  const tiers = tiersOf([across.size, down.size], isDeep ? TILE_SIDE.deep : TILE_SIDE.usual, alignment);
  const { tile } = nth(tiers, 0);
  const depths = shrink(stacked.map(reach), STACK_BYTES / (product(tile) * pixelBytes));
  const stackBytes = product(depths) * product(tile) * pixelBytes;
  const wanted = [across, down].map((axis, i) => 2 ** Math.ceil(Math.log2(Math.ceil(reach(axis) / nth(tile, i)))));
  const [columns = 1, rows = 1] = shrink(wanted, BLOCK_BYTES / stackBytes);
  const fits = (side: number) => Math.max(side, columns) * Math.max(side, rows) * stackBytes <= BLOCK_BYTES;
  const block = { depths, tiles: [columns, rows] as const, bytes: columns * rows * stackBytes };
  return { tiers, block, heldSide: [8, 4, 2].find(fits) ?? 1 };
}

/** Refuses what the format cannot hold, and what is too large. */
export function planExport(cutout: Cutout, format: RegionFormat): ExportPlan {
  const arrangement = ARRANGERS[format](cutout);
  const { outer, samples, dtype, notes } = arrangement;
  const stacked = outer.flatMap((axis) => axis.parts ?? axis);
  const tiling = tilingOf(cutout, arrangement, stacked);
  const planes = product(outer.map(({ size }) => size));
  const pixels = tiling.tiers.reduce((sum, { size }) => sum + product(size), 0);
  const bytes = planes * pixels * (samples?.size ?? 1) * DATA_TYPES[dtype].bytes;
  if (bytes > MOST.bytes || planes > MOST.planes) {
    throw new ViewerError(
      "limit",
      `This is ${formatBytes(bytes)} in ${count(planes, "plane")}; the limit of one export is ${formatBytes(MOST.bytes)} and ${count(MOST.planes, "plane")}.`,
      { advice: "Export a part, or a coarser level." },
    );
  }
  if (cutout.channelAxes.some((axis) => axis !== samples && isColor(cutout, axis)))
    notes.push("The colours of each pixel become channels.");
  if (cutout.isIndexed)
    notes.push("The image is shown in the colours of a palette. The file holds the values without it.");
  if (cutout.isTurned) notes.push("The image is shown turned or flipped. The file holds it as it is stored.");
  return { ...arrangement, ...tiling, format, cutout, stacked, planes, bytes };
}

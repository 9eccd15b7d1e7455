/** Gathers a block of one channel from its chunks, for the 3D view. */

import { rectAt } from "../../model/geometry.ts";
import { nth, product } from "../../model/numbers.ts";
import type { Chunk } from "../../model/pixels.ts";
import { toProblem } from "../../model/problem.ts";
import type { Failure, Tile } from "../../model/raster.ts";
import { type Box, extentOf, hullOf, overlapOf, type Triple, triple } from "../../model/space.ts";
import { chunksOver, onAxes, type VolumeRequest, type Voxels } from "../../model/volume.ts";
import type { Library } from "../library.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";
import { progressTimer } from "./read-tile.ts";
import { offsetIn } from "./slices.ts";
import { averagingGrid, labelGrid, type Piece } from "./voxel-grids.ts";

const CHUNKS_AT_ONCE = 16;

/** Failed chunks past this many are marked by one box around them. */
const MOST_MARKS = 256;

function* cellsOf({ from, to }: Box): Generator<Triple> {
  for (let z = from[2]; z < to[2]; z++) {
    for (let y = from[1]; y < to[1]; y++) for (let x = from[0]; x < to[0]; x++) yield [x, y, z];
  }
}

/** A per-axis list with its entries across, down and deep replaced. */
function placing(axes: Triple, at: Triple, others: number[]): number[] {
  return others.map((other, axis) => at[axes.indexOf(axis)] ?? other);
}

function pieceOf({ axes, index, level }: VolumeRequest, chunk: Chunk | undefined, { from }: Box): Piece {
  if (!chunk) return { data: Float64Array.of(Number(level.fill)), start: 0, stride: [0, 0, 0] };
  return {
    data: chunk.data,
    start: offsetIn(chunk, level.chunks, placing(axes, from, index)),
    stride: onAxes(axes, chunk.stride, 0),
  };
}

/** A chunk that fails leaves a gap, and harms no other. Reports of progress hold no voxels. */
export async function readVolume(
  library: Library,
  request: VolumeRequest,
  demand: Demand,
  onProgress: (partial: Tile) => void,
): Promise<Tile> {
  const { level, axes, index, box } = request;
  const side = onAxes(axes, level.chunks, 1);
  const cells = chunksOver(box, side);
  const otherCoords = index.map((at, axis) => Math.floor(at / nth(level.chunks, axis)));
  const grid = request.palette ? labelGrid(request, request.palette) : averagingGrid(request, level.dtype);
  const failures: Failure[] = [];
  const failed: Box[] = [];
  let [stored, done] = [false, 0];
  const tick = progressTimer(() => {
    const raster = { width: 0, height: 0, data: new Float32Array(), base: 0, gain: 1 };
    onProgress({ raster, share: done / product(extentOf(cells)), stored, failures: [] });
  });

  await eachLimited(cellsOf(cells), CHUNKS_AT_ONCE, async (cell) => {
    const whole = { from: triple((i) => cell[i] * side[i]), to: triple((i) => (cell[i] + 1) * side[i]) };
    const part = overlapOf(whole, box) ?? whole;
    try {
      const chunk = await library.chunk(request, placing(axes, cell, otherCoords), demand);
      grid.paste(pieceOf(request, chunk, part), part);
      stored ||= chunk !== undefined;
    } catch (error) {
      demand.signal.throwIfAborted();
      failures.push({ rect: rectAt([0, 0], [0, 0]), problem: toProblem(error) });
      failed.push(failed.length < MOST_MARKS ? part : hullOf(failed.pop() ?? part, part));
    }
    done++;
    tick();
  });
  const raster: Voxels = { ...grid.finish(), failed };
  return { raster, share: 1, stored, failures };
}

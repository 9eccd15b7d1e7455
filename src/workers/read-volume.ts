/** Gathers a block of one channel from its chunks, for the 3D view. */

import { rectAt } from "../model/geometry.ts";
import { nth, product } from "../model/numbers.ts";
import { type Chunk, DATA_TYPES, type DataType, isWide, type NumberArray } from "../model/pixels.ts";
import { toProblem } from "../model/problem.ts";
import type { Failure, Tile } from "../model/raster.ts";
import { type Box, extentOf, hullOf, overlapOf, type Triple, triple } from "../model/space.ts";
import { type Block, chunksOver, onAxes, type VolumeRequest, type Voxels, voxelsIn } from "../model/volume.ts";
import { narrow } from "./canvases.ts";
import { type Demand, eachLimited } from "./demand.ts";
import type { Library } from "./library.ts";
import { progressTimer } from "./read-tile.ts";
import { offsetIn } from "./slices.ts";

const CHUNKS_AT_ONCE = 16;

/** Failed chunks past this many are marked by one box around them. */
const MOST_MARKS = 256;

/** Pixel (x, y, z) of a box is `data[start + x * stride[0] + y * stride[1] + z * stride[2]]`. */
interface Piece {
  data: NumberArray;
  start: number;
  stride: Triple;
}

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
  const stored = chunk.data;
  return {
    data: isWide(stored) ? new Float64Array(stored.length).map((_, i) => Number(stored[i])) : stored,
    start: offsetIn(chunk, level.chunks, placing(axes, from, index)),
    stride: onAxes(axes, chunk.stride, 0),
  };
}

/** Averages the finite values of each voxel. Types that float32 cannot hold are narrowed once all values are known. */
function createGrid(block: Block, dtype: DataType) {
  const size = voxelsIn(block);
  const [[width, height], [stepX, stepY, stepZ]] = [size, block.step];
  const isNarrow = DATA_TYPES[dtype].bytes <= 2 || dtype === "float32";
  const means = new (isNarrow ? Float32Array : Float64Array)(product(size));
  const counts = new (product(block.step) < 256 ? Uint8Array : Uint32Array)(means.length);

  function paste({ data, start, stride: [across, down, deep] }: Piece, part: Box): void {
    const [left, top, front] = triple((side) => part.from[side] - block.box.from[side]);
    const [columns, rows, planes] = extentOf(part);
    for (let z = 0; z < planes; z++) {
      for (let y = 0; y < rows; y++) {
        let from = start + z * deep + y * down;
        const row = Math.floor((front + z) / stepZ) * height + Math.floor((top + y) / stepY);
        let to = row * width + Math.floor(left / stepX);
        for (let x = 0, end = stepX - (left % stepX); x < columns; to++, end += stepX) {
          let sum = 0;
          let count = 0;
          for (; x < end && x < columns; x++, from += across) {
            const value = data[from] ?? 0;
            if (!Number.isFinite(value)) continue;
            sum += value;
            count++;
          }
          if (count === 0) continue;
          const before = counts[to] ?? 0;
          means[to] = before === 0 && count === 1 ? sum : ((means[to] ?? 0) * before + sum) / (before + count);
          counts[to] = before + count;
        }
      }
    }
  }

  function finish(failed: Box[]): Voxels {
    const firstGap = counts.indexOf(0);
    for (let i = firstGap; i >= 0 && i < means.length; i++) if (counts[i] === 0) means[i] = Number.NaN;
    const raster =
      means instanceof Float64Array
        ? narrow(means, width)
        : { width, height: means.length / width, data: means, base: 0, gain: 1 };
    return { ...raster, size, hasGaps: firstGap >= 0, failed };
  }

  return { paste, finish };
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
  const grid = createGrid(request, level.dtype);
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
  return { raster: grid.finish(failed), share: 1, stored, failures };
}

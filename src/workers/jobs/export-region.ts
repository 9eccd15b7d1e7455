/** Reads a cutout block by block, and writes it as a file. A chunk that fails makes the whole export fail. */

import { MIB } from "../../model/limits.ts";
import { clamp, nth, product } from "../../model/numbers.ts";
import { arrayOf, type Chunk, DATA_TYPES } from "../../model/pixels.ts";
import { type Block, BlockTiles, blocksOf, chunksIn } from "../../writers/blocks.ts";
import { Extremes } from "../../writers/extremes.ts";
import { type Values, withPyramid } from "../../writers/pyramid.ts";
import type { Exported, ExportPlan } from "../../writers/writer.ts";
import type { Library } from "../library.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";

const WRITERS = {
  "ome-tiff": () => import("../../writers/ome-tiff/writer.ts"),
  "ome-zarr": () => import("../../writers/ome-zarr/writer.ts"),
};

const CHUNKS_AT_ONCE = 16;
/** Blocks are read ahead of the one that is being written. */
const AHEAD = { blocks: 16, bytes: 128 * MIB };
/** After working this long it reports, and lets other calls in, such as the one that cancels it. */
const TURN_MS = 50;

function fillOf({ cutout: { level } }: ExportPlan): Chunk {
  const data = new (arrayOf(level.dtype))(1);
  const values: Values = data;
  values[0] = level.dtype.endsWith("int64") ? BigInt(level.fill) : Number(level.fill);
  return { data, stride: level.shape.map(() => 0) };
}

/** The results of `work` in the order of the items, with this many under way. */
async function* inOrder<T, R>(items: Iterable<T>, atOnce: number, work: (item: T) => Promise<R>): AsyncGenerator<R> {
  const queue: Promise<R>[] = [];
  for (const item of items) {
    const result = work(item);
    // It is awaited in its turn, unless an earlier one has failed.
    result.catch(() => {});
    if (queue.push(result) >= atOnce) yield* queue.splice(0, 1);
  }
  yield* queue;
}

export async function exportRegion(
  library: Library,
  plan: ExportPlan,
  { signal, priority }: Demand,
  report: (partial: Exported) => void,
): Promise<Exported> {
  const { cutout } = plan;
  const ending = new AbortController();
  const demand = { signal: ending.signal, priority };
  signal.addEventListener("abort", () => ending.abort());
  const fill = fillOf(plan);
  let hasGaps = false;

  async function read(block: Block): Promise<BlockTiles> {
    const tiles = new BlockTiles(plan, block);
    await eachLimited(chunksIn(plan, block), CHUNKS_AT_ONCE, async (coords) => {
      const chunk = await library.chunk(cutout, coords, demand);
      hasGaps ||= !chunk;
      tiles.paste(coords, chunk ?? fill);
    });
    return tiles;
  }

  const writer = (await WRITERS[plan.format]()).createWriter(plan);
  const [add, extremes] = [withPyramid(plan, writer.add), new Extremes(plan)];
  const chunkBytes = product(cutout.level.chunks) * DATA_TYPES[cutout.level.dtype].bytes;
  const atOnce = clamp(Math.floor(AHEAD.bytes / Math.max(plan.block.bytes, chunkBytes)), 1, AHEAD.blocks);
  const total = plan.planes * product(nth(plan.tiers, 0).grid);
  let [done, turnStart] = [0, performance.now()];
  try {
    for await (const { tiles } of inOrder(blocksOf(plan), atOnce, read)) {
      for (const tile of tiles) {
        signal.throwIfAborted();
        extremes.note(tile);
        await add(tile.place, tile.values);
        done++;
        if (performance.now() - turnStart < TURN_MS) continue;
        report({ share: done / total, hasGaps });
        await new Promise((resolve) => setTimeout(resolve));
        turnStart = performance.now();
      }
    }
  } finally {
    ending.abort();
  }
  return { share: 1, hasGaps, file: await writer.finish(extremes.windows) };
}

/** The time that the network alone sets: the fewest requests that a scene needs, replayed without a browser. */

import { Agent, get } from "node:http";
import type { Rect } from "../src/model/geometry.ts";
import { fileSide, levelSize } from "./data/datasets.ts";
import { BLOSC_BLOCK_SIZE, bloscBlockStart, bloscPreambleSize } from "./data/encodings.ts";
import { imagePrefix, keyOf, type Place, wellPath } from "./data/keys.ts";
import type { Pool } from "./data/pool.ts";
import type { Traffic } from "./measure.ts";
import { SCREEN } from "./screen/picture.ts";
import { now } from "./time.ts";
import type { Scene } from "./workloads.ts";

export interface Floor extends Traffic {
  time: number;
}

interface Request {
  key: string;
  range?: [start: number, end: number];
}

/** What a browser allows for one host over HTTP/1.1. */
const CONNECTIONS = 6;

/** The blocks of `side` that overlap the span. */
function blocksOver(start: number, end: number, side: number): number[] {
  const first = Math.floor(start / side);
  return Array.from({ length: Math.ceil(end / side) - first }, (_, i) => first + i);
}

/** The files in view, each with the part of it that is. */
function* filesInView({ dataset, level, plane }: Scene): Generator<{ place: Place; part: Rect }> {
  const [width, height] = levelSize(dataset, level);
  const side = fileSide(dataset, level);
  const [left, top] = [Math.max(0, (width - SCREEN.width) / 2), Math.max(0, (height - SCREEN.height) / 2)];
  const [right, bottom] = [width - left, height - top];
  const slab = Math.floor(plane / dataset.chunkPlanes);
  const within = (at: number, block: number) => Math.min(side, Math.max(0, at - block * side));
  for (let well = 0; well < (dataset.plate ? dataset.plate.rows * dataset.plate.columns : 1); well++) {
    for (let channel = 0; channel < dataset.channels; channel++) {
      for (const row of blocksOver(top, bottom, side)) {
        for (const column of blocksOver(left, right, side)) {
          const across = { left: within(left, column), right: within(right, column) };
          const down = { top: within(top, row), bottom: within(bottom, row) };
          yield { place: { well, level, channel, slab, row, column }, part: { ...across, ...down } };
        }
      }
    }
  }
}

/** What locates the wanted bytes of a file, and those bytes: of a shard, a range for each row of chunks. */
function readsOf({ dataset, level, plane }: Scene, file: Buffer, part: Rect) {
  const side = fileSide(dataset, level);
  if (dataset.shard) {
    const perRow = side / dataset.chunk;
    const index = file.length - 16 * perRow ** 2 - 4;
    const columns = blocksOver(part.left, part.right, dataset.chunk);
    const startOf = (chunk: number) => (chunk < perRow ** 2 ? file.readUInt32LE(index + 16 * chunk) : index);
    const firsts = blocksOver(part.top, part.bottom, dataset.chunk).map((row) => row * perRow + Math.min(...columns));
    return {
      table: [index, file.length] satisfies Request["range"],
      ranges: firsts.map((first): Request["range"] => [startOf(first), startOf(first + columns.length)]),
    };
  }
  if (dataset.chunkPlanes === 1) return { ranges: [undefined] };
  const byteAt = (y: number) => 2 * side * ((plane % dataset.chunkPlanes) * side + y);
  const blocks = blocksOver(byteAt(part.top), byteAt(part.bottom), BLOSC_BLOCK_SIZE);
  const [start, end] = [bloscBlockStart(file, Math.min(...blocks)), bloscBlockStart(file, Math.max(...blocks) + 1)];
  return {
    table: [0, bloscPreambleSize(file)] satisfies Request["range"],
    ranges: [[start, end] satisfies Request["range"]],
  };
}

/** Each stage needs the answers to the one before. All wells are taken to be like the first. */
function chainOf(scene: Scene, pool: Pool): Request[][] {
  const { dataset, level } = scene;
  const [group, array] = dataset.shard ? ["zarr.json", "zarr.json"] : [".zattrs", ".zarray"];
  const image = imagePrefix(dataset, 0);
  const above = dataset.plate ? [group, `${wellPath(dataset.plate.columns, 0)}/${group}`] : [];
  const documents = [...above, image + group, `${image}${level}/${array}`];
  const reads = [...filesInView(scene)].map(({ place, part }) => ({
    key: keyOf(dataset, place),
    ...readsOf(scene, pool.at(place), part),
  }));
  return [
    ...documents.map((key) => [{ key }]),
    reads.flatMap(({ key, table }) => (table ? [{ key, range: table }] : [])),
    reads.flatMap(({ key, ranges }) => ranges.map((range) => ({ key, range }))),
  ];
}

/** Resolves to the size of the body. */
function download(source: string, { key, range }: Request, agent: Agent): Promise<number> {
  const headers = range ? { Range: `bytes=${range[0]}-${range[1] - 1}` } : {};
  return new Promise((resolve, reject) => {
    get(`${source}/${key}`, { agent, headers }, (response) => {
      if (response.statusCode !== (range ? 206 : 200)) reject(new Error(`${key} gave ${response.statusCode}.`));
      response.resume().on("end", () => resolve(Number(response.headers["content-length"])));
    }).on("error", reject);
  });
}

export async function measureFloor(source: string, scene: Scene, pool: Pool): Promise<Floor> {
  const chain = chainOf(scene, pool);
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const sizes: number[] = [];
  const start = now();
  for (const stage of chain) sizes.push(...(await Promise.all(stage.map((each) => download(source, each, agent)))));
  const time = now() - start;
  agent.destroy();
  return { time, requests: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

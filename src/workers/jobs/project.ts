/**
 * Projections, a column of chunks at a time. The result stands in for a chunk, so tiles, mosaics, labels, histograms
 * and the readout are made from it as from any other. NaN is left out, as by NumPy's nanmax, nanmin and nanmean.
 */

import type { Point } from "../../model/geometry.ts";
import { type Level, onPlane } from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { nth, product, range } from "../../model/numbers.ts";
import {
  arrayOf,
  type Chunk,
  DATA_TYPES,
  type DataType,
  isWide,
  type PixelArray,
  type PixelValue,
} from "../../model/pixels.ts";
import { type Plane, type Projection, planeKey } from "../../model/raster.ts";
import type { Library } from "../library.ts";
import { type Demand, eachLimited } from "../queue/demand.ts";
import { Gate } from "../queue/gate.ts";
import { SharedCache } from "../queue/shared-cache.ts";
import { type Draft, offsetIn } from "./slices.ts";

const CACHE_BYTES = 128 * MIB;
const UNDER_WAY_BYTES = 128 * MIB;
const CHUNKS_AT_ONCE = 8;
/** A sum and a count. */
const MEAN_BYTES = 12;

/** Pixel (x, y) is `data[start + x * across + y * down]`. It stands for `weight` planes. */
interface Layer {
  data: PixelArray;
  start: number;
  across: number;
  down: number;
  weight: number;
}

interface Fold {
  add(layer: Layer): void;
  result(): PixelArray;
}

function extremeFold([width, height]: Point, dtype: DataType, isMax: boolean): Fold {
  const result = new (arrayOf(dtype))(width * height);
  const best: { [at: number]: PixelValue } = result;
  let isEmpty = true;
  return {
    add({ data, start, across, down }) {
      const isFirst = isEmpty;
      for (let y = 0, to = 0; y < height; y++) {
        for (let x = 0, from = start + y * down; x < width; x++, from += across, to++) {
          const value = data[from] ?? 0;
          const before = best[to] ?? 0;
          if (isFirst || (isMax ? value > before : value < before) || Number.isNaN(before)) best[to] = value;
        }
      }
      isEmpty = false;
    },
    result: () => result,
  };
}

function meanFold([width, height]: Point): Fold {
  const [sums, counts] = [new Float64Array(width * height), new Uint32Array(width * height)];
  return {
    add({ data, start, across, down, weight }) {
      for (let y = 0, to = 0; y < height; y++) {
        for (let x = 0, from = start + y * down; x < width; x++, from += across, to++) {
          const value = Number(data[from]);
          if (Number.isNaN(value)) continue;
          sums[to] = (sums[to] ?? 0) + weight * value;
          counts[to] = (counts[to] ?? 0) + weight;
        }
      }
    },
    result: () => sums.map((sum, i) => sum / (counts[i] ?? 0)),
  };
}

/** The planes that no stored chunk holds. */
function fillLayer({ level: { dtype, fill } }: Plane, weight: number): Layer {
  const data = new (arrayOf(dtype))(1);
  if (isWide(data)) data[0] = BigInt(fill);
  else data[0] = Number(fill);
  return { data, start: 0, across: 0, down: 0, weight };
}

/** The size of a chunk on the plane, without what lies past the level's edge. */
function sizeAt(plane: Plane, coords: number[]): Point {
  const { shape, chunks } = plane.level;
  return onPlane(
    plane,
    chunks.map((size, axis) => Math.min(size, nth(shape, axis) - size * nth(coords, axis))),
  );
}

/** The red, green or blue that a palette gives to projected values. A mean has the colour of the nearest value. */
function colored({ data, stride }: Chunk, colors: Uint8Array, sample: number): Chunk {
  const shades = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) shades[i] = colors[3 * Math.round(Number(data[i])) + sample] ?? 0;
  return { data: shades, stride: [...stride, 0] };
}

class Projector {
  readonly #library: Library;
  readonly #gate = new Gate(UNDER_WAY_BYTES);
  readonly #done = new SharedCache<Chunk | undefined>(CACHE_BYTES, (chunk) => chunk?.data.byteLength ?? 0);
  readonly #watchers = new Map<string, Set<(draft: Draft) => void>>();

  constructor(library: Library) {
    this.#library = library;
  }

  async chunk(
    plane: Plane,
    projection: Projection,
    coords: number[],
    demand: Demand,
    onDraft?: (draft: Draft) => void,
  ): Promise<Chunk | undefined> {
    const key = `${planeKey(plane)} ${onPlane(plane, coords)}`;
    const pixelBytes = projection.mode === "mean" ? MEAN_BYTES : DATA_TYPES[plane.level.dtype].bytes;
    const report = (draft: Draft) => {
      for (const watcher of this.#watchers.get(key) ?? []) watcher(draft);
    };
    if (onDraft) this.#watchers.set(key, (this.#watchers.get(key) ?? new Set()).add(onDraft));
    try {
      return await this.#done.get(key, demand, (shared) =>
        plane.level.palette
          ? this.#color(plane, plane.level.palette, projection, coords, shared, report)
          : this.#gate.run(shared, pixelBytes * product(sizeAt(plane, coords)), () =>
              this.#project(plane, projection, coords, shared, report),
            ),
      );
    } finally {
      const watchers = this.#watchers.get(key);
      if (onDraft && watchers?.delete(onDraft) && watchers.size === 0) this.#watchers.delete(key);
    }
  }

  /** The stored values are projected, since the greatest red, green and blue need not be a colour of the palette. */
  async #color(
    plane: Plane,
    { level, colors }: NonNullable<Level["palette"]>,
    projection: Projection,
    coords: number[],
    demand: Demand,
    report: (draft: Draft) => void,
  ): Promise<Chunk | undefined> {
    const stored = { ...plane, level, index: plane.index.slice(0, -1) };
    const color = (chunk: Chunk) => colored(chunk, colors, nth(plane.index, stored.index.length));
    const values = await this.chunk(stored, projection, coords.slice(0, -1), demand, ({ share, chunk }) =>
      report({ share, chunk: () => color(chunk()) }),
    );
    return values && color(values);
  }

  /** One chunk that fails fails the whole column, since a projection of the others would pass for the right one. */
  async #project(
    plane: Plane,
    { axis, mode, from, to }: Projection,
    coords: number[],
    demand: Demand,
    report: (draft: Draft) => void,
  ): Promise<Chunk | undefined> {
    const { chunks, dtype } = plane.level;
    const [size, depth] = [sizeAt(plane, coords), nth(chunks, axis)];
    const corner = plane.index.with(plane.plane[0], 0).with(plane.plane[1], 0);
    const stride = chunks.map((_, i) => (i === plane.plane[0] ? 1 : i === plane.plane[1] ? size[0] : 0));
    const first = Math.floor(from / depth);
    let fold: Fold | undefined;
    let [read, absent] = [0, 0];

    await eachLimited(range(Math.ceil(to / depth) - first), CHUNKS_AT_ONCE, async (i) => {
      const origin = (first + i) * depth;
      const [low, high] = [Math.max(from - origin, 0), Math.min(to - origin, depth)];
      const chunk = await this.#library.chunk(plane, coords.with(axis, first + i), demand);
      read += high - low;
      if (!chunk) {
        absent += high - low;
        return;
      }
      fold ??= mode === "mean" ? meanFold(size) : extremeFold(size, dtype, mode === "max");
      const { add, result } = fold;
      const [across, down] = onPlane(plane, chunk.stride);
      for (let at = low; at < high; at++) {
        const start = offsetIn(chunk, chunks, corner.with(axis, at));
        add({ data: chunk.data, start, across, down, weight: 1 });
      }
      report({ share: read / (to - from), chunk: () => ({ data: result(), stride }) });
    });
    if (absent > 0) fold?.add(fillLayer(plane, absent));
    return fold && { data: fold.result(), stride };
  }
}

const projectors = new WeakMap<Library, Projector>();

/** A library's projections are cached for as long as it lives. */
export function projectorOf(library: Library): Projector {
  const projector = projectors.get(library) ?? new Projector(library);
  projectors.set(library, projector);
  return projector;
}

/** The sub-blocks of one scene, or of one tile, as the levels of an image. */

import { type Point, type Rect, rectAt, sizeOf, union } from "../../model/geometry.ts";
import type { Index, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import type { DataType } from "../../model/pixels.ts";
import type { FileLevel } from "../file/image.ts";
import { commonType } from "../file/planes.ts";
import { rowsAtOnce } from "./block-level.ts";
import { covering, type Layer, layersOf } from "./pyramid.ts";
import { COMPRESSIONS } from "./storage.ts";
import { formatOf, type SubBlock } from "./sub-block.ts";

const CHUNK_SIDE = 1024;

export interface Dimension {
  name: string;
  start: number;
  size: number;
}

/** The extent of sub-blocks on each dimension but x and y, slowest first. */
export function dimensionsOf(blocks: SubBlock[]): Dimension[] {
  const spans = new Map<string, [number, number]>();
  for (const { start, depth } of blocks) {
    for (const [name, at] of Object.entries(start)) {
      const [low, high] = spans.get(name) ?? [at, at];
      spans.set(name, [Math.min(low, at), Math.max(high, at + (depth?.[name] ?? 1))]);
    }
  }
  return [...spans].map(([name, [low, high]]) => ({ name, start: low, size: high - low })).reverse();
}

function encodingOf(blocks: SubBlock[]): Pick<Level, "encoding" | "lossy"> {
  const codes = [...new Set(blocks.map(({ compression }) => compression))];
  const titles = new Set(codes.map((code) => COMPRESSIONS[code]?.title ?? `compression ${code}`));
  return { encoding: [...titles].join(", "), lossy: codes.map((code) => COMPRESSIONS[code]?.lossy).find(Boolean) };
}

export class Mosaic {
  /** The axes before y, x and the samples. */
  readonly outer: Dimension[];
  readonly bounds: Rect;
  readonly samples: number;
  readonly layers: Layer[];
  /** The dimensions on which every sub-block has just one position. */
  readonly #flat: Dimension[];
  /** For each layer, its sub-blocks by their position on those, in the order in which they are drawn. */
  readonly #planes: Map<string, SubBlock[]>[];

  /** Gives `undefined` if none of the sub-blocks is at full resolution. */
  static of(blocks: SubBlock[]): Mosaic | undefined {
    const layers = layersOf(blocks);
    return layers.length > 0 ? new Mosaic(layers) : undefined;
  }

  private constructor(layers: Layer[]) {
    this.layers = layers;
    const { base } = this;
    this.outer = dimensionsOf(base).filter(({ size }) => size > 1);
    this.bounds = base.map(({ rect }) => rect).reduce(union);
    this.samples = base.reduce((most, block) => Math.max(most, formatOf(block).samples), 1);
    this.#flat = this.outer.filter(({ name }) => base.every(({ depth }) => !depth?.[name]));
    this.#planes = layers.map(({ blocks }) => {
      const planes = new Map<string, SubBlock[]>();
      for (const block of blocks.toSorted((a, b) => a.tile - b.tile)) {
        const key = this.#keyOf(block.start);
        if (!planes.get(key)?.push(block)) planes.set(key, [block]);
      }
      return planes;
    });
  }

  get base(): SubBlock[] {
    return nth(this.layers, 0).blocks;
  }

  /** The type of each channel that has any pixels, by its position in the file. */
  get channelTypes(): Map<number, DataType> {
    return new Map(this.base.map((block) => [block.start.c ?? 0, formatOf(block).dtype]));
  }

  /** Where each plane is one sub-block, the pieces that it is read in serve as chunks, and nothing is copied. */
  levels(part: string): FileLevel[] {
    const dtype = commonType([...this.channelTypes.values()]);
    const [width, height] = sizeOf(this.bounds);
    const perAxis = (outer: number[], [across, down]: Point, samples: number) => [
      ...outer,
      down,
      across,
      ...(this.samples > 1 ? [samples] : []),
    ];
    const [sizes, ones] = [this.outer.map(({ size }) => size), this.outer.map(() => 1)];
    return this.layers.map(({ factor, blocks }, level) => {
      const size: Point = [Math.max(1, Math.floor(width / factor)), Math.max(1, Math.floor(height / factor))];
      const first = nth(blocks, 0);
      const isWhole = `${first.stored}` === `${size}`;
      const chunk: Point = isWhole
        ? [size[0], rowsAtOnce(first)]
        : [Math.min(CHUNK_SIDE, size[0]), Math.min(CHUNK_SIDE, size[1])];
      return {
        path: `${part}/${level}`,
        shape: perAxis(sizes, size, this.samples),
        chunks: perAxis(ones, chunk, this.samples),
        scale: perAxis(ones, [factor, factor], 1),
        dtype,
        ...encodingOf(blocks),
        storage: { part, level },
      };
    });
  }

  /** The sub-blocks that make up a chunk, from bottom to top; `undefined` if its whole plane has none. */
  blocksIn(number: number, { chunks }: Level, coords: number[]): SubBlock[] | undefined {
    const { factor } = nth(this.layers, number);
    const y = this.outer.length;
    const [width, height] = [nth(chunks, y + 1) * factor, nth(chunks, y) * factor];
    const corner: Point = [this.bounds.left + nth(coords, y + 1) * width, this.bounds.top + nth(coords, y) * height];
    const index = Object.fromEntries(this.outer.map(({ name, start }, i) => [name, start + nth(coords, i)]));
    const deep = this.outer.filter((dimension) => !this.#flat.includes(dimension));
    const meets = (block: SubBlock) =>
      deep.every(({ name, start }) => {
        const within = (index[name] ?? 0) - (block.start[name] ?? start);
        return within >= 0 && within < (block.depth?.[name] ?? 1);
      });
    const key = this.#keyOf(index);
    const levels = this.#planes.slice(0, number + 1).map((planes) => planes.get(key)?.filter(meets) ?? []);
    if (levels.every((blocks) => blocks.length === 0)) return undefined;
    return covering(rectAt(corner, [width, height]), levels.reverse(), factor);
  }

  #keyOf(index: Index): string {
    return this.#flat.map(({ name, start }) => index[name] ?? start).join();
  }
}

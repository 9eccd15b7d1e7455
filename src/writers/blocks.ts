/** The order in which a cutout is read, and the copying of its chunks into tiles. */

import { intersect, type Point, type Rect, rectAt } from "../model/geometry.ts";
import { nth, product, range } from "../model/numbers.ts";
import type { Chunk, PixelArray } from "../model/pixels.ts";
import type { CutAxis } from "./cutout.ts";
import { blankTile, type Values } from "./pyramid.ts";
import { type ExportPlan, type TilePlace, unravel } from "./writer.ts";

/** Half-open, in pixels of the level. */
type Span = readonly [from: number, to: number];

/** A box of the level: a span for each of its axes. */
export type Block = Span[];

export interface BlockTile {
  place: TilePlace;
  values: PixelArray;
}

/** Every way to take one item from each list; the last runs fastest. */
function* combinations<T>(lists: T[][]): Generator<T[]> {
  const sizes = lists.map(({ length }) => length);
  for (let i = 0; i < product(sizes); i++) yield unravel(i, sizes).map((at, list) => nth(nth(lists, list), at));
}

/** The numbers of the pieces of this length that a span touches. */
function piecesIn([from, to]: Span, length: number): number[] {
  const first = Math.floor(from / length);
  return range(Math.ceil(to / length) - first).map((i) => first + i);
}

/** Quarter by quarter, so that few tiles of the coarser tiers are unfinished at any time. */
function* inZOrder(grid: Point, side: number, [column, row]: Point): Generator<Point> {
  if (column >= grid[0] || row >= grid[1]) return;
  if (side === 1) return yield [column, row];
  const half = side / 2;
  for (const y of [row, row + half]) for (const x of [column, column + half]) yield* inZOrder(grid, half, [x, y]);
}

export function* blocksOf({ cutout, stacked, tiers, block }: ExportPlan): Generator<Block> {
  const { axes, across, down, level } = cutout;
  const part = ({ start, size }: CutAxis, from: number, length: number): Span => [
    Math.max(start, from),
    Math.min(start + size, from + length),
  ];
  // Off the plane, blocks end where the chunks of the source do.
  const stacks = stacked.map((axis, i) => {
    const { start, size, position } = axis;
    const depth = nth(block.depths, i);
    const length = depth === size ? nth(level.shape, position) : depth;
    return piecesIn([start, start + size], length).map((piece) => part(axis, piece * length, length));
  });
  const { tile, size } = nth(tiers, 0);
  const [width, height] = [block.tiles[0] * tile[0], block.tiles[1] * tile[1]];
  const grid: Point = [Math.ceil(size[0] / width), Math.ceil(size[1] / height)];
  for (const stack of combinations(stacks)) {
    for (const [column, row] of inZOrder(grid, 2 ** Math.ceil(Math.log2(Math.max(...grid))), [0, 0])) {
      const spans = axes.map(({ start, size }): Span => [start, start + size]);
      for (const [i, { position }] of stacked.entries()) spans[position] = nth(stack, i);
      spans[across.position] = part(across, across.start + column * width, width);
      spans[down.position] = part(down, down.start + row * height, height);
      yield spans;
    }
  }
}

/** The places in the chunk grid that a block touches. */
export function chunksIn({ cutout }: ExportPlan, block: Block): Iterable<number[]> {
  return combinations(block.map((span, axis) => piecesIn(span, nth(cutout.level.chunks, axis))));
}

/** The tiles of one block, while they fill. */
export class BlockTiles {
  readonly #plan: ExportPlan;
  readonly #block: Block;
  readonly #tiles = new Map<string, BlockTile>();

  constructor(plan: ExportPlan, block: Block) {
    this.#plan = plan;
    this.#block = block;
    for (const { place } of this.#parts(block))
      this.#tiles.set(JSON.stringify(place), { place, values: blankTile(plan, 0) });
  }

  get tiles(): Iterable<BlockTile> {
    return this.#tiles.values();
  }

  paste(coords: number[], { data, stride }: Chunk): void {
    const { cutout, stacked, samples, tiers } = this.#plan;
    const { across, down, level } = cutout;
    const [tileWidth] = nth(tiers, 0).tile;
    const corner = coords.map((at, axis) => at * nth(level.chunks, axis));
    const shared = this.#block.map(
      ([from, to], axis): Span => [
        Math.max(from, nth(corner, axis)),
        Math.min(to, nth(corner, axis) + nth(level.chunks, axis)),
      ],
    );
    const [firstSample, lastSample] = samples ? nth(shared, samples.position) : [0, 1];
    const perPixel = samples?.size ?? 1;
    const [stepX, stepY, stepSample] = [
      nth(stride, across.position),
      nth(stride, down.position),
      samples ? nth(stride, samples.position) : 0,
    ];
    for (const { place, positions, tile, rect } of this.#parts(shared)) {
      const values: Values | undefined = this.#tiles.get(JSON.stringify(place))?.values;
      if (!values) throw new Error("A chunk lies outside its block.");
      const index = shared
        .map(([from]) => from)
        .with(across.position, rect.left)
        .with(down.position, rect.top);
      for (const [i, { position }] of stacked.entries()) index[position] = nth(positions, i);
      const start = index.reduce((sum, at, axis) => sum + (at - nth(corner, axis)) * nth(stride, axis), 0);
      for (let sample = firstSample; sample < lastSample; sample++) {
        for (let y = rect.top; y < rect.bottom; y++) {
          let from = start + (y - rect.top) * stepY + (sample - firstSample) * stepSample;
          let to = ((y - tile.top) * tileWidth + rect.left - tile.left) * perPixel + sample;
          for (let x = rect.left; x < rect.right; x++, from += stepX, to += perPixel) {
            const value = data[from];
            if (value === undefined) throw new Error("A chunk is shorter than its shape.");
            values[to] = value;
          }
        }
      }
    }
  }

  /** Each tile that a box touches, with its `positions` on the stacked axes and the `rect` that they share. */
  *#parts(box: Block): Generator<{ place: TilePlace; positions: number[]; tile: Rect; rect: Rect }> {
    const { cutout, stacked, tiers } = this.#plan;
    const { across, down } = cutout;
    const [width, height] = nth(tiers, 0).tile;
    const [[left, right], [top, bottom]] = [nth(box, across.position), nth(box, down.position)];
    for (const positions of combinations(stacked.map(({ position }) => piecesIn(nth(box, position), 1)))) {
      const plane = stacked.reduce((sum, { start, size }, i) => sum * size + nth(positions, i) - start, 0);
      for (const row of piecesIn([top - down.start, bottom - down.start], height)) {
        for (const column of piecesIn([left - across.start, right - across.start], width)) {
          const tile = rectAt([across.start + column * width, down.start + row * height], [width, height]);
          const rect = intersect(tile, { left, top, right, bottom });
          if (rect) yield { place: { tier: 0, plane, column, row }, positions, tile, rect };
        }
      }
    }
  }
}

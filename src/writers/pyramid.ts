/** Makes the coarser tiers while the tiles of the finest pass through, so that nothing is read twice. */

import type { Point } from "../model/geometry.ts";
import { nth, product } from "../model/numbers.ts";
import { arrayOf, isFloat, isWide, type PixelArray, type PixelValue } from "../model/pixels.ts";
import type { ExportPlan, Tier, TilePlace, Writer } from "./writer.ts";

/** Any array of pixels, for code that only moves values from one to another of its kind. */
export type Values = { [position: number]: PixelValue };

/** One value for four. At an odd edge, the positions that do not exist repeat those that do. */
type Reduce = (first: number, second: number, third: number, fourth: number) => PixelValue;

function reducerOf({ cutout: { isAveraged, level } }: ExportPlan, values: PixelArray): Reduce {
  if (!isAveraged) return (first) => values[first] ?? 0;
  if (isWide(values))
    return (a, b, c, d) => ((values[a] ?? 0n) + (values[b] ?? 0n) + (values[c] ?? 0n) + (values[d] ?? 0n) + 2n) >> 2n;
  const mean = (a: number, b: number, c: number, d: number) =>
    (values[a] ?? 0) / 4 + (values[b] ?? 0) / 4 + (values[c] ?? 0) / 4 + (values[d] ?? 0) / 4;
  if (!isFloat(level.dtype)) return (a, b, c, d) => Math.floor(mean(a, b, c, d) + 0.5);
  const meanOfNumbers = (positions: number[]) => {
    const numbers = positions.map((at) => values[at] ?? 0).filter((value) => !Number.isNaN(value));
    return numbers.reduce((sum, value) => sum + value, 0) / numbers.length;
  };
  return (a, b, c, d) => {
    const plain = mean(a, b, c, d);
    return Number.isNaN(plain) ? meanOfNumbers([a, b, c, d]) : plain;
  };
}

/** The width and height of a tile without its padding. */
export function filledSize({ size, tile }: Tier, { column, row }: TilePlace): Point {
  return [Math.min(tile[0], size[0] - column * tile[0]), Math.min(tile[1], size[1] - row * tile[1])];
}

export function blankTile({ cutout, tiers, samples }: ExportPlan, tier: number): PixelArray {
  return new (arrayOf(cutout.level.dtype))(product(nth(tiers, tier).tile) * (samples?.size ?? 1));
}

/** Shrinks a tile into its quarter of the one above it. */
function halve(plan: ExportPlan, place: TilePlace, values: PixelArray, parent: Values): void {
  const [tier, above] = [nth(plan.tiers, place.tier), nth(plan.tiers, place.tier + 1)];
  const [width, height] = filledSize(tier, place);
  const samples = plan.samples?.size ?? 1;
  const reduce = reducerOf(plan, values);
  const [left, top] = [((place.column % 2) * tier.tile[0]) / 2, ((place.row % 2) * tier.tile[1]) / 2];
  for (let y = 0; y < height; y += 2) {
    const below = y + 1 < height ? tier.tile[0] * samples : 0;
    let to = ((top + y / 2) * above.tile[0] + left) * samples;
    for (let x = 0; x < width; x += 2) {
      const beside = x + 1 < width ? samples : 0;
      const pixel = (y * tier.tile[0] + x) * samples;
      for (let at = pixel; at < pixel + samples; at++)
        parent[to++] = reduce(at, at + beside, at + below, at + beside + below);
    }
  }
}

/** How many tiles of a tier lie in the same square of `side` by `side` as this one. */
export function tilesInSquare({ grid }: Tier, { column, row }: TilePlace, side: number): number {
  return Math.min(side, grid[0] - column + (column % side)) * Math.min(side, grid[1] - row + (row % side));
}

/** Passes each tile on, and each coarser one as soon as it is whole. */
export function withPyramid(plan: ExportPlan, write: Writer["add"]): Writer["add"] {
  const filling = new Map<string, { values: PixelArray; awaited: number }>();
  return async function add(place, values) {
    await write(place, values);
    if (place.tier === plan.tiers.length - 1) return;
    const above = { ...place, tier: place.tier + 1, column: place.column >> 1, row: place.row >> 1 };
    const key = JSON.stringify(above);
    const parent = filling.get(key) ?? {
      values: blankTile(plan, above.tier),
      awaited: tilesInSquare(nth(plan.tiers, place.tier), place, 2),
    };
    filling.set(key, parent);
    halve(plan, place, values, parent.values);
    if (--parent.awaited > 0) return;
    filling.delete(key);
    await add(above, parent.values);
  };
}

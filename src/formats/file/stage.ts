import type { Point } from "../../model/geometry.ts";
import { nth } from "../../model/numbers.ts";

/** Whether most fields adjoin the one before, and none repeats it. */
export function areTiles(places: Point[], [width, height]: Point): boolean {
  const moves = places.slice(1).map(([x, y], i) => {
    const [lastX, lastY] = nth(places, i);
    return Math.max(Math.abs(x - lastX) / width, Math.abs(y - lastY) / height);
  });
  return moves.every((move) => move > 0.25) && moves.filter((move) => move < 1.05).length > 0.6 * moves.length;
}

/** Numbers positions from 0, and gives those within half a tile of each other the same number. */
function ranksOf(positions: number[], side: number): number[] {
  const ranks = new Map<number, number>();
  let [rank, start] = [-1, -Infinity];
  for (const position of positions.toSorted((a, b) => a - b)) {
    if (position - start > side / 2) [rank, start] = [rank + 1, position];
    ranks.set(position, rank);
  }
  return positions.map((position) => ranks.get(position) ?? 0);
}

/** The row and column of each tile, in a grid that keeps its neighbours beside it. */
export function cellsOf(corners: Point[], [width, height]: Point): [row: number, column: number][] {
  const columns = ranksOf(
    corners.map(([x]) => x),
    width,
  );
  return ranksOf(
    corners.map(([, y]) => y),
    height,
  ).map((row, tile) => [row, nth(columns, tile)]);
}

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

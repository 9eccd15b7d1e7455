import { type Affine, intersect, invert, mapRect, rectAt, stretchOf } from "../../model/geometry.ts";
import { MOSAIC_SIDE } from "../../model/mosaic.ts";

const WHOLE = rectAt([0, 0], [MOSAIC_SIDE, MOSAIC_SIDE]);

/** Writes texel `to` of the mosaic from four texels of a piece. They are the same one unless the piece is shrunk. */
export type Put = (to: number, first: number, second: number, third: number, fourth: number) => void;

/** Calls `put` for each texel of the mosaic whose centre lies on the piece. */
export function resample({ width, height }: { width: number; height: number }, toMosaic: Affine, put: Put): void {
  const area = intersect(WHOLE, mapRect(toMosaic, rectAt([0, 0], [width, height])));
  if (!area) return;
  const [a, b, c, d, e, f] = invert(toMosaic);
  const [reachX = 0, reachY = 0] = stretchOf(toMosaic).map((stretch) => (stretch < 1 ? 0.25 / stretch : 0));
  for (let y = Math.floor(area.top); y < area.bottom; y++) {
    for (let x = Math.floor(area.left); x < area.right; x++) {
      const u = a * (x + 0.5) + c * (y + 0.5) + e;
      const v = b * (x + 0.5) + d * (y + 0.5) + f;
      if (u < 0 || v < 0 || u >= width || v >= height) continue;
      const left = Math.max(0, u - reachX) | 0;
      const right = Math.min(width - 1, u + reachX) | 0;
      const top = (Math.max(0, v - reachY) | 0) * width;
      const bottom = (Math.min(height - 1, v + reachY) | 0) * width;
      put(y * MOSAIC_SIDE + x, top + left, top + right, bottom + left, bottom + right);
    }
  }
}

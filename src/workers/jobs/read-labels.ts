import { type Rect, sizeOf } from "../../model/geometry.ts";
import { onPlane } from "../../model/image.ts";
import { bitsOf, colorOf, type LabelRegion, wordOf } from "../../model/labels.ts";
import type { Chunk, PixelValue } from "../../model/pixels.ts";
import type { Painting, Tile } from "../../model/raster.ts";
import type { Library } from "../library.ts";
import type { Demand } from "../queue/demand.ts";
import { gather } from "./read-tile.ts";
import { startOf } from "./slices.ts";

/** Paints a region of a label image. Ids are never averaged: a texel takes the pixel in the middle of its block. */
export function readLabels(
  library: Library,
  { region, palette, salt }: LabelRegion,
  demand: Demand,
  onProgress?: (partial: Tile<Painting>) => void,
): Promise<Tile<Painting>> {
  const { rect: area, step, level } = region;
  const [width, height] = [Math.ceil(sizeOf(area)[0] / step[0]), Math.ceil(sizeOf(area)[1] / step[1])];
  const words = new Uint32Array(2 * width * height);
  const painted = new Map<PixelValue, [word: number, color: number]>();
  const paintOf = (id: PixelValue) => {
    const bits = bitsOf(id);
    const paint = painted.get(id) ?? [wordOf(bits, salt), colorOf(bits, palette)];
    painted.set(id, paint);
    return paint;
  };

  function paste(chunk: Chunk | undefined, rect: Rect): void {
    const start = chunk ? startOf(region, chunk, rect) : 0;
    const [across, down] = chunk ? onPlane(region, chunk.stride) : [0, 0];
    let [last, paint] = [level.fill, paintOf(level.fill)];
    for (let row = Math.floor((rect.top - area.top) / step[1]); area.top + row * step[1] < rect.bottom; row++) {
      const y = Math.min(area.bottom - 1, area.top + row * step[1] + (step[1] >> 1));
      if (y < rect.top || y >= rect.bottom) continue;
      for (
        let column = Math.floor((rect.left - area.left) / step[0]);
        area.left + column * step[0] < rect.right;
        column++
      ) {
        const x = Math.min(area.right - 1, area.left + column * step[0] + (step[0] >> 1));
        if (x < rect.left || x >= rect.right) continue;
        const id = chunk?.data[start + (x - rect.left) * across + (y - rect.top) * down] ?? level.fill;
        if (id !== last) [last, paint] = [id, paintOf(id)];
        words[2 * (row * width + column)] = paint[0];
        words[2 * (row * width + column) + 1] = paint[1];
      }
    }
  }
  const finish = (isPartial: boolean) => ({ width, height, words: isPartial ? words.slice() : words });
  return gather(library, region, demand, { paste, finish }, onProgress);
}

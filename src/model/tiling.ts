/** How a level is divided into tiles: small chunks are merged, large ones are cut, and no tile splits a small one. */

import type { Rect } from "./geometry.ts";

/** The side of a tile in texels. Chunks between these sizes are tiles as they are. */
const SMALLEST = 256;
const LARGEST = 1024;

/** The division of one axis. A block is a whole number of chunks, and is cut into `cuts` tiles of `span` pixels. */
export interface Ruling {
  length: number;
  block: number;
  cuts: number;
  span: number;
}

/** `step` pixels of the level make one texel. */
export function rule(length: number, chunk: number, step: number): Ruling {
  const size = Math.min(chunk, length);
  const block = size * Math.ceil((SMALLEST * step) / size);
  const span = Math.ceil(block / Math.ceil(block / (LARGEST * step)) / step) * step;
  return { length, block, cuts: Math.ceil(block / span), span };
}

/** The start and end of each tile that meets [from, to). */
export function spansIn({ length, block, cuts, span }: Ruling, from: number, to: number): [number, number][] {
  const spans: [number, number][] = [];
  const end = Math.min(to, length);
  for (let origin = Math.floor(Math.max(0, from) / block) * block; origin < end; origin += block) {
    for (let cut = Math.max(0, Math.floor((from - origin) / span)); cut < cuts; cut++) {
      const start = origin + cut * span;
      if (start >= end) break;
      const stop = Math.min(start + span, origin + block, length);
      if (stop > from) spans.push([start, stop]);
    }
  }
  return spans;
}

export function tilesIn(across: Ruling, down: Ruling, area: Rect): Rect[] {
  const columns = spansIn(across, area.left, area.right);
  return spansIn(down, area.top, area.bottom).flatMap(([top, bottom]) =>
    columns.map(([left, right]) => ({ left, top, right, bottom })),
  );
}

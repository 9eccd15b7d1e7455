/** Sorts sub-blocks into levels. A file does not number them: each has only the size it covers and the size it has. */

import { centerOf, intersect, type Rect, sizeOf } from "../../model/geometry.ts";
import type { SubBlock } from "./sub-block.ts";

export interface Layer {
  /** Full-resolution pixels to one of its own. */
  factor: number;
  blocks: SubBlock[];
}

/** Factors this close are those of one level. */
const TOLERANCE = 1.05;
/** ZEN shrinks each level by one of these. */
const STEPS = [2, 3];

/** Along the longer side, where rounding matters least. */
function measure({ rect, stored }: SubBlock): { covered: number; stored: number } {
  const axis = stored[0] >= stored[1] ? 0 : 1;
  return { covered: sizeOf(rect)[axis], stored: stored[axis] };
}

function isReduced({ rect, stored }: SubBlock): boolean {
  const [width, height] = sizeOf(rect);
  return stored[0] < width || stored[1] < height;
}

function planeOf({ start }: SubBlock): string {
  return Object.values(start).join();
}

/** From fine to coarse; empty if nothing is at full resolution. */
export function layersOf(blocks: SubBlock[]): Layer[] {
  const whole = new Set(blocks.filter((block) => !isReduced(block)).map(planeOf));
  // A detector may sample more coarsely than its neighbours. That is no pyramid, since there is nothing finer.
  const isBase = (block: SubBlock) => !isReduced(block) || (!block.isPyramid && !whole.has(planeOf(block)));
  const base: Layer = { factor: 1, blocks: blocks.filter(isBase) };
  const layers: Layer[] = [];
  // Large sub-blocks tell their factor best, so they found the levels, and slivers join them.
  const reduced = blocks.filter((block) => !isBase(block)).sort((a, b) => measure(b).stored - measure(a).stored);
  for (const block of reduced) {
    const { covered, stored } = measure(block);
    const ratio = covered / stored;
    const distance = (factor: number) => Math.max(factor / ratio, ratio / factor);
    const explains = (factor: number) => factor > 1 && Math.abs(covered / factor - stored) <= 1;
    const [known] = layers
      .filter(({ factor }) => explains(factor) || distance(factor) < TOLERANCE)
      .sort((a, b) => distance(a.factor) - distance(b.factor));
    if (known) known.blocks.push(block);
    else if (ratio > TOLERANCE) {
      const powers = STEPS.map((step) => step ** Math.round(Math.log(ratio) / Math.log(step)));
      const likely = [...powers.sort((a, b) => distance(a) - distance(b)), Math.round(ratio)];
      layers.push({ factor: likely.find(explains) ?? ratio, blocks: [block] });
    }
  }
  return base.blocks.length > 0 ? [base, ...layers.sort((a, b) => a.factor - b.factor)] : [];
}

/**
 * The sub-blocks that show an area, from bottom to top, given those of each level from the wanted one to the finest.
 * A level may leave out what is small or lies apart, and that is taken from a finer one. `slack` allows for rounding.
 */
export function covering(area: Rect, levels: SubBlock[][], slack: number): SubBlock[] {
  let chosen: SubBlock[] = [];
  for (const blocks of levels) {
    const more = blocks.filter(({ rect }) => {
      const part = intersect(rect, area);
      if (!part) return false;
      const [x, y] = centerOf(part);
      return !chosen.some(
        ({ rect: { left, top, right, bottom } }) => Math.max(left - x, x - right, top - y, y - bottom) <= slack,
      );
    });
    chosen = [...more, ...chosen];
  }
  return chosen;
}

import type { Cell } from "../culture/cell.ts";
import { Outline } from "../culture/outline.ts";
import { drawSpecimen, type Stain } from "../culture/specimen.ts";
import type { Point } from "../geometry.ts";
import type { Raster } from "../raster.ts";
import type { Fate } from "./treatments.ts";

/** A rectangle of a raster. Its corner is given in pixels of the whole population. */
export interface Patch extends Point {
  width: number;
  height: number;
  values: Float32Array;
}

/** One cell by itself. */
export type Sprite = Record<Stain | "nuclei", Patch>;

/** Draws each cell of a population at most once for each fate, however many wells show it. */
export class Sprites {
  readonly #drawn = new Map<string, Sprite>();
  readonly #population: Cell[];
  readonly #pixelSize: number;

  constructor(population: Cell[], pixelSize: number) {
    this.#population = population;
    this.#pixelSize = pixelSize;
  }

  get(cell: Cell, fate: Fate): Sprite {
    const key = `${cell.label} ${fate.name}`;
    const sprite = this.#drawn.get(key) ?? this.#draw(fate.change(cell));
    this.#drawn.set(key, sprite);
    return sprite;
  }

  #draw(cell: Cell): Sprite {
    const pixelSize = this.#pixelSize;
    const others = this.#population.filter(({ label }) => label !== cell.label);
    const reach = 2 + (cell.mitosis === undefined ? new Outline(cell, others).extent : cell.radius);
    const corner = {
      x: Math.floor((cell.centre.x - reach) / pixelSize),
      y: Math.floor((cell.centre.y - reach) / pixelSize),
    };
    const shift = (each: Cell) => ({
      ...each,
      centre: { x: each.centre.x - corner.x * pixelSize, y: each.centre.y - corner.y * pixelSize },
    });
    const size = Math.ceil((2 * reach) / pixelSize) + 1;
    const frame = { width: size, height: size, pixelSize };
    const { stains, nuclei } = drawSpecimen([shift(cell)], frame, others.map(shift));
    return {
      dna: trim(stains.dna, corner),
      tubulin: trim(stains.tubulin, corner),
      mitochondria: trim(stains.mitochondria, corner),
      nuclei: trim(nuclei, corner),
    };
  }
}

/** The least rectangle that holds all that is drawn. */
function trim({ frame, values }: Raster, corner: Point): Patch {
  let [left, right, top, bottom] = [frame.width, 0, frame.height, 0];
  for (let y = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++) {
      if (values[y * frame.width + x] === 0) continue;
      left = Math.min(left, x);
      right = Math.max(right, x + 1);
      top = Math.min(top, y);
      bottom = y + 1;
    }
  }
  const [width, height] = [Math.max(right - left, 0), Math.max(bottom - top, 0)];
  const patch = { x: corner.x + left, y: corner.y + top, width, height, values: new Float32Array(width * height) };
  for (let y = 0; y < height; y++) {
    const start = (top + y) * frame.width + left;
    patch.values.set(values.subarray(start, start + width), y * width);
  }
  return patch;
}

/** A square of the population, in pixels, seen in one of the eight ways that it can be turned and mirrored. */
export interface Window extends Point {
  flipX: boolean;
  flipY: boolean;
  transpose: boolean;
}

/** Adds what shows of a patch to a raster of the window's size. With no gain it covers what is there, as labels must. */
export function stamp(target: Raster, window: Window, patch: Patch, gain?: number): void {
  const size = target.frame.width;
  const { width, height, values } = patch;
  const [left, top] = [patch.x - window.x, patch.y - window.y];
  const [across, down] = window.transpose ? [size, 1] : [1, size];
  const step = window.flipX ? -across : across;
  const [first, end] = [Math.max(left, 0), Math.min(left + width, size)];
  const sum = target.values;
  for (let y = Math.max(top, 0); y < Math.min(top + height, size); y++) {
    let to = (window.flipY ? size - 1 - y : y) * down + (window.flipX ? size - 1 - first : first) * across;
    const start = (y - top) * width - left;
    for (let from = start + first; from < start + end; from++, to += step) {
      const value = values[from] ?? 0;
      if (value > 0) sum[to] = gain === undefined ? value : (sum[to] ?? 0) + gain * value;
    }
  }
}

/** The part of a chunk that lies in a plane. */

import { intersect, type Point, type Rect, rectAt } from "../../model/geometry.ts";
import { onPlane } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Chunk, isWide, type NumberArray } from "../../model/pixels.ts";
import type { Plane } from "../../model/raster.ts";

/** A projection of as much of a column of chunks as has arrived. */
export interface Draft {
  share: number;
  chunk(): Chunk;
}

/** A chunk of a plane: its place in the chunk grid, and the pixels of interest in it. */
export interface Cell {
  coords: number[];
  rect: Rect;
}

export function cellAt(plane: Plane, [column, row]: Point, within: Rect): Cell | undefined {
  const [across, down] = plane.plane;
  const [width, height] = onPlane(plane, plane.level.chunks);
  const rect = intersect(within, rectAt([column * width, row * height], [width, height]));
  const coords = plane.index.map((at, axis) =>
    axis === across ? column : axis === down ? row : Math.floor(at / nth(plane.level.chunks, axis)),
  );
  return rect && { coords, rect };
}

export function* cellsIn(plane: Plane, rect: Rect): Generator<Cell> {
  const [width, height] = onPlane(plane, plane.level.chunks);
  for (let row = Math.floor(rect.top / height); row * height < rect.bottom; row++) {
    for (let column = Math.floor(rect.left / width); column * width < rect.right; column++) {
      const cell = cellAt(plane, [column, row], rect);
      if (cell) yield cell;
    }
  }
}

/** Where a pixel of the level lies in the data of the chunk that holds it. */
export function offsetIn(chunk: Chunk, chunkShape: number[], index: number[]): number {
  return index.reduce((offset, at, axis) => offset + (at % nth(chunkShape, axis)) * nth(chunk.stride, axis), 0);
}

/** Where the top left pixel of a rectangle of the plane lies in the data of the chunk that holds it. */
export function startOf(plane: Plane, chunk: Chunk, rect: Rect): number {
  return offsetIn(
    chunk,
    plane.level.chunks,
    plane.index.with(plane.plane[0], rect.left).with(plane.plane[1], rect.top),
  );
}

/** Pixel (x, y) of the rectangle is `data[start + x * across + y * down]`. */
export interface Slice {
  data: NumberArray;
  start: number;
  across: number;
  down: number;
}

/** A view into the chunk, not a copy; only 64-bit integers are converted. */
export function sliceOf(plane: Plane, chunk: Chunk, rect: Rect): Slice {
  const start = startOf(plane, chunk, rect);
  const [across, down] = onPlane(plane, chunk.stride);
  if (!isWide(chunk.data)) return { data: chunk.data, start, across, down };
  const [width, height] = [rect.right - rect.left, rect.bottom - rect.top];
  const data = new Float64Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data[y * width + x] = Number(chunk.data[start + x * across + y * down]);
  }
  return { data, start: 0, across: 1, down: width };
}

/** Stands in for a chunk that is not stored. */
export function uniformSlice(value: number): Slice {
  return { data: Float64Array.of(value), start: 0, across: 0, down: 0 };
}

/** How one group places its members, in its own coordinates. */

import {
  type Affine,
  centerOf,
  mapRect,
  type Point,
  type Rect,
  rectAt,
  scaling,
  sizeOf,
  union,
} from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";
import type { Entry } from "../scene/entry.ts";

/** A member, with either the cell that it is fitted into or its own fixed transform. */
export type Slot = { entry: Entry; cell: Rect } | { entry: Entry; transform: Affine };

export interface Grid {
  /** The size of a cell, and the step from one to the next. */
  cell: Point;
  pitch: Point;
  rows: number;
  columns: number;
  /** Whether what is smaller than its cell is enlarged. Wells are not, so that they share one scale. */
  enlarge: boolean;
}

export interface Arranged {
  slots: Slot[];
  /** Around the members shown; absent while none has a known size. */
  bounds: Rect | undefined;
  grid?: Grid;
}

export function cellRect({ cell, pitch }: Grid, row: number, column: number): Rect {
  return rectAt([column * pitch[0], row * pitch[1]], cell);
}

/** Centres content in a cell. */
export function fitInto(content: Rect, cell: Rect, largestScale: number): Affine {
  const [[width, height], [cellWidth, cellHeight]] = [sizeOf(content), sizeOf(cell)];
  const scale = Math.min(largestScale, cellWidth / width, cellHeight / height);
  const [from, to] = [centerOf(content), centerOf(cell)];
  return scaling(scale, scale, [to[0] - scale * from[0], to[1] - scale * from[1]]);
}

/** Part `position` of a cell that `count` members share. */
function shareOf(cell: Rect, position: number, count: number): Rect {
  if (count === 1) return cell;
  const columns = Math.ceil(Math.sqrt(count));
  const [width, height] = [sizeOf(cell)[0] / columns, sizeOf(cell)[1] / Math.ceil(count / columns)];
  const corner: Point = [cell.left + (position % columns) * width, cell.top + Math.floor(position / columns) * height];
  return rectAt([corner[0] + 0.01 * width, corner[1] + 0.01 * height], [0.98 * width, 0.98 * height]);
}

export interface GridStyle {
  cell: Point;
  /** As a share of the cell's longer side. */
  gap: Point;
  enlarge: boolean;
  /** Members flow into this many columns. Without it they keep their own cells, and any without one follow below. */
  columns?: number;
}

export function arrangeInGrid(members: Entry[], { cell, gap, enlarge, columns }: GridStyle): Arranged {
  const side = Math.max(...cell);
  const grid: Grid = { cell, pitch: [cell[0] + gap[0] * side, cell[1] + gap[1] * side], rows: 0, columns: 0, enlarge };
  const ownCell = (entry: Entry) => (columns === undefined ? entry.member.cell : undefined);
  const sharers = new Map<string, Map<Entry, number>>();
  for (const entry of members) {
    const own = ownCell(entry);
    if (!own) continue;
    const together = sharers.get(`${own}`) ?? new Map<Entry, number>();
    sharers.set(`${own}`, together.set(entry, together.size));
    grid.rows = Math.max(grid.rows, own[0] + 1);
    grid.columns = Math.max(grid.columns, own[1] + 1);
  }
  const [firstFreeRow, width] = [grid.rows, columns ?? Math.max(1, grid.columns)];
  let flowed = 0;
  let bounds: Rect | undefined;
  const slots = members.map((entry) => {
    const own = ownCell(entry);
    const [row, column] = own ?? [firstFreeRow + Math.floor(flowed / width), flowed++ % width];
    const together = own && sharers.get(`${own}`);
    const whole = cellRect(grid, row, column);
    grid.rows = Math.max(grid.rows, row + 1);
    grid.columns = Math.max(grid.columns, column + 1);
    bounds = bounds ? union(bounds, whole) : whole;
    return { entry, cell: together ? shareOf(whole, together.get(entry) ?? 0, together.size) : whole };
  });
  return { slots, bounds, grid };
}

export function arrangeInSpace(members: { entry: Entry; transform: Affine; bounds: Rect | undefined }[]): Arranged {
  const rects = members.flatMap(({ transform, bounds }) => (bounds ? [mapRect(transform, bounds)] : []));
  return { slots: members, bounds: rects.length > 0 ? rects.reduce(union) : undefined };
}

/** Gives members that have no place in space a row of cells beneath those that have. */
export function withUnplacedBeside(
  { slots, bounds }: Arranged,
  isUnplaced: (entry: Entry) => boolean,
  cell: Point,
): Arranged {
  let [around, count] = [bounds, 0];
  const placed = slots.map((slot): Slot => {
    if (!isUnplaced(slot.entry)) return slot;
    const rect = rectAt(
      [(bounds?.left ?? 0) + 1.02 * cell[0] * count++, bounds ? bounds.bottom + 0.02 * cell[1] : 0],
      cell,
    );
    around = around ? union(around, rect) : rect;
    return { entry: slot.entry, cell: rect };
  });
  return { slots: placed, bounds: around };
}

/** Whether fields have stage positions of their own. Repeats of one position, even slightly off, would hide each other. */
export function areApart(fields: Rect[]): boolean {
  return fields.every((field, i) => {
    const [[x, y], [width, height]] = [[field.left, field.top], sizeOf(field)];
    return fields.every(
      (other, j) => j <= i || Math.abs(other.left - x) > width / 10 || Math.abs(other.top - y) > height / 10,
    );
  });
}

/** A gallery's cell follows its first member, within proportions that suit most others. */
export function galleryCell([width, height]: Point): Point {
  const aspect = clamp(width / height, 3 / 4, 3 / 2);
  return width / height > aspect ? [width, width / aspect] : [height * aspect, height];
}

/** The column count that makes a gallery about as wide as a screen. It ignores the real one, so links hold. */
export function galleryColumns(count: number, [width, height]: Point): number {
  const columns = clamp(Math.round(Math.sqrt((count * 1.5 * height) / width)), 1, Math.max(1, count));
  return count <= 3 ? Math.max(1, count) : Math.ceil(count / Math.ceil(count / columns));
}

/** What is written around the members of grids: cells, headings and captions, in CSS pixels. */

import {
  type Affine,
  chain,
  intersect,
  invert,
  mapRect,
  type Point,
  type Rect,
  rectAt,
  sizeOf,
} from "../../model/geometry.ts";
import { clamp, range } from "../../model/numbers.ts";
import { cellRect, type Grid, type Slot } from "../../view/layout/arrange.ts";
import type { Layout } from "../../view/layout/layout.ts";
import type { Entry } from "../../view/scene/entry.ts";

export interface Text {
  key: string;
  text: string;
  at: Point;
  /** For a caption, the width that it may take. */
  width?: number;
}

export interface GridMarks {
  /** The cells of members, and those of a plate that have none. */
  cells: { entry: Entry; rect: Rect }[];
  vacant: Rect[];
  headings: Text[];
  captions: Text[];
}

/** Widths in CSS pixels from which a cell is outlined, looked into, and named. */
const FROM = { outline: 7, inside: 150, caption: 90 };
/** A heading's room along its line, and its distance from the grid or the edge of the canvas. */
const HEADING = { spacing: 20, inset: 14 };

/** The positions along one axis whose cells meet the canvas. */
function inView(count: number, origin: number, pitch: number, length: number): number[] {
  const [first, last] = [
    Math.max(0, Math.floor(-origin / pitch)),
    Math.min(count - 1, Math.floor((length - origin) / pitch)),
  ];
  return range(Math.max(0, last - first + 1)).map((i) => first + i);
}

/** Headings lie along the grid's edges, and stay at the canvas's when those are out of view. */
function markTable(
  marks: GridMarks,
  { key, group }: Entry,
  grid: Grid,
  toScreen: Affine,
  canvas: Point,
  slots: Slot[],
): void {
  const { rows = [], columns = [], kind } = group ?? {};
  const first = mapRect(toScreen, cellRect(grid, 0, 0));
  const [size, pitch] = [sizeOf(first), [grid.pitch[0] * toScreen[0], grid.pitch[1] * toScreen[3]] as Point];
  if (pitch[0] < 2) return;
  const [shownColumns, shownRows] = [
    inView(columns.length, first.left, pitch[0], canvas[0]),
    inView(rows.length, first.top, pitch[1], canvas[1]),
  ];
  if (shownColumns.length === 0 || shownRows.length === 0) return;
  for (const [axis, names, shown, origin] of [
    [0, columns, shownColumns, first.left],
    [1, rows, shownRows, first.top],
  ] as const) {
    const every = Math.ceil((axis === 0 ? HEADING.spacing : 0.7 * HEADING.spacing) / pitch[axis]);
    const edge = Math.max(HEADING.inset, (axis === 0 ? first.top : first.left) - HEADING.inset);
    for (const i of shown.filter((position) => position % every === 0)) {
      const [from, to] = [
        Math.max(origin + i * pitch[axis], 2 * HEADING.inset),
        Math.min(origin + i * pitch[axis] + size[axis], canvas[axis]),
      ];
      const along = clamp((from + to) / 2, 0, canvas[axis]);
      if (to - from > Math.min(0.6 * size[axis], 40))
        marks.headings.push({
          key: `${key} ${axis} ${i}`,
          text: names[i] ?? "",
          at: axis === 0 ? [along, edge] : [edge, along],
        });
    }
  }
  if (kind !== "plate" || size[0] < FROM.outline) return;
  const numberOf = (row: number, column: number) => column * rows.length + row;
  const taken = new Set(slots.map(({ entry: { member } }) => member.cell && numberOf(...member.cell)));
  for (const row of shownRows) {
    for (const column of shownColumns) {
      if (!taken.has(numberOf(row, column))) marks.vacant.push(mapRect(toScreen, cellRect(grid, row, column)));
    }
  }
}

export function gridMarks(layout: Layout, toScreen: Affine, canvas: Point): GridMarks {
  const marks: GridMarks = { cells: [], vacant: [], headings: [], captions: [] };
  const screen = rectAt([0, 0], canvas);
  const keepsCells = layout.options.columns === undefined && layout.options.sort === undefined;
  layout.walk(mapRect(invert(toScreen), screen), ({ entry, rect, transform }) => {
    const { parent, group } = entry;
    const onScreen = rect && mapRect(toScreen, rect);
    const width = onScreen ? sizeOf(onScreen)[0] : 0;
    const isCell = parent && layout.arrangementOf(parent) === "grid";
    if (isCell && onScreen && width >= FROM.outline && intersect(onScreen, screen)) {
      const kind = parent.group?.kind;
      if (kind !== "well") marks.cells.push({ entry, rect: onScreen });
      if (kind === "collection" && width >= FROM.caption) {
        marks.captions.push({ key: entry.key, text: entry.name, at: [onScreen.left, onScreen.bottom], width });
      }
    }
    if (!group || !transform || (isCell && width < FROM.inside)) return false;
    const { grid, slots } = layout.arranged(entry);
    if (grid && group.rows && (group.kind === "plate" || keepsCells)) {
      markTable(marks, entry, grid, chain(transform, toScreen), canvas, slots);
    }
    return !grid || grid.cell[0] * transform[0] * toScreen[0] >= FROM.outline;
  });
  return marks;
}

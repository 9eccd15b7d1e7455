/** Whether, and how, the slices of an image can be drawn flat in another coordinate system. */

import type { Affine } from "../../../model/geometry.ts";
import { nth, range } from "../../../model/numbers.ts";
import { conversion } from "../../../model/units.ts";
import { choosePlane, completeAxes } from "../../axes.ts";
import { type Fold, foldLevels, type Geometry } from "../geometry.ts";
import { type OmeAxis, orientationAlong } from "../ome-axes.ts";
import type { Obstacle } from "./mapping.ts";
import { entryOf, type Matrix } from "./matrix.ts";

type Plane = Geometry["plane"];

/** The rows of the matrix are the axes of the display, and its columns those of the arrays. */
interface Sight {
  own: Geometry;
  matrix: Matrix;
  display: OmeAxis[];
  /** The rows that run across and down the screen. */
  screen: Plane;
}

export interface Sliced {
  geometry: Geometry;
  /** What became of the coordinates along each axis of the arrays. */
  folds: Fold[];
}

/** How far a row moves for one pixel along a column. */
function stepOf({ own, matrix }: Sight, row: number, column: number): number {
  return entryOf(matrix, row, column) * nth(nth(own.levels, 0).scale, column);
}

/** How far a row moves from one end of the image to the other along some columns. */
function travelOf(sight: Sight, row: number, columns: readonly number[]): number {
  const { shape } = nth(sight.own.levels, 0);
  return columns.reduce((sum, column) => sum + Math.abs(stepOf(sight, row, column)) * (nth(shape, column) - 1), 0);
}

function besides(plane: Plane, rank: number): number[] {
  return range(rank).filter((axis) => !plane.includes(axis));
}

/** The pairs of columns that span the screen, each with the one that runs more nearly across first. */
function spanningPlanes(sight: Sight): Plane[] {
  const { own, screen } = sight;
  const columns = [...own.plane, ...besides(own.plane, own.axes.length).reverse()];
  return columns.flatMap((first, i) =>
    columns.slice(i + 1).flatMap((second): Plane[] => {
      const straight = stepOf(sight, screen[0], first) * stepOf(sight, screen[1], second);
      const crossed = stepOf(sight, screen[0], second) * stepOf(sight, screen[1], first);
      const spans = Math.abs(straight - crossed) > 1e-9 * (Math.abs(straight) + Math.abs(crossed));
      return !spans ? [] : [Math.abs(crossed) > Math.abs(straight) * (1 + 1e-9) ? [second, first] : [first, second]];
    }),
  );
}

/** A departure from the plane of under half a pixel, or half a slice, over the whole image does not count. */
function objectionTo(sight: Sight, plane: Plane): string | undefined {
  const { own, screen, display } = sight;
  const free = besides(plane, own.axes.length);
  const largestStep = (row: number, columns: readonly number[]) =>
    Math.max(0, ...columns.map((column) => Math.abs(stepOf(sight, row, column))));
  const leavesPlane = (row: number) =>
    travelOf(sight, row, plane) > (largestStep(row, free) || largestStep(screen[0], plane)) / 2;
  if (besides(screen, display.length).some(leavesPlane)) return "its slices are tilted out of the plane there";
  if (screen.some((row) => travelOf(sight, row, free) > largestStep(row, plane) / 2)) {
    return "each of its slices is shifted by a different amount there";
  }
  return undefined;
}

/** The row that a column alone decides, and that is the only one that it decides. */
function partnerOf(sight: Sight, column: number): number | undefined {
  const { own, display } = sight;
  const size = (row: number, axis: number) => Math.abs(stepOf(sight, row, axis));
  const decides = (row: number, axis: number) =>
    size(row, axis) > 1e-3 * Math.max(...range(own.axes.length).map((other) => size(row, other)));
  const [row, second] = range(display.length).filter((each) => decides(each, column));
  if (row === undefined || second !== undefined) return undefined;
  return range(own.axes.length).some((other) => other !== column && decides(row, other)) ? undefined : row;
}

/** A unit that the display does not give is kept only where lengths are. */
function unitIn({ unit }: OmeAxis, own: OmeAxis, factor: number): string | undefined {
  return unit ?? (Math.abs(Math.abs(factor) - 1) < 1e-3 ? own.unit : undefined);
}

function sliceAlong(sight: Sight, plane: Plane): Sliced {
  const { own, matrix, display, screen } = sight;
  const rank = own.axes.length;
  const [across, down] = [nth(display, screen[0]), nth(display, screen[1])];
  const onScreen = (column: number) =>
    [
      entryOf(matrix, screen[0], column),
      entryOf(matrix, screen[1], column) * conversion(down.unit, across.unit),
    ] as const;

  const mapped = own.axes.map((axis, column): { axis: OmeAxis; fold: Fold } => {
    const row = partnerOf(sight, column);
    const partner = row === undefined ? undefined : nth(display, row);
    const coefficient = row === undefined ? 1 : entryOf(matrix, row, column);
    const type = axis.type === undefined || axis.type === "array" ? (partner?.type ?? axis.type) : axis.type;
    if (plane.includes(column)) {
      const factor = Math.hypot(...onScreen(column));
      const orientation = (partner && orientationAlong(partner, coefficient)) ?? axis.orientation;
      return { axis: { ...axis, type, orientation, unit: unitIn(across, axis, factor) }, fold: { factor, offset: 0 } };
    }
    if (row === undefined || !partner || screen.includes(row)) return { axis, fold: { factor: 1, offset: 0 } };
    const fold = { factor: coefficient, offset: entryOf(matrix, row, rank) };
    return { axis: { ...axis, type, unit: unitIn(partner, axis, coefficient) }, fold };
  });
  const folds = mapped.map(({ fold }) => fold);

  // The levels carry the stretch along each axis, and the placement all that is left.
  const direction = (column: number) => onScreen(column).map((part) => part / nth(folds, column).factor);
  const { translation } = nth(own.levels, 0);
  const offset = (part: 0 | 1) =>
    besides(plane, rank).reduce(
      (sum, column) => sum + onScreen(column)[part] * nth(translation, column),
      onScreen(rank)[part],
    );
  const [[a = 1, b = 0], [c = 0, d = 1]] = [direction(plane[0]), direction(plane[1])];
  const placement: Affine = [a, b, c, d, offset(0), offset(1)];
  const axes = mapped.map(({ axis }) => axis);
  return { geometry: { axes, plane, placement, levels: foldLevels(own.levels, folds) }, folds };
}

/** `matrix` leads from the coordinates of the levels of `own` to a system with these axes. */
export function sliceThrough(own: Geometry, matrix: Matrix, axes: OmeAxis[]): Sliced | Obstacle {
  if (axes.length < 2) return { obstacle: "that system has fewer than two axes" };
  const display = completeAxes(axes);
  const sight = { own, matrix, display, screen: choosePlane(display, []) };
  const planes = spanningPlanes(sight);
  const flat = planes.find((plane) => !objectionTo(sight, plane));
  if (flat) return sliceAlong(sight, flat);
  return { obstacle: (planes[0] && objectionTo(sight, planes[0])) ?? "it collapses to a line or a point there" };
}

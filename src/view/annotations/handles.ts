/** Finding what a pointer is on, and reshaping it. */

import { apply, cornersOf, distance, invert, mapRect, type Point, type Rect } from "../../model/geometry.ts";
import { clamp, nth } from "../../model/numbers.ts";
import { POINTS_OF_KIND } from "../../model/shape-kinds.ts";
import {
  areaOf,
  boundsOf,
  edgesOf,
  encloses,
  isBox,
  isRegion,
  listsOf,
  mapLists,
  mapShape,
  nearestOn,
  outlinesOf,
} from "../../model/shapes.ts";
import type { Annotation } from "../view.ts";
import type { Item, Sheet } from "./sheets.ts";

/** Text keeps its size on screen. Its point is at the left of its first line. */
export const TEXT = { sizePx: 15, linePx: 19, characterPx: 8.5 };

/** The points that can be moved alone, numbered through all rings and parts. */
export function handlesOf(annotation: Annotation): Point[] {
  return isBox(annotation.kind) ? cornersOf(boundsOf(annotation)) : listsOf(annotation).flat();
}

/** Changes the list of points that a handle is in. */
function editAt(annotation: Annotation, handle: number, edit: (points: Point[], at: number) => Point[]): Annotation {
  let before = 0;
  return mapLists(annotation, (points) => {
    const at = handle - before;
    before += points.length;
    return at >= 0 && at < points.length ? edit(points, at) : points;
  });
}

const trim = (at: number) => Math.round(100 * at) / 100;

/** Within the image, and to a hundredth of a pixel as in QuPath. A rectangle holds whole pixels. */
export function settle(kind: Annotation["kind"], [x, y]: Point, { right, bottom }: Rect): Point {
  const round = kind === "rectangle" ? Math.round : trim;
  return [round(clamp(x, 0, right)), round(clamp(y, 0, bottom))];
}

/** A box always has its upper left corner first. */
export function tidy(annotation: Annotation): Annotation {
  if (!isBox(annotation.kind)) return annotation;
  const [first, , opposite] = cornersOf(boundsOf(annotation));
  return { ...annotation, points: [first, opposite] };
}

function withHandleAt(annotation: Annotation, handle: number, point: Point): Annotation {
  if (!isBox(annotation.kind)) return editAt(annotation, handle, (points, at) => points.with(at, point));
  return tidy({ ...annotation, points: [point, nth(handlesOf(annotation), (handle + 2) % 4)] });
}

/** None, if too few would be left. */
export function withoutHandle(annotation: Annotation, handle: number): Annotation | undefined {
  let isSpare = false;
  const smaller = editAt(annotation, handle, (points, at) => {
    isSpare = points.length > POINTS_OF_KIND[annotation.kind][0];
    return points.toSpliced(at, 1);
  });
  return isSpare ? smaller : undefined;
}

export function canGrow({ kind }: Annotation): boolean {
  return kind === "line" || kind === "polygon";
}

/** With a further vertex after a handle: at a point, or else halfway to its neighbour. */
export function withHandleAfter(annotation: Annotation, handle: number, point?: Point): Annotation {
  return editAt(annotation, handle, (points, at) => {
    const from = annotation.kind === "line" ? Math.min(at, points.length - 2) : at;
    const [a, b] = [nth(points, from), nth(points, (from + 1) % points.length)];
    return points.toSpliced(from + 1, 0, point ?? [trim((a[0] + b[0]) / 2), trim((a[1] + b[1]) / 2)]);
  });
}

/** No further out of the image than it was. */
function shifted(annotation: Annotation, [x, y]: Point, image: Rect): Annotation {
  const { left, top, right, bottom } = boundsOf(annotation);
  const round = annotation.kind === "rectangle" ? Math.round : trim;
  const across = clamp(round(x), Math.min(0, -left), Math.max(0, image.right - right));
  const down = clamp(round(y), Math.min(0, -top), Math.max(0, image.bottom - bottom));
  const add = (at: number, by: number) => Number((at + by).toPrecision(14));
  return mapLists(annotation, (points) => points.map((point) => [add(point[0], across), add(point[1], down)]));
}

/** With one handle moved, or else all of it. */
export function movedBy(annotation: Annotation, handle: number | undefined, by: Point, image: Rect): Annotation {
  if (handle === undefined) return shifted(annotation, by, image);
  const [x, y] = nth(handlesOf(annotation), handle);
  return withHandleAt(annotation, handle, settle(annotation.kind, [x + by[0], y + by[1]], image));
}

function nearest(points: Point[], to: Point, reach: number): number | undefined {
  let [best, least]: [number | undefined, number] = [undefined, reach];
  for (const [position, point] of points.entries()) {
    if (distance(point, to) < least) [best, least] = [position, distance(point, to)];
  }
  return best;
}

/** `point` and `reach` are in CSS pixels, here and below. */
export function handleAt(annotation: Annotation, { toScreen }: Sheet, point: Point, reach: number): number | undefined {
  return nearest(
    handlesOf(annotation).map((handle) => apply(toScreen, handle)),
    point,
    reach,
  );
}

/** The handle at the start of the edge that a point is on. */
export function edgeAt(annotation: Annotation, { toScreen }: Sheet, point: Point, reach: number): number | undefined {
  const shown = mapShape(toScreen, annotation);
  const feet = outlinesOf(shown).flatMap((points) => {
    const own = edgesOf(points, isRegion(shown)).map((edge) => nearestOn(edge, point));
    return isRegion(shown) ? own : [...own, nth(points, points.length - 1)];
  });
  return nearest(feet, point, reach);
}

/** On its outline or its text, rather than only inside it. */
function touches(annotation: Annotation, sheet: Sheet, point: Point, reach: number): boolean {
  const { kind, name = "", points } = annotation;
  if (kind === "point") return handleAt(annotation, sheet, point, reach) !== undefined;
  if (kind === "text") {
    const [[x, y], lines] = [apply(sheet.toScreen, nth(points, 0)), name.split("\n")];
    const right = x + TEXT.characterPx * lines.reduce((most, { length }) => Math.max(most, length), 4);
    return isNear({ left: x, top: y, right, bottom: y + TEXT.linePx * (lines.length - 1) }, point, reach + 2);
  }
  const outline: Annotation = isBox(kind) ? { kind: "polygon", points: outlinesOf(annotation).flat() } : annotation;
  return edgeAt(outline, sheet, point, reach) !== undefined;
}

function isNear({ left, top, right, bottom }: Rect, [x, y]: Point, reach: number): boolean {
  return x >= left - reach && x <= right + reach && y >= top - reach && y <= bottom + reach;
}

/** The smallest of those that a point is on or in, so that what lies within a region can be reached. */
export function itemAt(items: Item[], sheet: Sheet, point: Point, reach: number): Item | undefined {
  const pixel = apply(invert(sheet.toScreen), point);
  const hits = items.filter(
    ([, annotation]) =>
      (annotation.kind === "text" || isNear(mapRect(sheet.toScreen, boundsOf(annotation)), point, reach)) &&
      (encloses(annotation, pixel) || touches(annotation, sheet, point, reach)),
  );
  const size = ([, annotation]: Item) =>
    isRegion(annotation) ? areaOf(annotation) : annotation.kind === "line" ? 0 : -1;
  return hits.toReversed().sort((a, b) => size(a) - size(b))[0];
}

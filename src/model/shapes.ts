/** The geometry of annotations, in pixel space: pixel i covers [i, i + 1). */

import { type Affine, apply, centerOf, cornersOf, distance, type Point, type Rect, sizeOf } from "./geometry.ts";
import { clamp, nth, range } from "./numbers.ts";
import type { Part, Shape, ShapeKind } from "./shape-kinds.ts";

export function isRegion({ kind }: Shape): boolean {
  return kind === "polygon" || isBox(kind);
}

export function isBox(kind: ShapeKind): boolean {
  return kind === "rectangle" || kind === "ellipse";
}

export function partsOf(shape: Shape): Part[] {
  return [shape, ...(shape.parts ?? [])];
}

/** Every list of points that is stored. */
export function listsOf(shape: Shape): Point[][] {
  return partsOf(shape).flatMap(({ points, holes = [] }) => [points, ...holes]);
}

/** The shape with each of those lists changed. They are numbered as `listsOf` gives them. */
export function mapLists<S extends Shape>(shape: S, change: (points: Point[], position: number) => Point[]): S {
  let position = 0;
  const next = (points: Point[]) => change(points, position++);
  const mapPart = ({ points, holes }: Part) => ({ points: next(points), ...(holes && { holes: holes.map(next) }) });
  return { ...shape, ...mapPart(shape), ...(shape.parts && { parts: shape.parts.map(mapPart) }) };
}

export function mapShape<S extends Shape>(m: Affine, shape: S): S {
  return mapLists(shape, (points) => points.map((point) => apply(m, point)));
}

const knownBounds = new WeakMap<Shape, Rect>();

export function boundsOf(shape: Shape): Rect {
  const known = knownBounds.get(shape);
  if (known) return known;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { points } of partsOf(shape)) {
    for (const [x, y] of points) {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
  }
  const bounds = { left, top, right, bottom };
  knownBounds.set(shape, bounds);
  return bounds;
}

/** The lines that are drawn. An ellipse has `sides`, and with a multiple of four it touches its bounds. */
export function outlinesOf(shape: Shape, sides = 128): Point[][] {
  if (!isBox(shape.kind)) return listsOf(shape);
  const bounds = boundsOf(shape);
  if (shape.kind === "rectangle") return [cornersOf(bounds)];
  const [[x, y], [width, height]] = [centerOf(bounds), sizeOf(bounds)];
  const angles = range(sides).map((i) => (2 * Math.PI * i) / sides);
  return [angles.map((angle) => [x + (width / 2) * Math.cos(angle), y + (height / 2) * Math.sin(angle)])];
}

export type Edge = readonly [from: Point, to: Point];

export function edgesOf(points: Point[], isClosed: boolean): Edge[] {
  return points.slice(0, isClosed ? undefined : -1).map((from, i) => [from, nth(points, (i + 1) % points.length)]);
}

/** The length of a line, or the perimeter of a region with its holes, once mapped. */
export function lengthOf(shape: Shape, m: Affine): number {
  const edges = outlinesOf(shape, 4096).flatMap((points) => edgesOf(points, isRegion(shape)));
  return edges.reduce((sum, [from, to]) => sum + distance(apply(m, from), apply(m, to)), 0);
}

/** Where a level line crosses some edges, from left to right. Each pair of crossings has the inside between it. */
export function crossingsAt(edges: Edge[], y: number): number[] {
  const crossings: number[] = [];
  for (const [[x0, y0], [x1, y1]] of edges) {
    if (y0 <= y !== y1 <= y) crossings.push(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0));
  }
  return crossings.sort((a, b) => a - b);
}

/** Finds the crossings of a region's outline at heights from `top` to `bottom`. Those of an ellipse are exact. */
export function scannerOf(shape: Shape, top: number, bottom: number): (y: number) => number[] {
  if (shape.kind === "ellipse") {
    const [[x, middle], [width, height]] = [centerOf(boundsOf(shape)), sizeOf(boundsOf(shape))];
    return (y) => {
      const reach = (width / 2) * Math.sqrt(1 - ((2 * (y - middle)) / height) ** 2);
      return reach > 0 ? [x - reach, x + reach] : [];
    };
  }
  const edges = outlinesOf(shape)
    .flatMap((ring) => edgesOf(ring, true))
    .filter(([[, y0], [, y1]]) => Math.max(y0, y1) >= top && Math.min(y0, y1) <= bottom);
  return (y) => crossingsAt(edges, y);
}

export function encloses(shape: Shape, [x, y]: Point): boolean {
  return isRegion(shape) && scannerOf(shape, y, y)(y).filter((crossing) => crossing <= x).length % 2 === 1;
}

function crossingOf([a, b]: Edge, [c, d]: Edge): Point | undefined {
  const side = (from: Point, to: Point, p: Point) =>
    (to[0] - from[0]) * (p[1] - from[1]) - (to[1] - from[1]) * (p[0] - from[0]);
  const [start, end] = [side(c, d, a), side(c, d, b)];
  return start * end < 0 && side(a, b, c) * side(a, b, d) < 0 ? along([a, b], start / (start - end)) : undefined;
}

/** Rings of more edges than this come from programs, which do not let them cross themselves. */
const MOST_EDGES_UNTANGLED = 200;

function ringArea(ring: Point[]): number {
  const edges = edgesOf(ring, true);
  const knots =
    edges.length > MOST_EDGES_UNTANGLED
      ? []
      : edges.flatMap((edge, i) => edges.slice(i + 2).flatMap((other) => crossingOf(edge, other)?.[1] ?? []));
  if (knots.length === 0) {
    const [x, y] = nth(ring, 0);
    return Math.abs(edges.reduce((sum, [a, b]) => sum + (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y), 0)) / 2;
  }
  // Between the heights of vertices and knots the inside is made of trapezoids, each as wide as at its middle.
  const heights = [...knots, ...ring.map(([, y]) => y)].sort((a, b) => a - b);
  return heights.slice(1).reduce((sum, bottom, i) => {
    const top = nth(heights, i);
    const width = crossingsAt(edges, (top + bottom) / 2).reduce((total, x, n) => total + (n % 2 ? x : -x), 0);
    return sum + width * (bottom - top);
  }, 0);
}

/** In square pixels. Where a polygon crosses itself, what it encloses an odd number of times counts. */
export function areaOf(shape: Shape): number {
  const [width, height] = sizeOf(boundsOf(shape));
  if (isBox(shape.kind)) return width * height * (shape.kind === "ellipse" ? Math.PI / 4 : 1);
  return partsOf(shape).reduce(
    (sum, { points, holes = [] }) => holes.reduce((rest, hole) => rest - ringArea(hole), sum + ringArea(points)),
    0,
  );
}

export function along([from, to]: Edge, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

export function nearestOn(edge: Edge, [x, y]: Point): Point {
  const [[x0, y0], [x1, y1]] = edge;
  const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / distance(...edge) ** 2;
  return along(edge, clamp(share || 0, 0, 1));
}

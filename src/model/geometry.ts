/**
 * Plane geometry in float64. x runs right and y runs down.
 * `chain` and `mapRect` run for every well of a plate on every frame, and so allocate nothing but their result.
 */

export type Point = readonly [x: number, y: number];

/** Half-open: it holds `left` and `top`, but not `right` and `bottom`. */
export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Maps (x, y) to (a x + c y + e, b x + d y + f), as in CSS and SVG. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export function scaling(x: number, y: number, offset: Point = [0, 0]): Affine {
  return [x, 0, 0, y, offset[0], offset[1]];
}

export function apply(m: Affine, [x, y]: Point): Point {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

/** The map that does `first`, then `second`. */
export function chain(first: Affine, second: Affine): Affine {
  return [
    second[0] * first[0] + second[2] * first[1],
    second[1] * first[0] + second[3] * first[1],
    second[0] * first[2] + second[2] * first[3],
    second[1] * first[2] + second[3] * first[3],
    second[0] * first[4] + second[2] * first[5] + second[4],
    second[1] * first[4] + second[3] * first[5] + second[5],
  ];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const det = a * d - b * c;
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}

/** The lengths that unit steps along x and along y have once mapped. */
export function stretchOf(m: Affine): Point {
  return [Math.hypot(m[0], m[1]), Math.hypot(m[2], m[3])];
}

export function rectAt([left, top]: Point, [width, height]: Point): Rect {
  return { left, top, right: left + width, bottom: top + height };
}

export function sizeOf(rect: Rect): Point {
  return [rect.right - rect.left, rect.bottom - rect.top];
}

export function centerOf(rect: Rect): Point {
  return [(rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2];
}

/** Clockwise from the top left. */
export function cornersOf({ left, top, right, bottom }: Rect): [Point, Point, Point, Point] {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

/** The smallest upright rectangle around the mapped one. */
export function mapRect(m: Affine, { left, top, right, bottom }: Rect): Rect {
  return {
    left: Math.min(m[0] * left, m[0] * right) + Math.min(m[2] * top, m[2] * bottom) + m[4],
    top: Math.min(m[1] * left, m[1] * right) + Math.min(m[3] * top, m[3] * bottom) + m[5],
    right: Math.max(m[0] * left, m[0] * right) + Math.max(m[2] * top, m[2] * bottom) + m[4],
    bottom: Math.max(m[1] * left, m[1] * right) + Math.max(m[3] * top, m[3] * bottom) + m[5],
  };
}

export function intersect(a: Rect, b: Rect): Rect | undefined {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  const right = Math.min(a.right, b.right);
  const bottom = Math.min(a.bottom, b.bottom);
  return left < right && top < bottom ? { left, top, right, bottom } : undefined;
}

export function union(a: Rect, b: Rect): Rect {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

export function contains(rect: Rect, [x, y]: Point): boolean {
  return x >= rect.left && x < rect.right && y >= rect.top && y < rect.bottom;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

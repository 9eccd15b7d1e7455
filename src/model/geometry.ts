/** Plane geometry in float64. x runs right and y runs down. */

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
  const [a, b, c, d] = second;
  return [
    a * first[0] + c * first[1],
    b * first[0] + d * first[1],
    a * first[2] + c * first[3],
    b * first[2] + d * first[3],
    ...apply(second, [first[4], first[5]]),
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
export function mapRect(m: Affine, rect: Rect): Rect {
  const [[x0, y0], [x1, y1], [x2, y2], [x3, y3]] = [
    apply(m, [rect.left, rect.top]),
    apply(m, [rect.right, rect.top]),
    apply(m, [rect.right, rect.bottom]),
    apply(m, [rect.left, rect.bottom]),
  ];
  return {
    left: Math.min(x0, x1, x2, x3),
    top: Math.min(y0, y1, y2, y3),
    right: Math.max(x0, x1, x2, x3),
    bottom: Math.max(y0, y1, y2, y3),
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

export interface Point {
  x: number;
  y: number;
}

export const TURN = 2 * Math.PI;

export function mix(from: number, to: number, amount: number): number {
  return from + (to - from) * amount;
}

/** Eases from 0 where `value` is `from` to 1 where it is `to`. Either end may be the greater. */
export function smoothstep(from: number, to: number, value: number): number {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

export function move({ x, y }: Point, heading: number, length: number): Point {
  return { x: x + length * Math.cos(heading), y: y + length * Math.sin(heading) };
}

export function distance(from: Point, to: Point): number {
  return Math.sqrt((to.x - from.x) ** 2 + (to.y - from.y) ** 2);
}

/** A polynomial that is within 0.0003 of `Math.atan2`, which would take a sixth of all the drawing time. */
export function bearing(from: Point, to: Point): number {
  const x = to.x - from.x;
  const y = to.y - from.y;
  const steep = Math.abs(y) > Math.abs(x);
  const slope = Math.abs(steep ? x / y : y / x) || 0;
  const square = slope * slope;
  const octant = slope + slope * square * ((0.15931422 - 0.0464964749 * square) * square - 0.327622764);
  const quadrant = steep ? TURN / 4 - octant : octant;
  const half = x < 0 ? TURN / 2 - quadrant : quadrant;
  return y < 0 ? -half : half;
}

/** The signed turn, at most half a circle, from one heading to another. */
export function turnBetween(from: number, to: number): number {
  return to - from - TURN * Math.round((to - from) / TURN);
}

/** Points along a quadratic Bézier curve, both ends included. */
export function curve(from: Point, control: Point, to: Point, steps: number): Point[] {
  return Array.from({ length: steps + 1 }, (_, i) => {
    const t = i / steps;
    return {
      x: mix(mix(from.x, control.x, t), mix(control.x, to.x, t), t),
      y: mix(mix(from.y, control.y, t), mix(control.y, to.y, t), t),
    };
  });
}

/** Geometry in three dimensions. x runs right, y down and z into the screen, which is right-handed. */

export type Side = 0 | 1 | 2;
export type Triple = readonly [x: number, y: number, z: number];

/** By rows. */
export type Matrix = readonly [Triple, Triple, Triple];

/** Half-open, as a Rect is. */
export interface Box {
  from: Triple;
  to: Triple;
}

export const SIDES = [0, 1, 2] as const;

export function triple<T>(make: (side: Side) => T): readonly [T, T, T] {
  return [make(0), make(1), make(2)];
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function transform(m: Matrix, vector: Triple): Triple {
  return triple((row) => dot(m[row], vector));
}

export function columnOf(m: Matrix, side: Side): Triple {
  return triple((row) => m[row][side]);
}

export function diagonal(factors: Triple): Matrix {
  return triple((row) => triple((column) => (row === column ? factors[row] : 0)));
}

/** The map that does each of these in turn. */
export function inTurn(first: Matrix, ...others: Matrix[]): Matrix {
  return others.reduce((done, next) => triple((row) => triple((side) => dot(next[row], columnOf(done, side)))), first);
}

export function inverse([a, b, c]: Matrix): Matrix {
  const columns = [cross(b, c), cross(c, a), cross(a, b)] as const;
  const determinant = dot(a, columns[0]);
  return triple((row) => triple((column) => columns[column][row] / determinant));
}

export function extentOf({ from, to }: Box): Triple {
  return triple((side) => to[side] - from[side]);
}

/** The point at these shares of a box's sides. */
export function pointIn({ from, to }: Box, shares: Triple): Triple {
  return triple((side) => from[side] + shares[side] * (to[side] - from[side]));
}

/** Bit `side` of a corner's position in the list says whether it lies at the far end of that side. */
export function verticesOf(box: Box): Triple[] {
  return Array.from({ length: 8 }, (_, bits) =>
    pointIn(
      box,
      triple((side) => (bits >> side) & 1),
    ),
  );
}

export function overlapOf(a: Box, b: Box): Box | undefined {
  const from = triple((side) => Math.max(a.from[side], b.from[side]));
  const to = triple((side) => Math.min(a.to[side], b.to[side]));
  return SIDES.every((side) => from[side] < to[side]) ? { from, to } : undefined;
}

export function hullOf(a: Box, b: Box): Box {
  return {
    from: triple((side) => Math.min(a.from[side], b.from[side])),
    to: triple((side) => Math.max(a.to[side], b.to[side])),
  };
}

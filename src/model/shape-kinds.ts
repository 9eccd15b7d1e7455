import type { Point } from "./geometry.ts";

export const SHAPE_KINDS = ["point", "line", "rectangle", "ellipse", "polygon", "text"] as const;
export type ShapeKind = (typeof SHAPE_KINDS)[number];

/** The fewest and the most points in a list. A rectangle and an ellipse are given by two opposite corners. */
export const POINTS_OF_KIND: Record<ShapeKind, readonly [least: number, most: number]> = {
  point: [1, Infinity],
  line: [2, Infinity],
  rectangle: [2, 2],
  ellipse: [2, 2],
  polygon: [3, Infinity],
  text: [1, 1],
};

export const MOST_COORDINATE = 1e12;

/** A ring does not repeat its first point. */
export interface Part {
  points: Point[];
  holes?: Point[][];
}

export interface Shape extends Part {
  kind: ShapeKind;
  /** Further pieces of the same line or polygon. */
  parts?: Part[];
}

export function fitsItsKind(shape: Shape): boolean {
  const { kind, parts = [] } = shape;
  const [least, most] = POINTS_OF_KIND[kind];
  const fits = ({ points, holes = [] }: Part) =>
    [points, ...holes].every(({ length }) => length >= least && length <= most) &&
    (holes.length === 0 || kind === "polygon");
  return [shape, ...parts].every(fits) && (parts.length === 0 || kind === "polygon" || kind === "line");
}

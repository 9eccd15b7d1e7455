import type { Point } from "../geometry.ts";

/** How the cells of a culture look. Each number is relative to untreated cells. */
export interface Phenotype {
  /** How many microtubules they have. */
  microtubules: number;
  /** How long their mitochondria are: near 0 the network is broken into dots. */
  fusion: number;
}

export const UNTREATED: Phenotype = { microtubules: 1, fusion: 1 };

/** One cell at one moment. Lengths are in micrometres and angles in radians. */
export interface Cell {
  /** Its value in the label mask. */
  label: number;
  /** The same at every moment, so that its details last from frame to frame. */
  seed: number;
  /** In minutes. */
  time: number;
  centre: Point;
  /** The direction of its long axis. */
  heading: number;
  /** How far it would spread with no neighbours. */
  radius: number;
  /** The half-axes of its nucleus. */
  nucleus: { long: number; short: number };
  phenotype: Phenotype;
  /** Present in a dividing cell: 0 at metaphase, 1 at the end of anaphase. */
  mitosis?: number;
}

/** The same cell, rounded up to divide. */
export function divide(cell: Cell, mitosis: number): Cell {
  return { ...cell, radius: 12, mitosis };
}

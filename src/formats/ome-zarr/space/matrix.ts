/** Affine maps between spaces of any number of axes. */

import { nth, range } from "../../../model/numbers.ts";

/** A row for each output axis: its coefficient for each input axis, then its offset. It has at least one row. */
export type Matrix = number[][];

export function inputsOf(matrix: Matrix): number {
  return nth(matrix, 0).length - 1;
}

export function entryOf(matrix: Matrix, row: number, column: number): number {
  return nth(nth(matrix, row), column);
}

/** Output i is the input `sources[i]`, or 0 if there is no such input. */
export function selection(sources: number[], inputs: number): Matrix {
  return sources.map((source) => [...range(inputs).map((input) => Number(input === source)), 0]);
}

export function identity(rank: number): Matrix {
  return selection(range(rank), rank);
}

export function diagonal(scale: number[], translation: number[] = []): Matrix {
  return scale.map((factor, row) => [...scale.map((_, i) => (i === row ? factor : 0)), translation[row] ?? 0]);
}

function dot(row: number[], values: number[]): number {
  return values.reduce((sum, value, i) => sum + value * nth(row, i), 0);
}

export function transform(matrix: Matrix, point: number[]): number[] {
  return matrix.map((row) => dot(row, [...point, 1]));
}

/** The map that does `first`, then `second`. */
export function compose(first: Matrix, second: Matrix): Matrix {
  const inputs = inputsOf(first);
  const columns = range(inputs + 1).map((i) => [...first.map((row) => nth(row, i)), Number(i === inputs)]);
  return second.map((row) => columns.map((column) => dot(row, column)));
}

/** Relative to the rest of its row, a number below this is rounding error. */
const NOISE = 1e-12;

/** By Gauss-Jordan elimination; `undefined` if the map is singular or changes the number of axes. */
export function inverse(matrix: Matrix): Matrix | undefined {
  const rank = matrix.length;
  if (inputsOf(matrix) !== rank) return undefined;
  // Each row is an equation, A p = q - b. It is normalised, so that the test for a pivot is free of units.
  let rows = matrix.map((row, i) => {
    const left = row.slice(0, rank);
    const size = Math.max(...left.map(Math.abs)) || 1;
    return [...left, ...range(rank).map((j) => Number(i === j)), -nth(row, rank)].map((value) => value / size);
  });
  for (const column of range(rank)) {
    const size = (row: number[]) => Math.abs(nth(row, column));
    const [best, ...rest] = rows.slice(column).sort((a, b) => size(b) - size(a));
    if (!best || !(size(best) > NOISE)) return undefined;
    const pivot = best.map((value) => value / nth(best, column));
    const eliminate = (row: number[]) => row.map((value, i) => value - nth(row, column) * nth(pivot, i));
    rows = [...rows.slice(0, column).map(eliminate), pivot, ...rest.map(eliminate)];
  }
  return rows.map((row) => row.slice(rank));
}

/** The scale and translation of a map that keeps each axis to itself; `undefined` for any other. */
export function asDiagonal(matrix: Matrix): { scale: number[]; translation: number[] } | undefined {
  const rank = matrix.length;
  if (inputsOf(matrix) !== rank) return undefined;
  const isAlone = (row: number[], own: number) =>
    range(rank).every((i) => i === own || Math.abs(nth(row, i)) < 1e-9 * Math.abs(nth(row, own)));
  if (!matrix.every(isAlone)) return undefined;
  return { scale: matrix.map((row, i) => nth(row, i)), translation: matrix.map((row) => nth(row, rank)) };
}

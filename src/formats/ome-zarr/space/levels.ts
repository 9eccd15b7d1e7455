/** Levels whose transformations do more than scale and shift, as drafts of 0.6 allow. */

import { nth, range } from "../../../model/numbers.ts";
import type { Multiscale } from "../multiscale.ts";
import type { AxisMap } from "../transformations.ts";
import { andThen, isMatrix, mappingOf, type ReadParameters } from "./mapping.ts";
import { asDiagonal, compose, diagonal, inverse, type Matrix } from "./matrix.ts";

export interface Factored {
  /** For each dataset; empty for one that is turned otherwise than the first. */
  maps: AxisMap[];
  /** What follows them all, on the way to the intrinsic system. Absent if nothing does. */
  turn?: Matrix;
}

/** Splits each level's transformation into a part along its own axes and a part that all levels share. */
export async function factorLevels(
  { datasets, field }: Multiscale,
  names: string[],
  read: ReadParameters,
): Promise<Factored | undefined> {
  // Drafts call the axes of an array dim_0, dim_1 and so on.
  const setting = { field, read, inputs: names.map((_, axis) => `dim_${axis}`), outputs: names };
  const mappings = await Promise.all(
    datasets.map(({ coordinateTransformations: transformations }) =>
      mappingOf({ type: "sequence", transformations }, setting),
    ),
  );
  const first = nth(mappings, 0).forward;
  if (!isMatrix(first)) return undefined;
  const lengths = range(names.length).map((axis) => Math.hypot(...first.map((row) => nth(row, axis))));
  const turn = asDiagonal(first) ? undefined : compose(diagonal(lengths.map((length) => 1 / length)), first);
  const undo = turn && inverse(turn);
  if (turn && !undo) return undefined;
  const maps = mappings.map(({ forward }) => {
    const own = undo ? andThen(forward, undo) : forward;
    return (isMatrix(own) && asDiagonal(own)) || {};
  });
  return { maps, turn };
}

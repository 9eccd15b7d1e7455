/** `coordinateTransformations`. Scales and translations are applied here; all other types are left to `space/`. */

import * as v from "valibot";
import { type Problem, warning } from "../../model/problem.ts";
import { abbreviated, Finite, lenient, Text } from "../json.ts";
import { OmeAxes } from "./ome-axes.ts";

/** A coordinate system, which lies in another group if it has a path. SpatialData declares its axes on the spot. */
const End = abbreviated("name", v.object({ name: lenient(Text), path: lenient(Text), axes: lenient(OmeAxes) }));
export type End = v.InferOutput<typeof End>;

const Numbers = v.nullish(v.array(Finite));

export const Transformation = v.looseObject({
  type: v.string(),
  scale: Numbers,
  translation: Numbers,
  input: lenient(End),
  output: lenient(End),
});
export type Transformation = v.InferOutput<typeof Transformation>;

export const Transformations = v.nullish(v.array(Transformation), []);

const Sequence = v.object({ type: v.literal("sequence"), transformations: v.array(v.unknown()) });

/** The steps of a transformation, in the order in which they act. */
export function stepsOf(transformation: unknown): unknown[] {
  return v.is(Sequence, transformation) ? transformation.transformations.flatMap(stepsOf) : [transformation];
}

const AxisStep = v.variant("type", [
  v.object({ type: v.literal("identity") }),
  v.object({ type: v.literal("scale"), scale: v.array(Finite) }),
  v.object({ type: v.literal("translation"), translation: v.array(Finite) }),
]);

/** Whether each axis is only scaled and shifted, by numbers that are given inline. */
export function isAxisMap(list: Transformation[]): boolean {
  return list.flatMap(stepsOf).every((step) => v.is(AxisStep, step));
}

/** `position = scale * index + translation` along each axis. A part that no transformation gave is absent. */
export interface AxisMap {
  scale?: number[];
  translation?: number[];
}

/** Applies a list of scales and translations, in order, after `first`. */
export function applyTransformations(
  first: AxisMap,
  list: Transformation[],
  rank: number,
  where: string,
  warnings: Problem[],
): AxisMap {
  let { scale, translation } = first;
  for (const [position, transformation] of list.entries()) {
    const field = `${where}.coordinateTransformations[${position}]`;
    const steps = v.safeParse(v.array(AxisStep), stepsOf(transformation));
    if (!steps.success) {
      const message = `The ${transformation.type} at ${field} cannot be applied, and is ignored.`;
      warnings.push(warning("transformation", message));
      continue;
    }
    for (const step of steps.output) {
      if (step.type === "identity") continue;
      const given = step.type === "scale" ? step.scale : step.translation;
      if (given.length !== rank) {
        const message = `${field} has ${given.length} numbers for ${rank} axes; they are matched from the last axis.`;
        warnings.push(warning("transformation", message));
      }
      const numbers = Array.from({ length: rank }, (_, axis) => given[given.length - rank + axis]);
      if (step.type === "scale") {
        scale = numbers.map((factor, axis) => (factor || 1) * (scale?.[axis] ?? 1));
        translation = translation?.map((offset, axis) => offset * (numbers[axis] || 1));
      } else {
        translation = numbers.map((offset, axis) => (offset ?? 0) + (translation?.[axis] ?? 0));
      }
    }
  }
  return { scale, translation };
}

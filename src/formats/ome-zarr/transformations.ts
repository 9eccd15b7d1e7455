import * as v from "valibot";
import { type Problem, warning } from "../../model/problem.ts";
import { Finite } from "../json.ts";

export const Transformations = v.nullish(
  v.array(
    v.object({
      type: v.string(),
      scale: v.optional(v.array(Finite)),
      translation: v.optional(v.array(Finite)),
    }),
  ),
  [],
);

/** `position = scale * index + translation` along each axis. A part that no transformation gave is absent. */
export interface AxisMap {
  scale?: number[];
  translation?: number[];
}

/** Applies a list of scales and translations, in order, after `first`. */
export function applyTransformations(
  first: AxisMap,
  list: v.InferOutput<typeof Transformations>,
  rank: number,
  where: string,
  warnings: Problem[],
): AxisMap {
  let { scale, translation } = first;
  for (const [position, step] of list.entries()) {
    if (step.type === "identity") continue;
    const given = step.type === "scale" ? step.scale : step.type === "translation" ? step.translation : undefined;
    const field = `${where}.coordinateTransformations[${position}]`;
    if (!given) {
      warnings.push(warning("transformation", `The ${step.type} at ${field} cannot be applied, and is ignored.`));
      continue;
    }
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
  return { scale, translation };
}

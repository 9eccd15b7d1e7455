/** A label image is placed by comparing its levels with those of its image, so both must be in one system. */

import * as v from "valibot";
import { onPlane } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { conversion, isUncalibrated } from "../../model/units.ts";
import { foldLevels, type Geometry, upright } from "./geometry.ts";

const Unit = v.optional(v.string());

/** What became of the intrinsic axes of an image. It is empty for one that is shown as it is stored. */
export const Host = v.object({
  axes: v.array(
    v.object({ name: v.string(), size: v.number(), from: Unit, unit: Unit, factor: v.number(), offset: v.number() }),
  ),
  /** The names of those across and down. */
  plane: v.array(v.string()),
});
export type Host = v.InferOutput<typeof Host>;

/** Takes a label image from the intrinsic system of its image to the one that the image is shown in. */
export function followHost(own: Geometry, host: Host): Geometry {
  const positionOf = (name: string) => own.axes.findIndex((axis) => axis.name.toLowerCase() === name.toLowerCase());
  const matched = new Map(host.axes.map((axis) => [positionOf(axis.name), axis]));
  const [across = -1, down = -1] = host.plane.map(positionOf);
  if (across < 0 || down < 0) return own;
  const plane = [across, down] as const;

  // A writer's default scale says nothing; left as it is, it is still known for that, and the labels are stretched.
  const { scale, shape } = nth(own.levels, 0);
  const isDefault = `${onPlane({ plane }, scale)}` === "1,1" && isUncalibrated(own.axes[across]?.unit);
  if (isDefault && plane.every((axis) => shape[axis] === matched.get(axis)?.size)) return { ...own, plane };

  const folds = own.axes.map(({ unit }, axis) => {
    const other = matched.get(axis);
    return other && { factor: other.factor * conversion(unit, other.from), offset: other.offset };
  });
  const axes = own.axes.map((axis, i) => (matched.has(i) ? { ...axis, unit: matched.get(i)?.unit } : axis));
  return upright(axes, foldLevels(own.levels, folds), plane);
}

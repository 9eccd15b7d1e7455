/** How the pixels of an image lie in the coordinate system that it is shown in. */

import { scaling } from "../../model/geometry.ts";
import type { Image, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { conversion } from "../../model/units.ts";
import { choosePlane } from "../axes.ts";
import type { OmeAxis } from "./ome-axes.ts";

export interface Geometry extends Pick<Image, "plane" | "levels" | "placement"> {
  axes: OmeAxis[];
}

/** An image in its own system. */
export function upright(axes: OmeAxis[], levels: Level[], plane = choosePlane(axes, nth(levels, 0).shape)): Geometry {
  return { axes, levels, plane, placement: scaling(1, conversion(axes[plane[1]]?.unit, axes[plane[0]]?.unit)) };
}

/** Along one axis, coordinates become `factor * coordinate + offset`. */
export interface Fold {
  factor: number;
  offset: number;
}

/** An axis with no fold stays as it is. */
export function foldLevels(levels: Level[], folds: (Fold | undefined)[]): Level[] {
  return levels.map((level) => ({
    ...level,
    scale: level.scale.map((step, axis) => step * (folds[axis]?.factor ?? 1)),
    translation: level.translation.map((at, axis) => at * (folds[axis]?.factor ?? 1) + (folds[axis]?.offset ?? 0)),
  }));
}

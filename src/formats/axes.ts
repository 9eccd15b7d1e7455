/** What the axes of an array mean, where the file says little or nothing. */

import type { Axis, Image } from "../model/image.ts";
import { range } from "../model/numbers.ts";

const TYPES_BY_NAME: [RegExp, string][] = [
  [/^[xyz]$/i, "space"],
  [/^(t|time)$/i, "time"],
  [/^(c|ch|channels?)$/i, "channel"],
];

/** Gives conventional names their type, and makes repeated names distinct, since positions go by name. */
export function completeAxes<T extends Axis>(axes: T[]): T[] {
  return axes.map((axis, i) => {
    const type = axis.type ?? TYPES_BY_NAME.find(([pattern]) => pattern.test(axis.name))?.[1];
    const name = axes.findIndex((other) => other.name === axis.name) < i ? `${axis.name}_${i}` : axis.name;
    return { ...axis, name, ...(type && { type }) };
  });
}

/** The conventional names for an array that has none: the end of t, c, z, y, x, or y, x, s for RGB pixels. */
export function guessAxes(shape: number[]): Axis[] {
  const [height = 0, width = 0, samples = 0] = shape.slice(-3);
  const interleaved = (samples === 3 || samples === 4) && height > 4 && width > 4 && shape.length < 5;
  const names = interleaved ? ["z", "y", "x", "s"] : ["t", "c", "z", "y", "x"];
  return shape.map((_, i) => ({ name: names[names.length - shape.length + i] ?? `dim_${i}` }));
}

export function isSampleAxis(axis: Axis, size: number): boolean {
  return /^(s|rgba?|samples?)$/i.test(axis.name) && (size === 3 || size === 4);
}

/** The axes named x and y; failing that the last space axes; failing that the last that are not channels. */
export function choosePlane(axes: Axis[], shape: number[]): Image["plane"] {
  const merit = (i: number) => {
    const axis = axes[i] ?? { name: "" };
    if (axis.type === "channel" || isSampleAxis(axis, shape[i] ?? 0)) return 0;
    return axis.type === "space" ? 2 : 1;
  };
  const named = (name: string) => axes.findIndex((axis) => axis.name.toLowerCase() === name);
  const [x, y] = [named("x"), named("y")];
  const others = range(axes.length)
    .filter((i) => i !== x && i !== y)
    .sort((a, b) => merit(a) - merit(b));
  const across = x >= 0 ? x : (others.pop() ?? 0);
  return [across, y >= 0 ? y : (others.pop() ?? 0)];
}

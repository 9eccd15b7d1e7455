/** Lengths and areas, from an image's own calibration. They do not depend on how the layout scales it. */

import { planeAxes } from "../../model/facing.ts";
import { type Affine, scaling, sizeOf } from "../../model/geometry.ts";
import { type Axis, type FreeAxis, type Image, pixelsToPhysical } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { areaOf, boundsOf, isBox, isRegion, lengthOf, mapShape } from "../../model/shapes.ts";
import { areComparable, conversion, formatNumber, isUncalibrated, readableUnit, symbolOf } from "../../model/units.ts";
import type { Annotation } from "../view.ts";

/** From pixels to a unit in each direction. Where those differ, as in a kymograph, a slanted line has no length. */
export interface Ruler {
  toUnits: Affine;
  units: readonly [across: string, down: string];
}

function unitOf({ unit, type }: Axis): string {
  if (unit !== undefined && !isUncalibrated(unit)) return symbolOf(unit);
  return type === "time" ? "frames" : "px";
}

/** `image` has an annotation's axes across and down. */
export function rulerOf(image: Image): Ruler {
  const [across, down] = [nth(planeAxes(image), 0), nth(planeAxes(image), 1)];
  if (areComparable(across.unit, down.unit)) {
    const [a, b, c, d] = pixelsToPhysical(image);
    return { toUnits: [a, b, c, d, 0, 0], units: [unitOf(across), unitOf(across)] };
  }
  const stepOf = ({ unit, scale }: FreeAxis) => (isUncalibrated(unit) ? 1 : scale);
  return { toUnits: scaling(stepOf(across), stepOf(down)), units: [unitOf(across), unitOf(down)] };
}

export const SIZE_NAMES = ["length", "area", "perimeter", "width", "height", "slope"] as const;

export interface Size {
  name: (typeof SIZE_NAMES)[number];
  value: number;
  unit: string;
}

/** The first is the one that is quoted where there is room for only one. */
export function sizesOf(annotation: Annotation, { toUnits, units: [across, down] }: Ruler): Size[] {
  const { kind, points } = annotation;
  if (kind === "point" || kind === "text") return [];
  const [a, b, c, d] = toUnits;
  const [columns, rows] = sizeOf(boundsOf(annotation));
  const sides: Size[] = [
    { name: "width", value: columns * Math.hypot(a, b), unit: across },
    { name: "height", value: rows * Math.hypot(c, d), unit: down },
  ];
  const area = (unit: string): Size => ({ name: "area", value: areaOf(annotation) * Math.abs(a * d - b * c), unit });
  if (across === down) {
    const length = { value: lengthOf(annotation, toUnits), unit: across };
    if (!isRegion(annotation)) return [{ name: "length", ...length }];
    return [area(`${across}²`), { name: "perimeter", ...length }, ...(isBox(kind) ? sides : [])];
  }
  if (isRegion(annotation)) return [area(`${across}·${down}`), ...sides];
  const mapped = mapShape(toUnits, annotation).points;
  const [from, to] = [nth(mapped, 0), nth(mapped, points.length - 1)];
  const slope = (to[0] - from[0]) / (to[1] - from[1]);
  return Number.isFinite(slope) ? [{ name: "slope", value: slope, unit: `${across}/${down}` }, ...sides] : sides;
}

/** In the everyday unit that suits it. An area keeps the unit in which its side would be under a thousand. */
export function formatSize({ value, unit }: Pick<Size, "value" | "unit">): string {
  const [own, power] = unit.endsWith("²") ? [unit.slice(0, -1), 2] : [unit, 1];
  const side = Math.abs(value) ** (1 / power);
  const shown = side >= 0.1 && side < 1000 ? own : readableUnit(side, own);
  return `${formatNumber(value * conversion(own, shown) ** power)} ${shown}${power === 2 ? "²" : ""}`;
}

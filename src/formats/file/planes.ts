/** Facts about the planes of an acquisition that several makers' files share. */

import { scaling } from "../../model/geometry.ts";
import { baseLevel, type Image, onPlane } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, type PixelArray } from "../../model/pixels.ts";
import { stridesOf } from "./values.ts";

/** The step between positions, such as time stamps, if none lies more than half a step from where that puts it. */
export function evenStep(positions: number[]): number | undefined {
  if (positions.length < 2) return undefined;
  const first = nth(positions, 0);
  const step = (nth(positions, positions.length - 1) - first) / (positions.length - 1);
  const isEven = positions.every((at, i) => Math.abs(at - first - i * step) < Math.abs(step) / 2);
  return isEven ? step : undefined;
}

/** As in "t 4/10, z 1/5". It counts from 1, as the sliders do. Empty for a lone plane. */
export function namePlane(axes: { name: string; size: number }[], position: number[]): string {
  return axes.flatMap(({ name, size }, i) => (size > 1 ? `${name} ${nth(position, i) + 1}/${size}` : [])).join(", ");
}

/** The position on each axis of the plane with this number, the last axis running fastest. */
export function positionOf(axes: { size: number }[], plane: number): number[] {
  const strides = stridesOf(axes.map(({ size }) => size));
  return axes.map(({ size }, i) => Math.floor(plane / nth(strides, i)) % size);
}

/** The first few of `total` names, and how many more there are. */
export function nameSome(names: string[], total = names.length): string {
  const shown = names.slice(0, 4);
  const rest = total - shown.length;
  return [...shown, ...(rest > 0 ? [`and ${rest.toLocaleString("en")} more`] : [])].join("; ");
}

/** A type that holds the values of channels whose types differ. */
export function commonType(dtypes: DataType[]): DataType {
  const distinct = [...new Set(dtypes)].sort((a, b) => DATA_TYPES[b].bytes - DATA_TYPES[a].bytes);
  if (distinct.length === 1 || distinct.every((dtype) => dtype.startsWith("uint"))) return nth(distinct, 0);
  return distinct.every((dtype) => dtype === "float32" || DATA_TYPES[dtype].bytes < 4) ? "float32" : "float64";
}

/** Turns blue, green, red into red, green, blue, in place. The pitches count values. */
export function swapRedAndBlue(data: PixelArray, width: number, pixelPitch: number, rowPitch: number): void {
  const values: { [at: number]: number | bigint } = data;
  for (let row = 0; row < data.length; row += rowPitch) {
    const end = Math.min(row + width * pixelPitch, data.length - 2);
    for (let at = row; at < end; at += pixelPitch) {
      const blue = data[at] ?? 0;
      values[at] = data[at + 2] ?? 0;
      values[at + 2] = blue;
    }
  }
}

/** A line scan has time or wavelength down the screen, which no length compares with, so its pixels are drawn square. */
export function squareUnlessSpatial(image: Image): Image {
  if (image.plane.every((axis) => image.axes[axis]?.type === "space")) return image;
  const [across, down] = onPlane(image, baseLevel(image).scale);
  return { ...image, placement: scaling(1, across / down) };
}

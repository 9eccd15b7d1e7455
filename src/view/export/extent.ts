/** A part of an image in shares of each axis, so that it means the same at every level. */

import { chain, intersect, invert, mapRect } from "../../model/geometry.ts";
import { baseLevel, type Image, type Level, pixelBounds } from "../../model/image.ts";
import { clamp, nth } from "../../model/numbers.ts";
import type { Ranges } from "../../writers/cutout.ts";
import { counterpartOf, spanOf } from "../channels/labels.ts";
import type { Placed } from "../layout/layout.ts";
import { mainPaneOf } from "../layout/panes.ts";
import { planeIn } from "../layout/planes.ts";
import { worldToScreen } from "../navigation/camera.ts";
import { cameraOf, type Sight } from "../state.ts";

/** By axis name. An axis that is left out is taken whole. */
export type Extent = Map<string, readonly [from: number, to: number]>;

const ROUNDING = 1e-6;

/** What is on the canvas, through every position of the other axes. */
export function areaInView(sight: Sight, { image, toWorld }: Placed): Extent {
  const [camera, bounds] = [cameraOf(sight), pixelBounds(image)];
  const toScreen = camera && sight.view.mode !== "volume" && chain(toWorld, worldToScreen(camera, sight.canvas));
  const { left, top, right, bottom } =
    (toScreen && intersect(mapRect(invert(toScreen), mainPaneOf(sight)), bounds)) || bounds;
  return new Map([
    [nth(image.axes, image.plane[0]).name, [left / bounds.right, right / bounds.right]],
    [nth(image.axes, image.plane[1]).name, [top / bounds.bottom, bottom / bounds.bottom]],
  ]);
}

/** The same, at the sliders' positions only, or through the range that is projected. */
export function planeInView(sight: Sight, placed: Placed): Extent {
  const { entry, image } = placed;
  const shown = planeIn(sight.layout, sight.view, entry, image);
  const index = new Map(Object.entries(shown.index));
  const projection = sight.view.mode === "volume" ? undefined : shown.projection;
  const extent = areaInView(sight, placed);
  for (const [axis, { name }] of image.axes.entries()) {
    const [at, size] = [index.get(name), nth(baseLevel(image).shape, axis)];
    if (projection?.axis === axis) extent.set(name, [projection.from / size, projection.to / size]);
    else if (at !== undefined) extent.set(name, [at / size, (at + 1) / size]);
  }
  return extent;
}

/** Carries an extent from an image to a label image over it, which may cover only a part of it, or back. */
export function carried(extent: Extent, image: Image, labels: Image, toward: "labels" | "image"): Extent {
  if (labels === image) return extent;
  const result: Extent = new Map(extent);
  for (const [axis, { name }] of image.axes.entries()) {
    const own = counterpartOf(labels, image, axis);
    const [size = 1, length] = [baseLevel(labels).shape[own], nth(baseLevel(image).shape, axis)];
    // An axis of length 1 applies to every plane.
    if (size === 1) continue;
    const { factor, offset } = spanOf(labels, own, image, axis);
    const [source, target] =
      toward === "labels" ? [name, nth(labels.axes, own).name] : [nth(labels.axes, own).name, name];
    const ends = extent
      .get(source)
      ?.map((share) =>
        toward === "labels" ? (share * length - offset) / (factor * size) : (share * size * factor + offset) / length,
      );
    if (ends) result.set(target, [Math.min(...ends), Math.max(...ends)]);
  }
  return result;
}

/** The pixels of a level that an extent touches, on every axis. */
export function rangesIn({ axes }: Image, { shape }: Level, extent: Extent): Ranges {
  return Object.fromEntries(
    axes.map(({ name }, axis) => {
      const [size, [from, to] = [0, 1]] = [nth(shape, axis), extent.get(name)];
      const first = clamp(Math.floor(from * size + ROUNDING), 0, size - 1);
      return [name, [first, clamp(Math.ceil(to * size - ROUNDING), first + 1, size)]];
    }),
  );
}

/** Cameras in links made for vizarr. */

import * as v from "valibot";
import { apply, contains, type Point, stretchOf } from "../model/geometry.ts";
import { baseLevel, onPlane, pixelBounds } from "../model/image.ts";
import { cameraAt } from "./camera.ts";
import type { Placed } from "./layout.ts";
import type { Camera } from "./view.ts";

const Finite = v.pipe(v.number(), v.finite());

/** `target` is the point at the centre of the canvas, and one of its units covers 2^zoom CSS pixels. */
const ViewState = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ target: v.looseTuple([Finite, Finite]), zoom: v.pipe(Finite, v.minValue(-200), v.maxValue(200)) }),
);

/**
 * vizarr measures from the image's outer corner, in the units of the first dataset's own transformation; its older
 * links count pixels. Nothing tells them apart, so the first reading that lands on the image is taken.
 */
export function cameraFromViewState(text: string, { image, toWorld }: Placed, canvas: Point): Camera | undefined {
  const parsed = v.safeParse(ViewState, text);
  if (!parsed.success) return undefined;
  const { target, zoom } = parsed.output;
  const declared = image.datasetTransform ?? baseLevel(image);
  const readings: [scale: Point, offset: Point][] = [
    [onPlane(image, declared.scale), onPlane(image, declared.translation)],
    [
      [1, 1],
      [0, 0],
    ],
  ];
  for (const [scale, offset] of readings) {
    const pixel: Point = [(target[0] - offset[0]) / scale[0], (target[1] - offset[1]) / scale[1]];
    if (!contains(pixelBounds(image), pixel)) continue;
    return cameraAt(apply(toWorld, pixel), (Math.abs(scale[0]) * 2 ** zoom) / stretchOf(toWorld)[0], canvas);
  }
  return undefined;
}

/** How the orthogonal layout divides the canvas. The camera is that of the whole canvas, and the side panes lie over it. */

import { facing, namesOnPlane } from "../../model/facing.ts";
import { centerOf, type Point, type Rect, rectAt, sizeOf, stretchOf } from "../../model/geometry.ts";
import { type Image, pixelBounds, pixelsToPhysical } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { cameraAt, cameraOn, zoomOf } from "../navigation/camera.ts";
import type { Sight } from "../state.ts";
import type { Camera } from "../view.ts";
import { sideAxisOf } from "./planes.ts";

const GAP_PX = 4;
/** The side panes' share of the canvas. Under half, so that its centre always lies in the main pane. */
const SIDE_SHARE = { least: 0.15, most: 0.45 };

/** In CSS pixels. */
export interface Split {
  main: Rect;
  below: Rect;
  beside: Rect;
  /** The size in the main pane of an image whose whole depth just fits the side panes. */
  room: Point;
}

/** The length of a pixel along `axis`, over its length across. */
export function depthRatioOf(stored: Image, shown: Image, axis: string): number {
  const side = facing(stored, [namesOnPlane(shown)[0], axis]);
  const [across, down] = side ? stretchOf(pixelsToPhysical(side)) : [1, 1];
  return down / across;
}

/** The panes are such that the first image just fits all three, whatever the camera. Absent in any other mode. */
export function splitOf({ layout, view, canvas }: Pick<Sight, "layout" | "view" | "canvas">): Split | undefined {
  const [axis, stored] = [sideAxisOf(layout, view), layout.scene.lead?.image];
  if (!axis || !stored) return undefined;
  const image = layout.turn(stored);
  const [[columns, rows], [across, down]] = [sizeOf(pixelBounds(image)), stretchOf(pixelsToPhysical(image))];
  const size: Point = [columns * across, rows * down];
  const depth = axis.size * across * depthRatioOf(stored, image, axis.name);
  const zoom = Math.min((canvas[0] - GAP_PX) / (size[0] + depth), (canvas[1] - GAP_PX) / (size[1] + depth));
  const edge = (side: 0 | 1) => {
    const spare = canvas[side] - GAP_PX - zoom * (size[side] + depth);
    const share = clamp((spare / 2 + zoom * depth + GAP_PX) / canvas[side], SIDE_SHARE.least, SIDE_SHARE.most);
    return Math.max(1, Math.floor(canvas[side] * (1 - share) + 1e-6));
  };
  const [right, bottom] = [edge(0), edge(1)];
  const fitted = Math.min(
    right / size[0],
    bottom / size[1],
    Math.max(1, Math.min(canvas[0] - right, canvas[1] - bottom) - GAP_PX) / depth,
  );
  return {
    main: { left: 0, top: 0, right, bottom },
    below: { left: 0, top: bottom + GAP_PX, right, bottom: canvas[1] },
    beside: { left: right + GAP_PX, top: 0, right: canvas[0], bottom },
    room: [fitted * size[0], fitted * size[1]],
  };
}

/** The part of the canvas that shows the View's plane. */
export function mainPaneOf(sight: Sight): Rect {
  return splitOf(sight)?.main ?? rectAt([0, 0], sight.canvas);
}

/** The camera that puts a point of the world in the middle of the main pane. */
export function cameraCentring(sight: Sight, [x, y]: Point, zoom: number): Camera {
  const [middle, { canvas }] = [centerOf(mainPaneOf(sight)), sight];
  return cameraAt([x + (canvas[0] / 2 - middle[0]) / zoom, y + (canvas[1] / 2 - middle[1]) / zoom], zoom, canvas);
}

/** The camera that fits a region into the main pane, against the side panes. */
export function cameraFitting(sight: Sight, region: Rect): Camera {
  const [split, { canvas }] = [splitOf(sight), sight];
  if (!split) return cameraOn(region);
  const [{ main }, zoom] = [split, zoomOf(cameraOn(region), split.room)];
  const center: Point = [
    region.right - (main.right - canvas[0] / 2) / zoom,
    region.bottom - (main.bottom - canvas[1] / 2) / zoom,
  ];
  return cameraAt(center, zoom, canvas);
}

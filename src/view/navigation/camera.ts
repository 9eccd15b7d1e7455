/** Cameras, against a canvas measured in CSS pixels. */

import { type Affine, apply, centerOf, invert, type Point, type Rect, scaling, sizeOf } from "../../model/geometry.ts";
import type { Camera } from "../view.ts";

/** CSS pixels to one unit of the scene. */
export function zoomOf({ size }: Camera, canvas: Point): number {
  return Math.min(canvas[0] / size[0], canvas[1] / size[1]);
}

export function cameraAt(center: Point, zoom: number, canvas: Point): Camera {
  return { center, size: [canvas[0] / zoom, canvas[1] / zoom] };
}

/** Digits far below a screen pixel would only lengthen a link. */
export function roundCamera({ center, size }: Camera): Camera {
  const digits = 6 - Math.floor(Math.log10(Math.min(...size)));
  const round = (value: number) => (digits >= 0 && digits <= 100 ? Number(value.toFixed(digits)) : value);
  return { center: [round(center[0]), round(center[1])], size: [round(size[0]), round(size[1])] };
}

export function cameraOn(rect: Rect): Camera {
  return { center: centerOf(rect), size: sizeOf(rect) };
}

export function worldToScreen(camera: Camera, canvas: Point): Affine {
  const zoom = zoomOf(camera, canvas);
  return scaling(zoom, zoom, [canvas[0] / 2 - zoom * camera.center[0], canvas[1] / 2 - zoom * camera.center[1]]);
}

export function screenToWorld(camera: Camera, canvas: Point, point: Point): Point {
  return apply(invert(worldToScreen(camera, canvas)), point);
}

/** The camera at `zoom` under which what was at the screen point `from` lies at `to`. */
export function moveCamera(camera: Camera, canvas: Point, from: Point, to: Point, zoom: number): Camera {
  const [x, y] = screenToWorld(camera, canvas, from);
  return cameraAt([x - (to[0] - canvas[0] / 2) / zoom, y - (to[1] - canvas[1] / 2) / zoom], zoom, canvas);
}

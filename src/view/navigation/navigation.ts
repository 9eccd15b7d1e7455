/** Moving the camera, as a user does. */

import { centerOf, type Point, rectAt, sizeOf, stretchOf } from "../../model/geometry.ts";
import type { Index } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { type Placed, placedAt, type Site } from "../layout/layout.ts";
import { cameraCentring, cameraFitting, mainPaneOf } from "../layout/panes.ts";
import { sliderIndex } from "../layout/planes.ts";
import type { Session } from "../session.ts";
import { cameraOf, type Sight, type State } from "../state.ts";
import { cameraAt, cameraOn, moveCamera, zoomOf } from "./camera.ts";

/** The scene can shrink to this share of its fitted size, and a pixel can grow to this many CSS pixels. */
const LEAST_ZOOM = 1 / 8;
const LARGEST_PIXEL = 256;

function imageOf(site: Site | undefined): Placed | undefined {
  return site && placedAt(site);
}

/** The image that scale and zoom are quoted for: the one in the middle of the canvas, else the first. */
export function centralImage(state: Sight): Placed | undefined {
  const { layout } = state;
  const center = cameraOf(state)?.center;
  const { lead } = layout.scene;
  return imageOf(center && layout.sitesAt(center).at(-1)) ?? imageOf(lead && layout.locate(lead));
}

/** CSS pixels to a pixel of the central image. */
export function magnificationOf(state: Sight): number | undefined {
  const [camera, placed] = [cameraOf(state), centralImage(state)];
  return camera && placed && zoomOf(camera, state.canvas) * stretchOf(placed.toWorld)[0];
}

function canvasCenter(state: State): Point {
  return centerOf(mainPaneOf(state));
}

/** Drags the point of the canvas `from` to `to`, and zooms about it by `factor`. The scene cannot be lost from view. */
export function dragCamera(session: Session, from: Point, to: Point, factor = 1): void {
  const { state } = session;
  const [camera, { bounds }, { canvas }] = [state.glide ?? cameraOf(state), state.layout, state];
  if (!camera || !bounds) return;
  const [zoom, fitted] = [zoomOf(camera, canvas), zoomOf(cameraOn(bounds), canvas)];
  const most = factor > 1 ? Math.max(2 * fitted, (zoom * LARGEST_PIXEL) / (magnificationOf(state) ?? 1)) : zoom;
  const next = clamp(
    zoom * factor,
    Math.min(zoom, fitted * LEAST_ZOOM, zoom / (magnificationOf(state) ?? 1)),
    Math.max(zoom, most),
  );
  const moved = moveCamera(camera, canvas, from, to, next);
  const [slackX, slackY] = [0.4 * moved.size[0], 0.4 * moved.size[1]];
  const center: Point = [
    clamp(moved.center[0], bounds.left - slackX, bounds.right + slackX),
    clamp(moved.center[1], bounds.top - slackY, bounds.bottom + slackY),
  ];
  session.store.setState({ glide: undefined });
  session.setCamera({ ...moved, center });
}

export function zoomBy(session: Session, factor: number, about = canvasCenter(session.state)): void {
  // A side pane keeps the crosshair in view by itself, so in its direction the middle of the main pane stays put.
  const [main, middle] = [mainPaneOf(session.state), canvasCenter(session.state)];
  const fixed: Point = [about[0] > main.right ? middle[0] : about[0], about[1] > main.bottom ? middle[1] : about[1]];
  dragCamera(session, fixed, fixed, factor);
}

/** Moves the view by shares of the canvas. */
export function panBy(session: Session, right: number, down: number): void {
  const [x, y] = canvasCenter(session.state);
  dragCamera(session, [x + 2 * x * right, y + 2 * y * down], [x, y]);
}

export function fitAll(session: Session): void {
  session.setView({ camera: null });
}

/** One pixel of the image to one CSS pixel, with their edges together so that it is drawn exactly. */
export function actualSize(session: Session): void {
  const { state } = session;
  const [camera, placed, { canvas }] = [cameraOf(state), centralImage(state), state];
  if (!camera || !placed) return;
  const zoom = 1 / stretchOf(placed.toWorld)[0];
  const snap = (axis: 0 | 1, origin: number) =>
    origin + (Math.round((camera.center[axis] - origin) * zoom - canvas[axis] / 2) + canvas[axis] / 2) / zoom;
  session.setCamera(cameraAt([snap(0, placed.rect.left), snap(1, placed.rect.top)], zoom, canvas));
}

export function centerOn(session: Session, center: Point): void {
  const camera = cameraOf(session.state);
  if (camera) session.setCamera(cameraCentring(session.state, center, zoomOf(camera, session.state.canvas)));
}

/** Makes a site fill the canvas, less a margin that is a share of its size. */
export function frame(session: Session, site: Site, margin = 0): void {
  const rect = placedAt(site)?.rect ?? site.rect;
  if (!rect) return;
  const [width, height] = sizeOf(rect);
  const corner: Point = [rect.left - (width * margin) / 2, rect.top - (height * margin) / 2];
  session.setCamera(cameraFitting(session.state, rectAt(corner, [width * (1 + margin), height * (1 + margin)])), false);
}

/** The position on every axis that has a slider. */
export function indexOf(sight: Sight): Index {
  return sliderIndex(sight.layout, sight.view, centralImage(sight));
}

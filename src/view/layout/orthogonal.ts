/** What the panes of the orthogonal layout show, and their shared crosshair. */

import { depthAxisOf, facing, namesOnPlane, planeAxes } from "../../model/facing.ts";
import {
  apply,
  centerOf,
  contains,
  invert,
  mapRect,
  type Point,
  type Rect,
  scaling,
  sizeOf,
  stretchOf,
} from "../../model/geometry.ts";
import { type Image, pixelBounds } from "../../model/image.ts";
import { clamp, nth } from "../../model/numbers.ts";
import { screenToWorld, worldToScreen } from "../navigation/camera.ts";
import { centralImage } from "../navigation/navigation.ts";
import type { Session } from "../session.ts";
import { cameraOf, type Sight } from "../state.ts";
import type { Placed } from "./layout.ts";
import { depthRatioOf, splitOf } from "./panes.ts";
import { gearingOf, planeIn } from "./planes.ts";

export interface Pane {
  /** On the canvas, in CSS pixels; and the part of the world that lies there. */
  rect: Rect;
  area: Rect;
  /** The image that has the crosshair, on this pane's plane. A side pane places it in the world beneath itself. */
  placed: Placed;
  /** In its pixel space: the centre of the pixel that all panes share. */
  crosshair: Point;
  /** In a side pane that is too small for the whole depth, the position that lies in its middle. */
  depthCenter?: number;
}

/** The main pane, then those below and beside it. Absent in any other mode, and while the central image is flat. */
export function panesOf(sight: Sight, camera = cameraOf(sight)): Pane[] | undefined {
  const { layout, view, canvas } = sight;
  const split = splitOf(sight);
  const main = split && centralImage(sight);
  const stored = main?.entry.image;
  const axis = main && depthAxisOf(main.image)?.name;
  if (!camera || !split || !main || !stored || axis === undefined) return undefined;
  const { entry, image, toWorld } = main;
  const [across, down] = namesOnPlane(image);
  const [below, beside] = [facing(stored, [across, axis]), facing(stored, [axis, down])];
  if (!below || !beside) return undefined;

  const positionOn = (name: string, from: Image) => (planeIn(layout, view, entry, from).index[name] ?? 0) + 0.5;
  const [x, y, z] = [positionOn(across, beside), positionOn(down, below), positionOn(axis, image)];
  const areaOf = (rect: Rect) => mapRect(invert(worldToScreen(camera, canvas)), rect);
  const [stretch, middle] = [stretchOf(toWorld), centerOf(pixelBounds(image))];
  const deep = { size: sizeOf(pixelBounds(below))[1], step: stretch[0] * depthRatioOf(stored, image, axis) };

  /** Along `shared` it keeps in step with the main pane. In depth it scrolls just enough to hold the crosshair. */
  const side = (rect: Rect, turned: Image, shared: 0 | 1): Pane => {
    const area = areaOf(rect);
    const step = stretch[shared] * (Math.sign(toWorld[shared === 0 ? 0 : 3]) || 1);
    const start = apply(toWorld, middle)[shared] - step * middle[shared];
    const reach = sizeOf(area)[shared === 0 ? 1 : 0] / deep.step;
    const margin = Math.min(1, reach) / 2;
    const wished = clamp((view.depthCenter ?? z) - reach / 2, z + margin - reach, z - margin);
    const scroll = clamp(wished, 0, Math.max(0, deep.size - reach));
    const placement =
      shared === 0
        ? scaling(step, deep.step, [start, area.top - scroll * deep.step])
        : scaling(deep.step, step, [area.left - scroll * deep.step, start]);
    return {
      rect,
      area,
      placed: { entry, image: turned, toWorld: placement, rect: mapRect(placement, pixelBounds(turned)) },
      crosshair: shared === 0 ? [x, z] : [z, y],
      depthCenter: reach + 0.5 < deep.size ? scroll + reach / 2 : undefined,
    };
  };
  return [
    { rect: split.main, area: areaOf(split.main), placed: main, crosshair: [x, y] },
    side(split.below, below, 0),
    side(split.beside, beside, 1),
  ];
}

/** Whether a point of the canvas lies outside the main pane. */
export function isAside(sight: Sight, point: Point): boolean {
  const main = splitOf(sight)?.main;
  return main !== undefined && !contains(main, point);
}

/**
 * Takes hold of the crosshair at a point of the canvas, and gives the function that moves it within that pane. There is
 * none beside the image that has the crosshair, so that a gesture there may mean something else.
 */
export function grabCrosshair(session: Session, grabbed: Point): ((point: Point) => void) | undefined {
  const pixelAt = (point: Point) => {
    const { state } = session;
    const [camera, pane] = [cameraOf(state), panesOf(state)?.find(({ rect }) => contains(rect, grabbed))];
    const world = camera && screenToWorld(camera, state.canvas, point);
    return world && pane && { pane, pixel: apply(invert(pane.placed.toWorld), world) };
  };
  const first = pixelAt(grabbed);
  if (!first || !(isAside(session.state, grabbed) || contains(pixelBounds(first.pane.placed.image), first.pixel)))
    return undefined;
  return (point) => {
    const [{ layout, view }, { pane, pixel }] = [session.state, pixelAt(point) ?? first];
    const positions = planeAxes(pane.placed.image).flatMap((own, i) => {
      const at = clamp(Math.floor(nth(pixel, i)), 0, own.size - 1);
      return [[own.name, gearingOf(layout, pane.placed.entry, own)?.toSlider(at) ?? at] as const];
    });
    // The pane is held where it is, or it would scroll away under the pointer.
    const held = pane.depthCenter === undefined ? {} : { depthCenter: Number(pane.depthCenter.toFixed(3)) };
    if (positions.some(([name, at]) => view.index[name] !== at))
      session.setView({ index: Object.fromEntries(positions), ...held });
  };
}

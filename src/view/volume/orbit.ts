/** Moving the camera of the 3D view, as a user does. */

import type { Point } from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";
import { columnOf, extentOf, inTurn, inverse, SIDES, type Triple, transform, triple } from "../../model/space.ts";
import type { Session } from "../session.ts";
import { type Angles, anglesOf, rotationOf } from "./rotation.ts";
import { DEFAULT_POSE, volumeSettingsOf } from "./settings.ts";
import { type Shot, shotOf } from "./shot.ts";

/** The volume can shrink to this share of its fitted size, and a pixel can grow to this many CSS pixels. */
const LEAST_ZOOM = 1 / 8;
const LARGEST_PIXEL = 256;

/** Turns the volume about the screen's own axes, so that it follows the pointer however it already lies. */
export function turnBy(session: Session, turn: Partial<Angles>): void {
  const rotation = rotationOf(volumeSettingsOf(session.state.view));
  session.setView({ volume: anglesOf(inTurn(rotation, rotationOf({ azimuth: 0, elevation: 0, roll: 0, ...turn }))) });
}

/**
 * Slides a position along the line of sight to the middle of the volume, so that the next turn is about what is seen.
 * One whose line misses the volume is brought back to it, so the volume cannot be lost from view.
 */
function settle({ box, clipped = box, toScreen }: Shot, position: Triple): Triple {
  const ray = columnOf(inverse(toScreen), 2);
  const crossings = SIDES.filter((side) => Math.abs(ray[side]) > 1e-9 * Math.hypot(...ray)).map((side) =>
    [clipped.from, clipped.to].map((face) => (face[side] - position[side]) / ray[side]),
  );
  const enters = Math.max(...crossings.map((pair) => Math.min(...pair)));
  const leaves = Math.min(...crossings.map((pair) => Math.max(...pair)));
  const depth = enters <= leaves ? (enters + leaves) / 2 : 0;
  return triple((side) => clamp(position[side] + depth * ray[side], box.from[side], box.to[side]));
}

/** Drags the point of the canvas `from` to `to`, and zooms about it by `factor`. */
export function dragVolume(session: Session, from: Point, to: Point, factor = 1): void {
  const shot = shotOf(session.state);
  if (!shot) return;
  const { toScreen, pivot, canvas, box } = shot;
  const before = volumeSettingsOf(session.state.view).zoom;
  const most = (before * LARGEST_PIXEL) / Math.hypot(...columnOf(toScreen, 0));
  const zoom = clamp(before * factor, Math.min(before, LEAST_ZOOM), Math.max(before, most, 2));
  const shift = (axis: 0 | 1) => from[axis] - canvas[axis] / 2 - ((to[axis] - canvas[axis] / 2) * before) / zoom;
  const moved = transform(inverse(toScreen), [shift(0), shift(1), 0]);
  const settled = settle(
    shot,
    triple((side) => pivot[side] + moved[side]),
  );
  const center = triple((side) => Number(((settled[side] - box.from[side]) / extentOf(box)[side]).toFixed(7)));
  session.setView({ volume: { zoom: Number(zoom.toPrecision(6)), center } });
}

export function zoomVolume(session: Session, factor: number, about?: Point): void {
  const [width, height] = session.state.canvas;
  const fixed = about ?? [width / 2, height / 2];
  dragVolume(session, fixed, fixed, factor);
}

export function resetPose(session: Session): void {
  session.setView({ volume: DEFAULT_POSE });
}

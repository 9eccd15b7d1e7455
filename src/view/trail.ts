import { sizeOf } from "../model/geometry.ts";
import { zoomOf } from "./camera.ts";
import type { Entry } from "./entry.ts";
import { cameraOf, type State } from "./state.ts";

/** A member is where the user is once it spans this share of the canvas. */
const PROMINENT = 0.6;

/** Where the user is, from the root down: plate, well, field. It follows from the camera alone. */
export function trailOf(state: Pick<State, "view" | "layout" | "canvas">): Entry[] {
  const { layout, canvas, view } = state;
  const camera = cameraOf(state);
  const trail = layout.principal.lineage;
  if (!camera) return trail;
  const zoom = zoomOf(camera, canvas);
  for (const { entry, rect } of layout.sitesAt(camera.center).slice(trail.length)) {
    const arrangement = entry.parent && layout.arrangementOf(entry.parent);
    const [width, height] = rect ? sizeOf(rect) : [0, 0];
    const prominent = view.camera && Math.max(width / canvas[0], height / canvas[1]) * zoom >= PROMINENT;
    if (arrangement === "overlay" || (arrangement === "grid" && !prominent)) break;
    trail.push(entry);
  }
  return trail;
}

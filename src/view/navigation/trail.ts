import type { Entry } from "../scene/entry.ts";
import { cameraOf, type Sight } from "../state.ts";
import { cameraOn, zoomOf } from "./camera.ts";

/**
 * Where the user is, from the root down: plate, well, field. It follows from the camera alone: a member under the
 * centre counts once the zoom is nearer to fitting it than to fitting its group.
 */
export function trailOf(sight: Sight): Entry[] {
  const { layout, canvas, view } = sight;
  const camera = cameraOf(sight);
  const trail = layout.principal.lineage;
  if (!camera) return trail;
  const zoom = zoomOf(camera, canvas);
  let groupFit = 0;
  for (const [depth, { entry, rect }] of layout.sitesAt(camera.center).entries()) {
    const fit = rect ? zoomOf(cameraOn(rect), canvas) : Infinity;
    if (depth >= trail.length && entry.parent) {
      const arrangement = layout.arrangementOf(entry.parent);
      const isSole = entry.parent !== layout.principal && layout.arranged(entry.parent).slots.length === 1;
      const isNear = view.camera && zoom >= Math.max(fit / 2, 0.9 * Math.sqrt(fit * groupFit));
      if (arrangement === "overlay" || (arrangement === "grid" && !isNear && !isSole)) break;
      trail.push(entry);
    }
    groupFit = fit;
  }
  return trail;
}

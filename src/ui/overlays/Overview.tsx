import type { PointerEvent } from "react";
import { apply, centerOf, intersect, invert, mapRect, type Point, sizeOf } from "../../model/geometry.ts";
import { mainPaneOf } from "../../view/layout/panes.ts";
import { cameraOn, worldToScreen } from "../../view/navigation/camera.ts";
import { centerOn, centralImage } from "../../view/navigation/navigation.ts";
import { SIGHT } from "../../view/state.ts";
import { useFields, useSession } from "../context.ts";
import { GroupMap } from "./GroupMap.tsx";
import { Thumbnail } from "./Thumbnail.tsx";
import { useProjection } from "./use-projection.ts";

const LONGEST_PX = 168;
const SHORTEST_PX = 24;
const SMALLEST_MARK_PX = 6;

/** A map of the image, or of its plate or collection, with the part in view marked, while some of it is out of view. Dragging on it moves the view. */
export function Overview() {
  const session = useSession();
  const state = useFields(...SIGHT);
  const { toScreen } = useProjection();
  const placed = centralImage(state);
  const { canvas, layout } = state;
  if (!toScreen || !placed || !layout.bounds) return null;
  const [imageWidth, imageHeight] = sizeOf(mapRect(toScreen, placed.rect));
  const isInside = !layout.principal.group || imageWidth > 1.2 * canvas[0] || imageHeight > 1.2 * canvas[1];
  const whole = isInside ? placed.rect : layout.bounds;
  const inView = intersect(whole, mapRect(invert(toScreen), mainPaneOf(state)));
  const [width, height] = sizeOf(whole);
  if (inView && sizeOf(inView)[0] > 0.98 * width && sizeOf(inView)[1] > 0.98 * height) return null;

  const scale = Math.min(LONGEST_PX, canvas[0] / 4, canvas[1] / 3) / Math.max(width, height);
  const size: Point = [Math.max(SHORTEST_PX, width * scale), Math.max(SHORTEST_PX, height * scale)];
  const worldToMap = worldToScreen(cameraOn(whole), size);
  const mark = inView && mapRect(worldToMap, inView);
  const move = (event: PointerEvent<HTMLElement>) => {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const inside = (at: number, length: number) => Math.min(length, Math.max(0, at));
    centerOn(
      session,
      apply(invert(worldToMap), [inside(event.clientX - left, size[0]), inside(event.clientY - top, size[1])]),
    );
  };
  return (
    <div
      className="overview"
      role="img"
      aria-label="Overview map"
      style={{ width: size[0], height: size[1] }}
      onPointerDown={move}
      onPointerMove={move}
    >
      {isInside ? (
        <Thumbnail key={`${placed.image.url} ${placed.image.plane}`} placed={placed} worldToMap={worldToMap} />
      ) : (
        <GroupMap layout={layout} worldToMap={worldToMap} />
      )}
      {mark && (
        <div
          className="overview-mark"
          style={{
            left: centerOf(mark)[0],
            top: centerOf(mark)[1],
            width: Math.max(SMALLEST_MARK_PX, sizeOf(mark)[0]),
            height: Math.max(SMALLEST_MARK_PX, sizeOf(mark)[1]),
          }}
        />
      )}
    </div>
  );
}

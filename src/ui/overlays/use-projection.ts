import { intersect, mapRect, type Rect } from "../../model/geometry.ts";
import { worldToScreen } from "../../view/navigation/camera.ts";
import { cameraOf } from "../../view/state.ts";
import { useDerived, useFields } from "../context.ts";

/** Rectangles are cut this far outside the canvas, since browsers misplace shapes with huge coordinates. */
const BEYOND_PX = 16;

/** Where the world lies on the canvas. A change of View that moves nothing, such as of contrast, renders nothing. */
export function useProjection() {
  const { layout, canvas } = useFields("layout", "canvas");
  const toScreen = useDerived((state) => {
    const camera = state.glide ?? cameraOf(state);
    return camera && worldToScreen(camera, state.canvas);
  });
  const around = { left: -BEYOND_PX, top: -BEYOND_PX, right: canvas[0] + BEYOND_PX, bottom: canvas[1] + BEYOND_PX };
  const onScreen = (rect: Rect) => toScreen && intersect(mapRect(toScreen, rect), around);
  return { layout, canvas, toScreen, onScreen };
}

export function pathOf(rects: (Rect | undefined)[]): string {
  // The thousands of cells of a plate share a few dozen edges.
  const texts = new Map<number, string>();
  const round = (value: number) => texts.get(value) ?? texts.set(value, value.toFixed(1)).get(value);
  return rects
    .map((rect) =>
      rect
        ? `M${round(rect.left)} ${round(rect.top)}H${round(rect.right)}V${round(rect.bottom)}H${round(rect.left)}Z`
        : "",
    )
    .join("");
}

/** What the page lays over the canvas, painted instead. The pen's unit is a CSS pixel of the canvas. */

import { namesOnPlane } from "../../model/facing.ts";
import { type Affine, intersect, mapRect, type Rect, rectAt, sizeOf } from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";
import { panesOf } from "../../view/layout/orthogonal.ts";
import { mainPaneOf } from "../../view/layout/panes.ts";
import { worldToScreen } from "../../view/navigation/camera.ts";
import { cameraOf, type State } from "../../view/state.ts";
import { memberColors } from "../groups/column-colors.ts";
import { type Pen, paintAnnotations } from "../measure/paint.ts";
import { gridMarks } from "../overlays/grid-marks.ts";
import { write } from "./lettering.ts";

const SMALL_TEXT = 12;
const HATCH = { pitch: 14, width: 3, color: "#ff8a80" };

export function clipped(pen: Pen, rects: Rect[], paint: () => void): void {
  pen.save();
  pen.beginPath();
  for (const rect of rects) pen.rect(rect.left, rect.top, ...sizeOf(rect));
  pen.clip();
  paint();
  pen.restore();
}

function paintGrid(pen: Pen, { layout, canvas, plateMap, view }: State, toScreen: Affine): void {
  const { cells, headings, captions } = gridMarks(layout, toScreen, canvas);
  const colorOf = memberColors(plateMap, view.table?.colorBy);
  for (const { entry, rect } of cells) {
    const [color, size] = [colorOf(entry), sizeOf(rect)];
    if (!color) continue;
    Object.assign(pen, { strokeStyle: color, lineWidth: clamp(size[0] / 36, 1.25, 4) });
    pen.strokeRect(rect.left, rect.top, ...size);
  }
  for (const { text, at } of headings) write(pen, text, at, "center", Infinity, SMALL_TEXT);
  for (const { text, at, width = 0 } of captions)
    write(pen, text, [at[0] + width / 2, at[1] + SMALL_TEXT], "center", width, SMALL_TEXT);
}

function paintFailures(pen: Pen, { progress, canvas }: State, toScreen: Affine): void {
  const failed = progress.failed.flatMap((rect) => intersect(mapRect(toScreen, rect), rectAt([0, 0], canvas)) ?? []);
  clipped(pen, failed, () => {
    pen.beginPath();
    for (let x = 0; x < canvas[0] + canvas[1]; x += HATCH.pitch) {
      pen.moveTo(x, 0);
      pen.lineTo(x - canvas[1], canvas[1]);
    }
    Object.assign(pen, { strokeStyle: HATCH.color, lineWidth: HATCH.width });
    pen.stroke();
  });
}

/** Failures, a grid's headings, the names of panes, and annotations. The 3D view has none of these. */
export function paintMarks(pen: Pen, state: State): void {
  const camera = cameraOf(state);
  if (!camera || state.view.mode === "volume") return;
  const toScreen = worldToScreen(camera, state.canvas);
  if (state.progress.failed.length > 0) paintFailures(pen, state, toScreen);
  if (state.layout.principal.group) clipped(pen, [mainPaneOf(state)], () => paintGrid(pen, state, toScreen));
  for (const { rect, placed } of panesOf(state) ?? []) {
    write(
      pen,
      namesOnPlane(placed.image).join(""),
      [rect.left + 8, rect.top + SMALL_TEXT + 2],
      "left",
      Infinity,
      SMALL_TEXT,
    );
  }
  paintAnnotations(pen, state);
}

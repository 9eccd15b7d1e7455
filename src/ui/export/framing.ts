/** Which part of the canvas a picture shows, and with how many pixels. */

import { centerOf, intersect, mapRect, type Point, type Rect, rectAt, sizeOf } from "../../model/geometry.ts";
import { Contents } from "../../render/contents.ts";
import { NOTHING_RECENT, planFor } from "../../render/plan.ts";
import { worldToScreen } from "../../view/navigation/camera.ts";
import type { Session } from "../../view/session.ts";
import { cameraOf, type Sight } from "../../view/state.ts";
import type { LegendRow } from "./legend.ts";
import { bandHeight, legendLinesIn } from "./lettering.ts";

export interface Framing {
  /** The picture's pixels to one CSS pixel of the canvas. */
  ratio: number;
  /** In whole pixels of the canvas at that ratio. */
  crop: Rect;
  /** The picture's pixels. What it is higher than the crop is a band for the lettering. */
  size: Point;
  /** The picture's pixels to one CSS pixel of the lettering. */
  letterScale: number;
  legend: LegendRow[];
  legendLines: number;
}

export interface Wishes {
  isTrimmed: boolean;
  /** Empty for none. */
  legend: LegendRow[];
  /** The sides are multiples of this, as video needs. */
  multiple?: number;
}

/** What browsers allow of a WebGL canvas on all but the smallest devices. */
const MOST = { side: 8192, pixels: 2 ** 25 };
/** In CSS pixels: the room for a scale bar and a legend, and that for a grid's headings and captions. */
const LEAST_SIDE = 200;
const GRID_MARGIN = 26;
/** Lettering grows with a picture's shorter side from this many CSS pixels on, and never shrinks past legibility. */
const USUAL_SIDE = 560;
const LEAST_SCALE = 0.85;
/** A longer legend, and any of a grid or of three panes, would hide too much, and is set beneath. */
const MOST_ROWS_OVER = 5;

export function canTrim({ view }: Sight): boolean {
  return (view.mode ?? "plane") === "plane";
}

function isGrid({ layout, view }: Sight): boolean {
  return view.mode !== "volume" && layout.arrangementOf(layout.principal) === "grid";
}

/** The canvas without the empty space around the images. */
function occupiedArea(sight: Sight): Rect | undefined {
  const [{ layout, canvas }, camera] = [sight, cameraOf(sight)];
  if (!camera || !layout.bounds || !canTrim(sight)) return undefined;
  const screen = rectAt([0, 0], canvas);
  const shown = intersect(mapRect(worldToScreen(camera, canvas), layout.bounds), screen);
  if (!shown) return undefined;
  const margin = isGrid(sight) ? GRID_MARGIN : 0;
  const [width = 0, height = 0] = sizeOf(shown).map((side) => Math.max(LEAST_SIDE, side + 2 * margin));
  const [x, y] = centerOf(shown);
  return intersect(rectAt([x - width / 2, y - height / 2], [width, height]), screen);
}

export function canvasAt({ canvas }: Sight, ratio: number): Point {
  return [Math.round(canvas[0] * ratio), Math.round(canvas[1] * ratio)];
}

export function isDrawable(sight: Sight, ratio: number): boolean {
  const [width, height] = canvasAt(sight, ratio);
  return Math.max(width, height) <= MOST.side && width * height <= MOST.pixels;
}

export function framingOf(sight: Sight, ratio: number, { isTrimmed, legend, multiple = 1 }: Wishes): Framing {
  const area = (isTrimmed && occupiedArea(sight)) || rectAt([0, 0], sight.canvas);
  const [left = 0, top = 0, right = 0, bottom = 0] = [area.left, area.top, area.right, area.bottom].map((edge) =>
    Math.round(edge * ratio),
  );
  const whole = (length: number) => Math.max(multiple, length - (length % multiple));
  const [width, height] = [whole(right - left), whole(bottom - top)];
  const letterScale = Math.max(LEAST_SCALE, ratio, Math.min(width, height) / USUAL_SIDE);
  const hasBand = legend.length > (isGrid(sight) || sight.view.mode === "orthogonal" ? 0 : MOST_ROWS_OVER);
  const legendLines = hasBand ? legendLinesIn(width / letterScale, legend) : legend.length;
  const band = hasBand ? whole(Math.ceil(letterScale * bandHeight(legendLines))) : 0;
  const crop = rectAt([left, top], [width, height]);
  return { ratio, crop, size: [width, height + band], letterScale, legend, legendLines };
}

/** About how many decoded bytes one picture needs. A volume needs what it does on screen, whatever the size. */
export function bytesToRead({ state, windows }: Session, pixelRatio: number): number | undefined {
  const [camera, enlarged] = [cameraOf(state), { ...state, pixelRatio }];
  if (!camera || state.view.mode === "volume") return undefined;
  return planFor(enlarged, camera, new Contents(enlarged, windows), NOTHING_RECENT).bytes;
}

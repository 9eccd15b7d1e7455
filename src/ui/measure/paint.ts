/** Annotations on a 2D canvas, for the screen and for figures. */

import { type Affine, apply, mapRect, type Point, sizeOf } from "../../model/geometry.ts";
import { nth } from "../../model/numbers.ts";
import { boundsOf, isRegion, outlinesOf } from "../../model/shapes.ts";
import { TEXT } from "../../view/annotations/handles.ts";
import { DEFAULT_COLOR } from "../../view/annotations/items.ts";
import { type Sheet, shownAnnotations } from "../../view/annotations/sheets.ts";
import { formatSize, rulerOf, sizesOf } from "../../view/annotations/sizes.ts";
import type { Sight } from "../../view/state.ts";
import type { Annotation, Camera } from "../../view/view.ts";

export type Pen = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Up to so many in view have captions; and a dark edge, which shows them on a bright image. Past that they are hairlines. */
const MOST = { captioned: 60, edged: 400 };
/** The time to stroke a path grows faster than its length. */
const SHAPES_PER_PATH = 100;
const DOT_PX = 4;
const CAPTION_PX = 12;
/** A shape smaller than the first is a speck, and one smaller than the second has no caption. */
const LEAST_PX = { outlined: 3, captioned: 24 };
const LONGEST_CAPTION = 40;
export const DARK = "#000000b0";

/** Adds a shape to the present path. Points within a pixel of the last are passed over. */
function trace(pen: Pen, annotation: Annotation, toScreen: Affine, dotPx: number): void {
  const [a, b, c, d, e, f] = toScreen;
  if (annotation.kind === "point") {
    for (const point of annotation.points) {
      const [x, y] = apply(toScreen, point);
      pen.moveTo(x + dotPx, y);
      pen.arc(x, y, dotPx, 0, 2 * Math.PI);
    }
    return;
  }
  const rect = mapRect(toScreen, boundsOf(annotation));
  const side = Math.max(...sizeOf(rect));
  if (side < LEAST_PX.outlined) {
    pen.moveTo(rect.left - 0.5, rect.top);
    pen.lineTo(rect.left + Math.max(1, side), rect.top);
    return;
  }
  for (const points of outlinesOf(annotation, side > 500 ? 512 : 64)) {
    let [lastX, lastY] = [Number.NaN, Number.NaN];
    for (let i = 0; i < points.length; i++) {
      const point = nth(points, i);
      const [x, y] = [a * point[0] + c * point[1] + e, b * point[0] + d * point[1] + f];
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5 && i < points.length - 1) continue;
      pen[i === 0 ? "moveTo" : "lineTo"](x, y);
      [lastX, lastY] = [x, y];
    }
    if (isRegion(annotation)) pen.closePath();
  }
}

export function stroke(pen: Pen, color: string, widthPx: number, isEdged = true): void {
  if (isEdged) {
    Object.assign(pen, { strokeStyle: DARK, lineWidth: widthPx + 2 });
    pen.stroke();
  }
  Object.assign(pen, { strokeStyle: color, lineWidth: widthPx });
  pen.stroke();
}

function dip(pen: Pen, color: string, sizePx: number): void {
  const font = `600 ${sizePx}px Inter, system-ui, sans-serif`;
  Object.assign(pen, { font, textAlign: "left", textBaseline: "middle" });
  Object.assign(pen, { fillStyle: color, strokeStyle: DARK, lineWidth: 3.5 });
}

function write(pen: Pen, text: string, [x, y]: Point): void {
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** Beside a point, over the top of any other shape, and within the pane as long as the shape is. */
function placeOfCaption(annotation: Annotation, { toScreen, pane }: Sheet, widthPx: number): Point {
  const corners = outlinesOf(annotation, 64).flatMap((points) => points.map((point) => apply(toScreen, point)));
  const [x, y] = corners.reduce((best, corner) => (corner[1] < best[1] - 0.5 ? corner : best));
  if (annotation.kind === "point") return [x + 2.5 * DOT_PX, y];
  const isCramped = y >= pane.top - 1 && y < pane.top + 2 * CAPTION_PX;
  const [left, middle] = isCramped ? [x + CAPTION_PX, y + CAPTION_PX] : [x, y - CAPTION_PX];
  return [x < pane.right ? Math.min(left, pane.right - widthPx - DOT_PX) : left, middle];
}

function caption(pen: Pen, annotation: Annotation, sheet: Sheet, hasSize: boolean): void {
  const { name = "", color = DEFAULT_COLOR } = annotation;
  const [size] = hasSize ? sizesOf(annotation, rulerOf(sheet.image)) : [];
  const short = name.length > LONGEST_CAPTION ? `${name.slice(0, LONGEST_CAPTION)}…` : name;
  const text = [short, size && formatSize(size)].filter(Boolean).join(" · ");
  if (text === "") return;
  dip(pen, color, CAPTION_PX);
  write(pen, text, placeOfCaption(annotation, sheet, pen.measureText(text).width));
}

/** A point or text may reach into the pane from a little way outside. */
function isInView(annotation: Annotation, { toScreen, pane }: Sheet): boolean {
  const rect = mapRect(toScreen, boundsOf(annotation));
  const reach = annotation.kind === "text" ? Infinity : 2 * DOT_PX;
  const isOut =
    rect.right < pane.left - reach ||
    rect.bottom < pane.top - reach ||
    rect.left > pane.right + 2 * DOT_PX ||
    rect.top > pane.bottom + TEXT.linePx;
  return !isOut;
}

/** Runs `paint` with the pen confined to a sheet's pane. */
export function within(pen: Pen, { pane }: Sheet, paint: () => void): void {
  pen.save();
  pen.beginPath();
  pen.rect(pane.left, pane.top, ...sizeOf(pane));
  pen.clip();
  Object.assign(pen, { lineJoin: "round", lineCap: "round" });
  paint();
  pen.restore();
}

function paintText(pen: Pen, { name = "", points, color = DEFAULT_COLOR }: Annotation, { toScreen }: Sheet): void {
  const [x, y] = apply(toScreen, nth(points, 0));
  dip(pen, color, TEXT.sizePx);
  for (const [row, line] of name.split("\n").entries()) write(pen, line, [x, y + row * TEXT.linePx]);
}

/** One annotation, bolder than the rest and always with its caption. */
export function paintBold(pen: Pen, annotation: Annotation, sheet: Sheet): void {
  if (annotation.kind === "text") {
    paintText(pen, annotation, sheet);
    return;
  }
  pen.beginPath();
  trace(pen, annotation, sheet.toScreen, DOT_PX + 1);
  stroke(pen, annotation.color ?? DEFAULT_COLOR, 3);
  caption(pen, annotation, sheet, true);
}

/**
 * Paints the annotations that a sight shows. The pen's unit is a CSS pixel of `sight.canvas`, so scale it first for a
 * larger figure. `skipped` is the id of one to leave out.
 */
export function paintAnnotations(pen: Pen, sight: Sight, options: { camera?: Camera; skipped?: string } = {}): void {
  const sheets = shownAnnotations(sight, options.camera).map(({ sheet, items }) => ({
    sheet,
    annotations: items.flatMap(([id, each]) => (id !== options.skipped && isInView(each, sheet) ? [each] : [])),
  }));
  const marksOf = ({ kind, points }: Annotation) => (kind === "point" ? points.length : 1);
  const total = sheets.flatMap(({ annotations }) => annotations).reduce((sum, each) => sum + marksOf(each), 0);
  const isEdged = total <= MOST.edged;
  for (const { sheet, annotations } of sheets) {
    within(pen, sheet, () => {
      const byColor = new Map<string, Annotation[]>();
      for (const each of annotations) {
        const color = each.color ?? DEFAULT_COLOR;
        const alike = byColor.get(color) ?? [];
        if (each.kind !== "text") alike.push(each);
        byColor.set(color, alike);
      }
      for (const [color, alike] of byColor) {
        for (let first = 0; first < alike.length; first += SHAPES_PER_PATH) {
          pen.beginPath();
          for (const each of alike.slice(first, first + SHAPES_PER_PATH))
            trace(pen, each, sheet.toScreen, isEdged ? DOT_PX : DOT_PX / 2);
          stroke(pen, color, isEdged ? 2 : 1, isEdged);
        }
      }
      for (const each of annotations) {
        if (each.kind === "text") paintText(pen, each, sheet);
        else if (total <= MOST.captioned && isLegible(each, sheet)) caption(pen, each, sheet, each.kind === "line");
      }
    });
  }
}

function isLegible(annotation: Annotation, { toScreen }: Sheet): boolean {
  return (
    annotation.kind === "point" || Math.max(...sizeOf(mapRect(toScreen, boundsOf(annotation)))) >= LEAST_PX.captioned
  );
}

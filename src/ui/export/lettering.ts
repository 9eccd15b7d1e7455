/** What is written in the corners of a picture. The pen's unit is a CSS pixel at the size of the lettering. */

import { type Point, type Rect, sizeOf } from "../../model/geometry.ts";
import { DARK, type Pen } from "../measure/paint.ts";
import type { LegendRow } from "./legend.ts";

export interface Bar {
  widthPx: number;
  label: string;
}

const WHITE = "#ffffff";
const INSET = 12;
/** `letter` is a generous width of one. */
const TEXT = { size: 14, line: 19, letter: 8.5 };
/** Of the width; the rest is the scale bar's. */
const LEGEND_SHARE = 0.7;
const BAR_THICKNESS = 4;
const SWATCH = { side: 11, ramp: 44, gap: 6 };

/** White with a dark edge, which reads on any image. Text that is too long is cut short. */
export function write(
  pen: Pen,
  text: string,
  [x, y]: Point,
  textAlign: CanvasTextAlign,
  room = Infinity,
  size = TEXT.size,
): void {
  const font = `600 ${size}px Inter, system-ui, sans-serif`;
  Object.assign(pen, {
    font,
    textAlign,
    textBaseline: "middle",
    lineJoin: "round",
    lineWidth: 3,
    strokeStyle: DARK,
    fillStyle: WHITE,
  });
  const letters = [...text.slice(0, 200)];
  let shown = letters.join("");
  while (pen.measureText(shown).width > room && letters.pop()) shown = `${letters.join("")}…`;
  pen.strokeText(shown, x, y);
  pen.fillText(shown, x, y);
}

function block(pen: Pen, fillStyle: string | CanvasGradient, ...box: [number, number, number, number]): void {
  Object.assign(pen, { fillStyle, strokeStyle: DARK, lineWidth: 2 });
  pen.strokeRect(...box);
  pen.fillRect(...box);
}

/** At the bottom right. */
export function paintScaleBars(
  pen: Pen,
  { right, bottom }: Rect,
  across: Bar | undefined,
  down: Bar | undefined,
): void {
  const [x, y] = [right - INSET, bottom - INSET - BAR_THICKNESS];
  if (across) {
    block(pen, WHITE, x - across.widthPx, y, across.widthPx, BAR_THICKNESS);
    write(pen, across.label, [x, y - TEXT.line / 2 - 1], "right");
  }
  if (down) {
    const end = y - 1.5 * TEXT.line;
    block(pen, WHITE, x - BAR_THICKNESS, end - down.widthPx, BAR_THICKNESS, down.widthPx);
    write(pen, down.label, [x - BAR_THICKNESS - SWATCH.gap, end - down.widthPx / 2], "right");
  }
}

/** At the top right. */
export function paintStamp(pen: Pen, { right, top }: Rect, stamp: string): void {
  write(pen, stamp, [right - INSET, top + INSET + TEXT.size / 2], "right");
}

/** How a legend is set beneath a picture of this width: in as many columns as fit beside the scale bar. */
export function legendLinesIn(width: number, rows: LegendRow[]): number {
  const widthOf = ({ text, colors }: LegendRow) => swatchLength(colors) + 3 * SWATCH.gap + text.length * TEXT.letter;
  const widest = rows.reduce((most, row) => Math.max(most, widthOf(row)), 1);
  const columns = Math.max(1, Math.floor((LEGEND_SHARE * width - INSET) / widest));
  return Math.ceil(rows.length / columns);
}

/** The height of a band that holds so many lines of a legend, and a scale bar. */
export function bandHeight(lines: number): number {
  return Math.max(1.5, lines) * TEXT.line + INSET + SWATCH.gap;
}

function swatchLength(colors: string[]): number {
  return colors.length > 1 ? SWATCH.ramp : SWATCH.side;
}

/** At the bottom left, in columns of so many lines. */
export function paintLegend(pen: Pen, area: Rect, rows: LegendRow[], lines: number): void {
  const pitch = (LEGEND_SHARE * sizeOf(area)[0] - INSET) / Math.ceil(rows.length / lines);
  for (const [i, { text, colors, isOutline }] of rows.entries()) {
    const x = area.left + INSET + Math.floor(i / lines) * pitch;
    const y = area.bottom - INSET - TEXT.size / 2 - (lines - 1 - (i % lines)) * TEXT.line;
    const length = swatchLength(colors);
    const gradient = pen.createLinearGradient(x, 0, x + length, 0);
    for (const [stop, color] of colors.entries()) gradient.addColorStop(stop / Math.max(1, colors.length - 1), color);
    if (colors.length > 0) block(pen, gradient, x, y - SWATCH.side / 2, length, SWATCH.side);
    if (isOutline) block(pen, "#000000", x + 3.5, y - SWATCH.side / 2 + 3.5, length - 7, SWATCH.side - 7);
    write(pen, text, [x + length + SWATCH.gap, y], "left", pitch - length - 2 * SWATCH.gap);
  }
}

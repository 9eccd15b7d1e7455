/** Makes a picture of a drawn canvas: crops it, and writes on it. */

import { rectAt, sizeOf } from "../../model/geometry.ts";
import { ViewerError } from "../../model/problem.ts";
import type { State } from "../../view/state.ts";
import { shotOf } from "../../view/volume/shot.ts";
import { barAlong, scaleBar } from "../overlays/scale-bar.ts";
import { canvasAt, type Framing } from "./framing.ts";
import { type Bar, paintLegend, paintScaleBars, paintStamp } from "./lettering.ts";
import { clipped, paintMarks } from "./marks.ts";

export interface Lettering {
  framing: Framing;
  hasScaleBar: boolean;
  hasStamp: boolean;
}

/** In CSS pixels of the canvas, for a picture of this size in those. */
export function scaleBarsOf(state: State, [width, height] = state.canvas): [across?: Bar, down?: Bar] {
  if (state.view.mode !== "volume") return [barAlong(state, 0, width / 4), barAlong(state, 1, height / 4)];
  const scale = shotOf(state)?.scale;
  return [scale && scaleBar(scale.magnification, scale.pixelSize, scale.unit, width / 4)];
}

export function tooLarge([width, height]: readonly [number, number]): ViewerError {
  return new ViewerError("limit", `This browser cannot draw a picture of ${width} × ${height} pixels.`, {
    advice: "Choose a smaller size.",
  });
}

/** `drawn` shows this state. */
export function compose(
  target: HTMLCanvasElement,
  drawn: CanvasImageSource,
  state: State,
  { framing, hasScaleBar, hasStamp }: Lettering,
  stamp?: string,
): CanvasRenderingContext2D {
  const { ratio, crop, size, letterScale, legend, legendLines } = framing;
  const [width, height] = size;
  const pen = Object.assign(target, { width, height }).getContext("2d", { alpha: false, willReadFrequently: true });
  if (!pen) throw tooLarge(size);
  clipped(pen, [rectAt([0, 0], sizeOf(crop))], () => {
    pen.drawImage(drawn, -crop.left, -crop.top, ...canvasAt(state, ratio));
    pen.setTransform(ratio, 0, 0, ratio, -crop.left, -crop.top);
    paintMarks(pen, state);
  });

  const area = rectAt([0, 0], [width / letterScale, height / letterScale]);
  pen.scale(letterScale, letterScale);
  if (hasScaleBar) {
    const bars = scaleBarsOf(state, [width / ratio, height / ratio]);
    const [across, down] = bars.map((bar) => bar && { ...bar, widthPx: (bar.widthPx * ratio) / letterScale });
    paintScaleBars(pen, area, across, down);
  }
  paintLegend(pen, area, legend, legendLines);
  if (hasStamp && stamp) paintStamp(pen, area, stamp);
  return pen;
}

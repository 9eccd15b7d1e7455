/** Pictures of the screen, and the part of them that shows the image. */

import { decode } from "fast-png";
import type { Rgb } from "../data/pattern.ts";

export const SCREEN = { width: 1280, height: 800 };

/** Frames are recorded this many times smaller than the screen, so that recording takes little CPU. */
export const THUMBNAIL_STEP = 4;

export interface Picture {
  width: number;
  height: number;
  at(x: number, y: number): Rgb;
}

/** Half-open, in the screen's pixels. */
export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The viewer's canvas, less whatever lies over it. */
export interface Area {
  canvas: Rect;
  covered: Rect[];
}

export function decodePicture(png: Uint8Array): Picture {
  const { width, height, channels, data } = decode(png);
  return {
    width,
    height,
    at(x, y) {
      const offset = (y * width + x) * channels;
      return [data[offset] ?? 0, data[offset + 1] ?? 0, data[offset + 2] ?? 0];
    },
  };
}

/** Shadows and the shrinking of frames spread an overlay this far past its bounds. */
const HALO = 12;

export function isInside({ left, top, right, bottom }: Rect, x: number, y: number, margin = 0): boolean {
  return x >= left - margin && x < right + margin && y >= top - margin && y < bottom + margin;
}

/** The pixels of a picture, of whatever size, that lie in the area. */
export function pixelsOf({ canvas, covered }: Area, { width, height }: Picture): [x: number, y: number][] {
  const step = SCREEN.width / width;
  const pixels: [number, number][] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = [(x + 0.5) * step, (y + 0.5) * step] as const;
      if (isInside(canvas, ...at) && !covered.some((rect) => isInside(rect, ...at, HALO))) pixels.push([x, y]);
    }
  }
  return pixels;
}

/** The data is in strong colours; blank pages, backgrounds, placeholders and text are grey, or nearly. */
export function isData(color: Rgb): boolean {
  return Math.max(...color) - Math.min(...color) > 40;
}

export function distance(a: Rgb, b: Rgb): number {
  return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
}

/** Pictures of the screen, and the part of them that shows the image. */

import { decode } from "fast-png";
import { contains, type Point, type Rect } from "../../src/model/geometry.ts";
import type { Rgb } from "../data/pattern.ts";

export const SCREEN = { width: 1280, height: 800 };

/** Frames are recorded this many times smaller than the screen, so that recording takes little CPU. */
export const THUMBNAIL_STEP = 4;

export interface Picture {
  width: number;
  height: number;
  at(x: number, y: number): Rgb;
}

/** The viewer's canvas, less whatever lies over it, in the screen's pixels. */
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

export function grow(rect: Rect, by: number): Rect {
  return { left: rect.left - by, top: rect.top - by, right: rect.right + by, bottom: rect.bottom + by };
}

/** Shadows and the shrinking of frames spread an overlay this far past its bounds. */
const HALO = 12;

/** The pixels of a picture, of whatever size, that lie in the area. */
export function pixelsOf({ canvas, covered }: Area, { width, height }: Picture): Point[] {
  const step = SCREEN.width / width;
  const hidden = covered.map((rect) => grow(rect, HALO));
  const pixels: Point[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at: Point = [(x + 0.5) * step, (y + 0.5) * step];
      if (contains(canvas, at) && !hidden.some((rect) => contains(rect, at))) pixels.push([x, y]);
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

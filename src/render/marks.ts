/** The lines of the orthogonal layout. They are sheets like any other, so that they are part of every snapshot. */

import {
  type Affine,
  apply,
  chain,
  intersect,
  invert,
  mapRect,
  type Rect,
  scaling,
  sizeOf,
} from "../model/geometry.ts";
import type { Pane } from "../view/layout/orthogonal.ts";
import type { Split } from "../view/layout/panes.ts";
import type { Job, Sheet } from "./sheet.ts";

/** RGBA bytes with premultiplied alpha, from the low end. */
const INK = { ground: 0xff000000, divider: 0xff3a312b, crosshair: 0xb34cb3b3 };

/** The crosshair leaves this much free around its centre, in CSS pixels. */
const CLEARING_PX = 7;

function inkJob(ink: number): Job {
  return {
    key: `ink ${ink}`,
    start() {
      const raster = { width: 1, height: 1, words: Uint32Array.of(0, ink) };
      const result = Promise.resolve({ raster, share: 1, stored: false, failures: [] });
      return { call: { result, prioritize() {}, cancel() {} }, owners: [] };
    },
  };
}

/** Rectangles of the canvas in one colour. */
function inked(ink: number, rects: (Rect | undefined)[], toWorld: Affine): Sheet[] {
  return rects.flatMap((rect) => {
    if (!rect) return [];
    const fromTexels = scaling(...sizeOf(rect), [rect.left, rect.top]);
    const patch = { rect, fromTexels, jobs: [inkJob(ink)], paint: { kind: "painting", opacity: 1 } as const };
    return { toWorld, area: rect, target: () => [patch], bytes: 0, finer: [], coarser: [] };
  });
}

/** What lies between and beneath the side panes. It hides the corners of a rotated image. */
export function groundOf({ main, below, beside }: Split, toScreen: Affine): Sheet[] {
  const [{ right }, { bottom }] = [beside, below];
  const sides = [
    { ...below, right },
    { ...beside, bottom },
  ];
  const dividers = [
    { left: 0, top: main.bottom, right, bottom: below.top },
    { left: main.right, top: 0, right: beside.left, bottom },
  ];
  return [...inked(INK.ground, sides, invert(toScreen)), ...inked(INK.divider, dividers, invert(toScreen))];
}

export function crosshairOf({ rect, placed, crosshair }: Pane, toScreen: Affine, pixelRatio: number): Sheet[] {
  const width = Math.max(1, Math.round(pixelRatio)) / pixelRatio;
  const snap = (at: number) => Math.round((at - width / 2) * pixelRatio) / pixelRatio;
  const centre = apply(chain(placed.toWorld, toScreen), crosshair);
  const [x, y] = [snap(centre[0]), snap(centre[1])];
  const within = intersect(rect, mapRect(toScreen, placed.rect));
  if (!within) return [];
  const [row, column] = [
    { ...within, top: y, bottom: y + width },
    { ...within, left: x, right: x + width },
  ];
  // A line along a stack that is only a few pixels thick would hide it.
  const [isWide, isTall] = sizeOf(mapRect(toScreen, placed.rect)).map((side) => side > 2 * CLEARING_PX);
  const arms = [
    ...(isTall
      ? [
          { ...row, right: x - CLEARING_PX },
          { ...row, left: x + width + CLEARING_PX },
        ]
      : []),
    ...(isWide
      ? [
          { ...column, bottom: y - CLEARING_PX },
          { ...column, top: y + width + CLEARING_PX },
        ]
      : []),
  ];
  return inked(
    INK.crosshair,
    arms.map((arm) => intersect(arm, within)),
    invert(toScreen),
  );
}

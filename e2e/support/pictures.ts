/** Putting an image at a known place on the screen, and comparing the screen with what should then be there. */

import type { Rgb, Screen, ViewerPage } from "../../scripts/viewer-page.ts";
import { expect } from "./expect.ts";

export type Pair = [x: number, y: number];

/** The colour that a pixel should have. A number is a grey, and `undefined` is any colour. */
export type Picture = (x: number, y: number) => Rgb | number | undefined;

/** A window in which screenshots are quick. With `ui=none` the stage fills it. */
export const SMALL = { width: 400, height: 300 };

/** Where an image's outer corner lies on the stage, and how many pixels of the stage one of its own covers. */
export interface Placement {
  corner: Pair;
  zoom: number;
}

export function fitted([width, height]: Pair, stage = SMALL): Placement {
  const zoom = Math.min(stage.width / width, stage.height / height);
  return { corner: [(stage.width - width * zoom) / 2, (stage.height - height * zoom) / 2], zoom };
}

/** The camera for a placement. As in OME-Zarr, `origin` is the centre of the first pixel. */
export function cameraFor({ corner, zoom }: Placement, { stage = SMALL, pixelSize = 1, origin = [0, 0] } = {}) {
  const sides = [stage.width, stage.height];
  return {
    center: sides.map((side, axis) => origin[axis] + pixelSize * ((side / 2 - corner[axis]) / zoom - 0.5)),
    size: sides.map((side) => (pixelSize * side) / zoom),
  };
}

/** An image as crisp squares on black. A screen pixel whose centre is all but on an edge may fall either way. */
export function squares([width, height]: Pair, { corner, zoom }: Placement, pixelAt: Picture): Picture {
  return (x, y) => {
    const [column, row] = [(x + 0.5 - corner[0]) / zoom, (y + 0.5 - corner[1]) / zoom];
    if ([column, row].some((at) => Math.abs(at - Math.round(at)) * zoom < 0.07)) return undefined;
    if (column < 0 || row < 0 || column > width || row > height) return 0;
    return pixelAt(Math.floor(column), Math.floor(row));
  };
}

/** Compares every pixel, and reports how many are wrong and the first few of them. */
export function expectPicture(screen: Screen, picture: Picture, tolerance = 1): void {
  const wrong: string[] = [];
  let [compared, count] = [0, 0];
  for (let y = 0; y < screen.height; y++) {
    for (let x = 0; x < screen.width; x++) {
      const wanted = picture(x, y);
      if (wanted === undefined) continue;
      compared++;
      const found = screen.at(x, y);
      const color = typeof wanted === "number" ? [wanted, wanted, wanted] : wanted;
      if (found.every((part, i) => Math.abs(part - color[i]) <= tolerance)) continue;
      if (count++ < 5) wrong.push(`(${x}, ${y}) is ${found} instead of ${color}`);
    }
  }
  expect(compared, "pixels compared").toBeGreaterThan(0);
  expect(wrong, `${count} of ${compared} pixels are wrong`).toEqual([]);
}

export function middleOf(screen: Screen): Rgb {
  return screen.at(screen.width / 2, screen.height / 2);
}

/** The screen once all has loaded. */
export async function settled(viewer: ViewerPage): Promise<Screen> {
  await viewer.call("idle");
  return viewer.screen();
}

/** The screen once the present View is drawn with whatever has loaded, which is what `snapshot` waits for. */
export async function meanwhile(viewer: ViewerPage): Promise<Screen> {
  await viewer.call("snapshot");
  return viewer.screen();
}

/** Opens a source in the page that is already there, which is far quicker than loading another. */
export async function show(viewer: ViewerPage, source: string, view: object = {}): Promise<Screen> {
  await viewer.call("open", { source, view });
  return settled(viewer);
}

export async function change(viewer: ViewerPage, view: object): Promise<Screen> {
  await viewer.call("setView", view);
  return settled(viewer);
}

/** The flat grey patches on the screen, by their grey: the centre and the width of each. */
export function blobsOf(screen: Screen): Map<number, { x: number; y: number; width: number }> {
  const boxes = new Map<number, number[]>();
  for (let y = 1; y < screen.height - 1; y++) {
    for (let x = 1; x < screen.width - 1; x++) {
      const [grey] = screen.at(x, y);
      const around = [screen.at(x, y), screen.at(x - 1, y - 1), screen.at(x + 1, y + 1)];
      if (grey === 0 || around.flat().some((part) => part !== grey)) continue;
      const [left, top, right] = boxes.get(grey) ?? [x, y, x];
      boxes.set(grey, [Math.min(left, x), top, Math.max(right, x), y]);
    }
  }
  return new Map(
    [...boxes].map(([grey, [left, top, right, bottom]]) => [
      grey,
      { x: (left + right + 1) / 2, y: (top + bottom + 1) / 2, width: right - left + 3 },
    ]),
  );
}

/** Whether a screenshot shows the data, whole and at the right level, so that no viewer wins by showing less. */

import { contains, type Point } from "../../src/model/geometry.ts";
import { fileSide, levelSize, type Plate } from "../data/datasets.ts";
import { painter, type Rgb } from "../data/pattern.ts";
import type { Scene } from "../workloads.ts";
import { type Area, distance, isData, type Picture, pixelsOf } from "./picture.ts";

/** The colour due at a pixel of the screen; absent where any will do. */
type Expected = (x: number, y: number) => Rgb | undefined;

const PATCH = 12;
/** Of 255, over a patch. It allows for the noise and for a pixel's shift, but not for one channel of another level. */
const TOLERANCE = 12;

/** Says what is wrong with the picture, if anything is. */
export function faultOf(picture: Picture, area: Area, scene: Scene): string | undefined {
  const pixels = pixelsOf(area, picture);
  const lit = pixels.filter((at) => isData(picture.at(...at)));
  if (lit.length < pixels.length / 10) return lit.length === 0 ? "no picture" : "most of the picture is missing";

  const { plate } = scene.dataset;
  const readings = plate ? GAPS.map((gap) => wellsOver(lit, plate, gap, scene)) : [centredOn(area, scene)];
  const share = Math.min(...readings.map((expected) => wrongShare(picture, pixels, expected)));
  return share > 0 ? `${Number((100 * share).toPrecision(2))}% of the picture differs from the data` : undefined;
}

function wrongShare(picture: Picture, pixels: Point[], expected: Expected): number {
  const patches = new Map<number, { error: number; count: number }>();
  for (const [x, y] of pixels) {
    const due = expected(x, y);
    if (!due) continue;
    const key = Math.floor(y / PATCH) * picture.width + Math.floor(x / PATCH);
    const { error, count } = patches.get(key) ?? { error: 0, count: 0 };
    patches.set(key, { error: error + distance(picture.at(x, y), due), count: count + 1 });
  }
  const judged = [...patches.values()].filter(({ count }) => count >= PATCH ** 2 / 4);
  return judged.length === 0
    ? 1
    : judged.filter(({ error, count }) => error > TOLERANCE * count).length / judged.length;
}

/** One pixel of the level to one of the screen. Files meet in a step, which viewers may place a pixel apart. */
function centredOn({ canvas }: Area, { dataset, level, plane }: Scene): Expected {
  const paint = painter(dataset, level, plane);
  const [width, height] = levelSize(dataset, level);
  const side = fileSide(dataset, level);
  const left = Math.round((canvas.left + canvas.right - width) / 2);
  const top = Math.round((canvas.top + canvas.bottom - height) / 2);
  const image = { left, top, right: left + width, bottom: top + height };
  const isNearEdge = (at: number) => (at + 2) % side < 4;
  return (x, y) =>
    contains(image, [x, y]) && !isNearEdge(x - left) && !isNearEdge(y - top) ? paint(x - left, y - top, 0) : undefined;
}

/** Each viewer spaces wells in its own way, so the gap, as a share of a well, is whichever of these fits best. */
const GAPS = [0.04, 0.07, 0.1];
/** The share of a well, on each side, that is not judged. */
const RIM = 0.15;

/** The plate is taken to span all that shows data. */
function wellsOver(lit: Point[], { rows, columns }: Plate, gap: number, { dataset, level, plane }: Scene): Expected {
  const paint = painter(dataset, level, plane);
  const [side] = levelSize(dataset, level);
  const along = (axis: 0 | 1, count: number) => {
    const start = lit.reduce((least, at) => Math.min(least, at[axis]), Infinity);
    const end = lit.reduce((most, at) => Math.max(most, at[axis] + 1), 0);
    const size = (end - start) / (count + (count - 1) * gap);
    return (at: number) => {
      const position = (at + 0.5 - start) / size;
      const index = Math.floor(position / (1 + gap));
      const within = position - index * (1 + gap);
      const isJudged = index >= 0 && index < count && within > RIM && within < 1 - RIM;
      return isJudged ? { index, pixel: Math.floor(within * side) } : undefined;
    };
  };
  const [across, down] = [along(0, columns), along(1, rows)];
  return (x, y) => {
    const [column, row] = [across(x), down(y)];
    return column && row && paint(column.pixel, row.pixel, row.index * columns + column.index);
  };
}

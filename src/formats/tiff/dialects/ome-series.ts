/** An `Image` of OME-XML as a series of pages. */

import { nth } from "../../../model/numbers.ts";
import { conversion, isUncalibrated } from "../../../model/units.ts";
import type { DeclaredChannel } from "../../channels.ts";
import { colorOfWavelength, type FileAxis } from "../../file/image.ts";
import type { OmeImage, OuterAxis, Quantity, TiffData } from "../../ome-xml.ts";
import { withoutUniformColor } from "../colors.ts";
import { calibration, type Dimension, type Locate, type Series } from "../series.ts";

/** The path of the file that holds a run; `undefined` for the one that was opened. */
export type PathOf = (run: TiffData) => string | undefined;

const DATA_TYPES: Record<string, string> = { float: "float32", double: "float64", bit: "bool" };

function calibrationOf(step: Quantity | undefined): Partial<FileAxis> {
  return isUncalibrated(step?.unit) ? {} : calibration(step?.value, step?.unit);
}

/** How many planes lie along an axis. */
function lengthOf({ sizes, samples }: OmeImage, axis: OuterAxis): number {
  return axis === "c" && sizes.c % samples === 0 ? sizes.c / samples : sizes[axis];
}

/** For XML that places no planes at all. */
export function withPagesInTurn(images: OmeImage[]): OmeImage[] {
  let page = 0;
  return images.map((image) => {
    const count = image.order.reduce((planes, axis) => planes * lengthOf(image, axis), 1);
    page += count;
    return { ...image, data: [{ first: { z: 0, c: 0, t: 0 }, page: page - count, count }] };
  });
}

function locator(image: OmeImage, pathOf: PathOf): Locate {
  const { data, order } = image;
  const axes = order.map((axis) => {
    const size = lengthOf(image, axis);
    const countsFromOne = data.every(({ first }) => first[axis] > 0) && data.some(({ first }) => first[axis] === size);
    return { axis, size, base: Number(countsFromOne) };
  });
  const isInside = ({ first }: TiffData) =>
    axes.every(({ axis, size, base }) => first[axis] >= base && first[axis] < size + base);
  const runs = data
    .filter((run) => run.count > 0 && Number.isSafeInteger(run.page) && run.page >= 0 && isInside(run))
    .map((run) => ({
      start: axes.reduce((plane, { axis, size, base }) => plane * size + Math.floor(run.first[axis]) - base, 0),
      count: run.count,
      page: run.page,
      path: pathOf(run),
    }))
    .sort((a, b) => a.start - b.start);
  return (plane) => {
    let [low, high] = [0, runs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (nth(runs, middle).start <= plane) low = middle + 1;
      else high = middle;
    }
    const run = runs[low - 1];
    return run && plane < run.start + run.count ? { path: run.path, page: run.page + plane - run.start } : undefined;
  };
}

function dimensionsOf(image: OmeImage): Dimension[] {
  return image.order.flatMap((axis): Dimension[] => {
    const whole = { name: axis, size: lengthOf(image, axis), ...calibrationOf(image.steps[axis]) };
    const inner = image.modulos.find(({ along, size }) => along === axis && size > 1 && whole.size % size === 0);
    if (!inner) return [whole];
    const { type, size, start, step, unit } = inner;
    return [
      { ...whole, size: whole.size / size },
      { name: type, size, ...(unit && { ...calibration(step, unit), origin: start }) },
    ];
  });
}

function channelsOf({ channels }: OmeImage, count: number): DeclaredChannel[] {
  // A further axis may be folded into the channels.
  const each = count > 1 && channels.length % count === 0 ? channels.length / count : 1;
  const distinct = channels.filter((_, i) => i % each === 0);
  return withoutUniformColor(distinct).map(({ name, color }, i) => {
    const { emission } = nth(distinct, i);
    const seen =
      distinct.length > 1 && emission ? colorOfWavelength(emission.value * conversion(emission.unit, "nm")) : undefined;
    return { name, color: color ?? seen };
  });
}

export function seriesOf(image: OmeImage, pathOf: PathOf): Series {
  const { name, sizes, steps } = image;
  const type = image.type?.toLowerCase();
  const dimensions = dimensionsOf(image);
  return {
    name,
    dimensions,
    levels: [locator(image, pathOf)],
    within: { width: calibrationOf(steps.x ?? steps.y), height: calibrationOf(steps.y ?? steps.x) },
    channels: channelsOf(image, dimensions.find((dimension) => dimension.name === "c")?.size ?? 1),
    declared: {
      width: sizes.x,
      height: sizes.y,
      dtype: type && Object.hasOwn(DATA_TYPES, type) ? DATA_TYPES[type] : type,
    },
  };
}

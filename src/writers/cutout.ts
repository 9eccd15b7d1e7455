/** A box of one level of an image, with all that is known of it. It is plain data, so it can go to a worker. */

import { choosePlane } from "../formats/axes.ts";
import type { Axis, Channel, Image } from "../model/image.ts";
import { nth } from "../model/numbers.ts";
import { ViewerError } from "../model/problem.ts";
import type { Stored } from "../model/raster.ts";

/** Half-open, in pixels of the level, by axis name. Axes left out are taken whole. */
export type Ranges = Record<string, readonly [from: number, to: number]>;

export interface CutAxis extends Axis {
  /** Its position among the axes of the level. */
  position: number;
  start: number;
  size: number;
  scale: number;
  /** Where the centre of the box's first pixel lies. */
  translation: number;
}

export interface Cutout extends Stored, Pick<Image, "name" | "role" | "labelStyle"> {
  /** In stored order. */
  axes: CutAxis[];
  across: CutAxis;
  down: CutAxis;
  channelAxis: CutAxis | undefined;
  channels: Channel[];
  /** Whether the viewer turns, flips or shears it. */
  isTurned: boolean;
}

function checkRanges({ axes }: Image, shape: number[], ranges: Ranges): void {
  const names = axes.map(({ name }) => name);
  for (const [name, [from, to]] of Object.entries(ranges)) {
    // A file may leave out an axis of length 1.
    if (from >= 0 && from < to && to <= (shape[names.indexOf(name)] ?? 1)) continue;
    throw new ViewerError(
      "out-of-range",
      `The range ${from} to ${to} of ${name} is ${from < to ? "not inside the image" : "empty"}; the axes are ${names.join(", ")} and the shape is ${shape.join(" × ")}.`,
    );
  }
}

export function cutOut(image: Image, levelNumber: number, ranges: Ranges): Cutout {
  const level = image.levels[levelNumber];
  if (!level)
    throw new ViewerError("out-of-range", `There is no level ${levelNumber}; the image has ${image.levels.length}.`);
  checkRanges(image, level.shape, ranges);

  const [a, b, c, d, e, f] = image.placement;
  const isTurned = b !== 0 || c !== 0 || a < 0 || d < 0;
  const shifts = isTurned ? [] : [e / a, f / d];
  const given = new Map(Object.entries(ranges));
  const axes = image.axes.map((axis, position): CutAxis => {
    const [start, end] = given.get(axis.name) ?? [0, nth(level.shape, position)];
    const scale = nth(level.scale, position);
    const origin = nth(level.translation, position) + (shifts[image.plane.indexOf(position)] ?? 0);
    const isCounted = axis.type === "channel" && !axis.unit;
    return { ...axis, position, start, size: end - start, scale, translation: isCounted ? 0 : origin + start * scale };
  });
  // The viewer may open on another plane, but both formats store y and x.
  const [across, down] = choosePlane(image.axes, level.shape);
  const isChannels = ({ name, position }: CutAxis) =>
    position !== across && position !== down && Object.hasOwn(image.channels[0]?.at ?? {}, name);
  const channelAxis = axes.find(isChannels);
  const { start = 0, size = 1 } = channelAxis ?? {};
  const { reader, url, name, role, labelStyle } = image;
  return {
    ...{ reader, url, level, name, role, labelStyle, axes, channelAxis, isTurned },
    across: nth(axes, across),
    down: nth(axes, down),
    channels: image.channels.slice(start, start + size),
  };
}

/** The axes off the plane that are OME's time, channel and depth, and the `others`. */
export function sortAxes({ axes, across, down, channelAxis }: Cutout) {
  const outer = axes.filter((axis) => axis !== across && axis !== down && axis !== channelAxis);
  const ofType = (wanted: string) => {
    const candidates = outer.filter(({ type }) => type === wanted);
    return candidates.findLast(({ size }) => size > 1) ?? candidates.at(-1);
  };
  const [t, z] = [ofType("time"), ofType("space")];
  return { t, c: channelAxis, z, others: outer.filter((axis) => axis !== t && axis !== z) };
}

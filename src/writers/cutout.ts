/** A box of one level of an image, with all that is known of it. It is plain data, so it can go to a worker. */

import { choosePlane, isSampleAxis } from "../formats/axes.ts";
import { positionOf } from "../formats/file/planes.ts";
import { COLORS } from "../model/color.ts";
import type { Axis, Channel, Image, Level } from "../model/image.ts";
import { nth, product, range } from "../model/numbers.ts";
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
  /** The axes of the level that it counts through, slowest first, if it stands for several. */
  parts?: CutAxis[];
}

export interface Cutout extends Stored, Pick<Image, "name" | "role" | "labelStyle" | "isIndexed"> {
  /** In stored order. */
  axes: CutAxis[];
  across: CutAxis;
  down: CutAxis;
  /** There are two where each channel has several samples. */
  channelAxes: CutAxis[];
  /** One for each position on those axes, the last running fastest. */
  channels: Channel[];
  /** The axis that holds red, green, blue and perhaps alpha, in that order. */
  rgbAxis: CutAxis | undefined;
  /** Whether a coarser pixel can be the mean of others. That of two ids is the id of something else. */
  isAveraged: boolean;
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

/** The image lists its channels in the order in which it shows them, and may leave out alpha. */
function channelsAlong({ channels }: Image, axes: CutAxis[]): Channel[] {
  const listed = new Map(channels.map((channel) => [`${axes.map(({ name }) => channel.at[name])}`, channel]));
  const unlisted = { name: "Alpha", at: {}, visible: false, color: COLORS.white, invert: false, gamma: 1 };
  return range(product(axes.map(({ size }) => size))).map(
    (i) => listed.get(`${positionOf(axes, i).map((at, axis) => nth(axes, axis).start + at)}`) ?? unlisted,
  );
}

/** Samples may also be blue first, inks, or stains with names of their own. */
function holdsRgb({ channels, rgb }: Image, axis: CutAxis, level: Level): boolean {
  if (axis.size !== level.shape[axis.position] || !isSampleAxis(axis, axis.size)) return false;
  const first = channels.find(({ at }) => at[axis.name] === 0);
  if (!first) return true;
  return (rgb || Object.keys(first.at).length > 1) && first.color === COLORS.red && !first.invert;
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
  const channelAxes = axes.filter(isChannels).sort((a, b) => Number(a.name === "s") - Number(b.name === "s"));
  const { reader, url, name, role, labelStyle, isIndexed } = image;
  return {
    ...{ reader, url, level, name, role, labelStyle, isIndexed, axes, channelAxes, isTurned },
    across: nth(axes, across),
    down: nth(axes, down),
    channels: channelsAlong(image, channelAxes),
    rgbAxis: axes.find((axis) => axis.position !== across && axis.position !== down && holdsRgb(image, axis, level)),
    isAveraged: role !== "labels" && !isIndexed && level.dtype !== "bool",
  };
}

export function isColor({ level }: Cutout, axis: CutAxis): boolean {
  return isSampleAxis(axis, nth(level.shape, axis.position));
}

/** Both formats have one axis of channels. */
function joined(parts: CutAxis[]): CutAxis | undefined {
  const [first] = parts;
  if (!first || parts.length === 1) return first;
  const size = product(parts.map((part) => part.size));
  return { name: first.name, position: first.position, start: 0, size, scale: 1, translation: 0, parts };
}

/** The axes off the plane that are OME's time, channel and depth, and the `others`. `samples` stay within the plane. */
export function sortAxes({ axes, across, down, channelAxes }: Cutout, samples?: CutAxis) {
  const outer = axes.filter((axis) => ![across, down, samples, ...channelAxes].includes(axis));
  const ofType = (wanted: string) => {
    const candidates = outer.filter(({ type }) => type === wanted);
    return candidates.findLast(({ size }) => size > 1) ?? candidates.at(-1);
  };
  const [t, z] = [ofType("time"), ofType("space")];
  const c = joined(channelAxes.filter((axis) => axis !== samples));
  return { t, c, z, others: outer.filter((axis) => axis !== t && axis !== z) };
}

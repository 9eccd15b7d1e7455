/** The channels of an image, with good display settings wherever the file gives none. */

import { COLORS } from "../model/color.ts";
import type { Channel, Image } from "../model/image.ts";
import { nth, range } from "../model/numbers.ts";
import { ViewerError } from "../model/problem.ts";
import { isSampleAxis } from "./axes.ts";

/** What a file says about one channel. */
export type DeclaredChannel = Partial<Omit<Channel, "at">>;

const MOST_CHANNELS = 100_000;

/** Where the file does not say which to show: all of a few, else the first four. Described channels count as wanted. */
const SHOWN = { ofUndescribed: 7, ofDescribed: 16, ofMany: 4 };

const PHOTO_CHANNELS: DeclaredChannel[] = [
  { name: "Red", color: COLORS.red },
  { name: "Green", color: COLORS.green },
  { name: "Blue", color: COLORS.blue },
  { name: "Alpha", color: COLORS.white, visible: false },
];

const PALETTE = Object.values(COLORS).filter((color) => color !== COLORS.white);

const COLORS_BY_NAME: [RegExp, string][] = [
  [/dapi|hoechst/i, COLORS.azure],
  [/gfp|fitc/i, COLORS.green],
  [/bright\s*_?field|^bf$|\bdic\b|phase|transmi/i, COLORS.white],
];

/** Colours that are hard to tell apart, the first three sets for eyes that lack red or green cones. */
const ALIKE: string[][] = [
  [COLORS.green, COLORS.yellow, COLORS.orange, COLORS.red],
  [COLORS.magenta, COLORS.azure, COLORS.violet],
  [COLORS.cyan, COLORS.white],
  [COLORS.magenta, COLORS.rose],
];

function defaultColors(declared: DeclaredChannel[]): string[] {
  if (declared.length === 1) return [declared[0]?.color ?? COLORS.white];
  const chosen = declared.map(
    ({ color, name = "" }) => color ?? COLORS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1],
  );
  const taken = new Set(chosen);
  const isDistinct = (color: string) =>
    !ALIKE.some((set) => set.includes(color) && set.some((other) => taken.has(other)));
  return chosen.map((own, i) => {
    const unused = PALETTE.filter((color) => !taken.has(color));
    const color = own ?? unused.find(isDistinct) ?? unused[0] ?? nth(PALETTE, i % PALETTE.length);
    taken.add(color);
    return color;
  });
}

type Geometry = Pick<Image, "axes" | "plane" | "levels">;

/** The axis of type channel, else the samples of an RGB pixel; -1 when there is neither. */
function channelAxisOf({ axes, plane, levels }: Geometry): number {
  const { shape } = nth(levels, 0);
  const candidates = range(axes.length).filter((i) => !plane.includes(i));
  const channel = candidates.find((i) => axes[i]?.type === "channel");
  const samples = candidates.find((i) => isSampleAxis(nth(axes, i), nth(shape, i)));
  return (channel === undefined || shape[channel] === 1 ? (samples ?? channel) : channel) ?? -1;
}

function isPhoto({ axes, plane, levels }: Geometry, axis: number, declared: DeclaredChannel[]): boolean {
  const { shape, dtype } = nth(levels, 0);
  const size = shape[axis] ?? 1;
  if ((size !== 3 && size !== 4) || declared.some(({ color }) => color !== undefined)) return false;
  if (isSampleAxis(nth(axes, axis), size)) return true;
  if (declared.some(({ name }) => name !== undefined && !/^(channel\W*)?[\d:]+$/i.test(name))) {
    return declared
      .map(({ name }) => name?.toLowerCase().replace(/^(r)ed$|^(g)reen$|^(b)lue$/, "$1$2$3"))
      .join("")
      .startsWith("rgb");
  }
  const interleaved = axis > Math.max(...plane);
  return dtype === "uint8" ? interleaved || size === 3 : interleaved && size === 3;
}

export function describeChannels(geometry: Geometry, declared: DeclaredChannel[]): Pick<Image, "channels" | "rgb"> {
  const axis = channelAxisOf(geometry);
  const { shape, dtype } = nth(geometry.levels, 0);
  const size = shape[axis] ?? 1;
  if (size > MOST_CHANNELS) {
    throw new ViewerError("limit", `The image has ${size} channels; the limit is ${MOST_CHANNELS}.`);
  }
  const rgb = isPhoto(geometry, axis, declared);
  // Interleaved bytes are a photograph for certain. Three planes of bytes may be dim fluorescence, and are measured.
  const fullScale = rgb && dtype === "uint8" && axis > Math.max(...geometry.plane);
  const known = range(size).map((i): DeclaredChannel => {
    const own = Object.entries(declared[i] ?? {}).filter(([, value]) => value !== undefined);
    return { ...(rgb && PHOTO_CHANNELS[i]), ...(fullScale && { low: 0, high: 255 }), ...Object.fromEntries(own) };
  });
  const colors = defaultColors(known);
  const showAll = size <= (declared.length > 0 ? SHOWN.ofDescribed : SHOWN.ofUndescribed);
  const channels = known.map((channel, i) => ({
    name: size === 1 ? "Intensity" : `Channel ${i + 1}`,
    visible: showAll || i < SHOWN.ofMany,
    invert: false,
    gamma: 1,
    ...channel,
    color: nth(colors, i),
    at: axis < 0 ? {} : { [nth(geometry.axes, axis).name]: i },
  }));
  // A file that turns every channel off would open black.
  if (!channels.some(({ visible }) => visible)) nth(channels, 0).visible = true;
  return { channels, rgb };
}

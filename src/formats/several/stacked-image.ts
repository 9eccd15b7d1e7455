/** The image that files like one another make when they are laid along some axes. */

import { COLORS } from "../../model/color.ts";
import { baseLevel, type Channel, type Image, type Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { completeAxes } from "../axes.ts";
import { describeChannels } from "../channels.ts";
import type { Stack } from "./names.ts";

/** Why two images cannot be stacked, if they cannot. */
export function differenceOf(a: Image, b: Image): string | undefined {
  const [one, other] = [a, b].map((image) => `${baseLevel(image).shape.join(" × ")} of ${baseLevel(image).dtype}`);
  return one === other ? undefined : `${a.name} is ${one}, but ${b.name} is ${other}`;
}

/** For each axis of the stack, where it lies among those of the result, and how many axes come before a file's own. */
export function placeAxes({ axes: own }: Image, axes: Stack["axes"]): { places: number[]; added: string[] } {
  const ownPlace = (name: string) =>
    own.findIndex(
      (axis) => axis.name.toLowerCase() === name || (name === "c" && axis.type === "channel" && axis.name !== "s"),
    );
  const added = axes.map(({ name }) => name).filter((name) => ownPlace(name) < 0);
  return {
    places: axes.map(({ name }) => (ownPlace(name) < 0 ? added.indexOf(name) : added.length + ownPlace(name))),
    added,
  };
}

/** `files` has an image for each channel number. */
function stackedChannels(geometry: Image, axis: number, files: Image[], labels: string[]): Channel[] {
  const { name: along } = nth(geometry.axes, axis);
  const each = nth(baseLevel(geometry).shape, axis) / files.length;
  const channels = files.flatMap(({ channels: own }, file) =>
    own.map((channel) => {
      const label = nth(labels, file);
      const isNamed = !/^(Intensity|Channel\W*[\d:]+)$/.test(channel.name);
      const name = own.length > 1 ? `${label} ${channel.name}` : isNamed ? channel.name : label;
      return { ...channel, name, at: { ...channel.at, [along]: file * each + (channel.at[along] ?? 0) } };
    }),
  );
  if (channels.length !== files.length * each) return channels;
  // A file alone is white, or has the colours that every other has too. Together they need to be told apart.
  const isDistinct = new Set(channels.map(({ color }) => color)).size === channels.length;
  const declared = channels.map(({ name, color, low, high }) => ({
    name,
    low,
    high,
    ...(isDistinct && color !== COLORS.white && { color }),
  }));
  return describeChannels(geometry, declared).channels.map((channel, i) => ({ ...channel, at: nth(channels, i).at }));
}

/** `storageOf` gives what a level needs to find its files. `byChannel` has an image for each channel number. */
export function stackImages(
  first: Image,
  { name, axes }: Stack,
  byChannel: Image[],
  storageOf: (level: number) => unknown,
): Omit<Image, "reader"> {
  const { places, added } = placeAxes(first, axes);
  const before = (value: number, own: number[]) => [...added.map(() => value), ...own];
  const levels = first.levels.map(
    ({ shape, chunks, scale, translation, dtype, fill, encoding, lossy, path }, position): Level => ({
      shape: before(1, shape).map((size, axis) => size * (axes[places.indexOf(axis)]?.labels.length ?? 1)),
      chunks: before(1, chunks),
      scale: before(1, scale),
      translation: before(0, translation),
      dtype,
      fill,
      encoding,
      lossy,
      path,
      storage: storageOf(position),
    }),
  );
  const { datasetTransform: _, indexed: __, ...kept } = first;
  const image: Image = {
    ...kept,
    name,
    axes: completeAxes([...added.map((each) => ({ name: each })), ...first.axes]),
    plane: [first.plane[0] + added.length, first.plane[1] + added.length],
    levels,
  };
  const c = axes.findIndex((axis) => axis.name === "c");
  if (c < 0) return image;
  return { ...image, rgb: false, channels: stackedChannels(image, nth(places, c), byChannel, nth(axes, c).labels) };
}

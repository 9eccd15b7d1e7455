/** The axes of a series, and how its values lie in its block. */

import { nth } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isDataType } from "../../model/pixels.ts";
import { conversion } from "../../model/units.ts";
import type { ByteFile } from "../file/byte-file.ts";
import type { FileAxis } from "../file/image.ts";
import { type Element, findAll, numberIn } from "../xml.ts";

export const TILE_AXIS = "m";

/** By `DimID`, with the unit that each is shown in. */
const DIMENSIONS: Record<string, FileAxis> = {
  1: { name: "x", unit: "micrometer" },
  2: { name: "y", unit: "micrometer" },
  3: { name: "z", unit: "micrometer" },
  4: { name: "t", unit: "second" },
  5: { name: "emission", unit: "nanometer" },
  6: { name: "rotation" },
  7: { name: "xt_slice" },
  8: { name: "t_slice" },
  9: { name: "excitation", unit: "nanometer" },
  10: { name: TILE_AXIS },
  11: { name: "loop" },
};

const [RED, BLUE] = ["1", "3"];

export interface Dimension extends FileAxis {
  size: number;
  /** In bytes. */
  stride: number;
}

export interface StoredChannel {
  description: Element;
  /** Its position in the XML, by which the other settings go. */
  listed: number;
  dtype: DataType;
  bits: number;
  offset: number;
}

export interface Layout {
  /** Slowest first. Channels that are not evenly spaced, or differ in type, have a stride of 0. */
  dimensions: Dimension[];
  plane: [across: Dimension, down: Dimension];
  /** One for each position on c, of which that of a colour pixel is its first sample. */
  channels: StoredChannel[];
  bgr: boolean;
}

function countIn(file: ByteFile, { name, attributes }: Element, key: string): number {
  const value = numberIn(attributes[key]) ?? -1;
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw file.damaged(`a ${name} has no valid ${key}`);
}

function dimensionOf(file: ByteFile, description: Element): Dimension {
  const { DimID = "", Unit = "", Length, Origin } = description.attributes;
  const known = Object.hasOwn(DIMENSIONS, DimID) ? DIMENSIONS[DimID] : undefined;
  const { name, unit: preferred } = known ?? { name: `dim_${DimID}` };
  const [size, stride] = [countIn(file, description, "NumberOfElements"), countIn(file, description, "BytesInc")];
  if (!Unit) return { name, size, stride };
  const unit = preferred && conversion(Unit, preferred) !== 1 ? preferred : Unit;
  const factor = conversion(Unit, unit);
  // The length runs from the first centre to the last, and is negative for a stack that was taken downward.
  const step = ((numberIn(Length) ?? 0) * factor) / (size - 1);
  const origin = step > 0 ? (numberIn(Origin) ?? 0) * factor : 0;
  return { name, size, stride, unit: Unit === "s" ? "second" : unit, step: Math.abs(step), origin };
}

function channelOf(file: ByteFile, description: Element, listed: number): StoredChannel {
  const bits = countIn(file, description, "Resolution");
  const kind = description.attributes.DataType === "1" ? "float" : "uint";
  const dtype = `${kind}${[8, 16, 32, 64].find((width) => width >= bits)}`;
  if (!isDataType(dtype)) throw file.damaged(`a channel is said to have ${bits}-bit ${kind} values`);
  return { description, listed, dtype, bits, offset: countIn(file, description, "BytesInc") };
}

function areColorSamples(stored: StoredChannel[], across: Dimension): boolean {
  const { dtype } = nth(stored, 0);
  const { bytes } = DATA_TYPES[dtype];
  const isSample = (each: StoredChannel, i: number) =>
    each.dtype === dtype && each.offset === nth(stored, i - (i % 3)).offset + (i % 3) * bytes;
  const isTagged = [RED, BLUE].includes(nth(stored, 0).description.attributes.ChannelTag ?? "");
  return isTagged && stored.length % 3 === 0 && across.stride >= 3 * bytes && stored.every(isSample);
}

export function layoutOf(file: ByteFile, image: Element): Layout {
  const stored = findAll(image, "ImageDescription/Channels/ChannelDescription")
    .map((description, listed) => channelOf(file, description, listed))
    .sort((a, b) => a.offset - b.offset);
  const [across, second, ...outer] = findAll(image, "ImageDescription/Dimensions/DimensionDescription")
    .map((description) => dimensionOf(file, description))
    .filter(({ name, size }) => size !== 1 || name === "x")
    .sort((a, b) => a.stride - b.stride);
  const first = stored[0];
  if (!across || !first) throw file.damaged("a series has no dimensions or no channels");
  const { bytes } = DATA_TYPES[first.dtype];
  const down = second ?? { name: across.name === "y" ? "x" : "y", size: 1, stride: across.size * across.stride };
  [across, down, ...outer].reduce<number>((least, { name, size, stride }) => {
    if (stride < least) throw file.damaged(`the pixels along ${name} would overlap`);
    return size * stride;
  }, bytes);

  const isColor = areColorSamples(stored, across);
  const channels = stored.filter((_, i) => !isColor || i % 3 === 0);
  const spacing = (channels[1]?.offset ?? 0) - first.offset;
  const isEven = channels.every(
    ({ dtype, offset }, i) => dtype === first.dtype && offset === first.offset + i * spacing,
  );
  const slow = [...outer.reverse(), { name: "c", size: channels.length, stride: spacing }]
    .filter(({ size }) => size !== 1)
    .sort((a, b) => b.stride - a.stride)
    .map((dimension) => (dimension.name === "c" && !isEven ? { ...dimension, stride: 0 } : dimension));
  const plane: Layout["plane"] = [
    { ...across, origin: 0 },
    { ...down, origin: 0 },
  ];
  return {
    dimensions: [...slow, plane[1], plane[0], ...(isColor ? [{ name: "s", size: 3, stride: bytes }] : [])],
    plane,
    channels,
    bgr: isColor && first.description.attributes.ChannelTag === BLUE,
  };
}

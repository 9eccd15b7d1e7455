import { type Affine, chain, mapRect, type Point, type Rect, rectAt, scaling } from "./geometry.ts";
import { clamp, nth } from "./numbers.ts";
import type { DataType, PixelValue } from "./pixels.ts";

export interface Axis {
  name: string;
  type?: string;
  unit?: string;
}

/** Positions by axis name. */
export type Index = Record<string, number>;

export type Window = readonly [low: number, high: number];

/**
 * One resolution of an image. Along each axis, pixel i has its centre at `scale * i + translation`,
 * and reaches half a `scale` to either side.
 */
export interface Level {
  shape: number[];
  /** The shape of the unit that is read and decoded alone. */
  chunks: number[];
  /** The shape of the chunks in the file, if `chunks` are only parts of those. */
  storedChunks?: number[];
  /** The shape of the files that hold several chunks each, if there are such. */
  shards?: number[];
  scale: number[];
  translation: number[];
  dtype: DataType;
  /** The value of every pixel in a chunk that is not stored. */
  fill: PixelValue;
  /** Names this level among all that lie under the image's `url`. */
  path: string;
  /** How it is stored, in a few words, for the info panel. */
  encoding: string;
  /** Whether storing the values changed them. "perhaps" if the codec can do either, and the file does not say. */
  lossy?: boolean | "perhaps";
  /**
   * Where the last axis is the red, green and blue that a palette gives: the level of the stored values, and the three
   * bytes of each value in turn.
   */
  palette?: { level: Level; colors: Uint8Array };
  /** Plain data that only the image's reader understands. */
  storage: unknown;
}

/** A channel, with the file's own display settings where it has any. */
export interface Channel {
  name: string;
  /** Where it lies on the channel axes; empty when there are none. */
  at: Index;
  visible: boolean;
  /** `#rrggbb`. */
  color: string;
  invert: boolean;
  gamma: number;
  /** Display limits. One that is absent is measured from the pixels. */
  low?: number;
  high?: number;
  /** The range that the contrast control spans. */
  bounds?: Window;
}

/** What a file says about the objects in a label image, by their ids in decimal. */
export interface LabelStyle {
  /** Red, green, blue and alpha, each from 0 to 255. */
  colors: Record<string, readonly [number, number, number, number]>;
  properties: Record<string, Record<string, string>>;
}

/** A key of the table of formats, such as "ome-zarr". */
export type FormatName = string;

/** The one format that lies in a folder, not in a file. */
export const ZARR = "ome-zarr";

export interface Image {
  /** The reader that yields its chunks, and the address that its levels are relative to. */
  reader: FormatName;
  url: string;
  name: string;
  /** The format and its version, for the info panel. */
  format: string;
  role: "intensity" | "labels";
  labelStyle?: LabelStyle;
  /** Whether the file gives any scale. If not, a label image is stretched over the image that it annotates. */
  scaled: boolean;
  axes: Axis[];
  /** The positions in `axes` of those drawn across and down. */
  plane: readonly [across: number, down: number];
  /** From finest to coarsest; never empty. */
  levels: Level[];
  channels: Channel[];
  /** The channels are the red, green and blue of a photograph, so they share one measured window. */
  rgb: boolean;
  /** Where the colours come from a palette: the image of the stored values, which is measured and exported. */
  indexed?: Image;
  /** Whether it is another image's `indexed`. */
  isIndexed?: boolean;
  /** The file's choice of plane. */
  defaultIndex: Index;
  /** From the coordinates of `plane` to the image's physical space, whose unit is that of the axis across. */
  placement: Affine;
  /** What the axes of `plane` point along, from their first pixel to their last, such as "left-to-right". */
  orientation?: readonly [across: string | undefined, down: string | undefined];
  /** Level 0's transform before any that applies to the whole image. Cameras in vizarr's links are in these units. */
  datasetTransform?: Pick<Level, "scale" | "translation">;
}

/** Ties an image in the colours of a palette to that of its stored values. */
export function withPalette(colored: Image, indexed: Image, colors: Uint8Array): Image {
  const levels = colored.levels.map((level, i) => ({ ...level, palette: { level: nth(indexed.levels, i), colors } }));
  return { ...colored, levels, indexed: { ...indexed, isIndexed: true } };
}

export function storedOf(image: Image): Image {
  return image.indexed ?? image;
}

export function baseLevel(image: Image): Level {
  return nth(image.levels, 0);
}

/** The across and down entries of a per-axis list. */
export function onPlane(image: Pick<Image, "plane">, values: readonly number[]): Point {
  return [nth(values, image.plane[0]), nth(values, image.plane[1])];
}

/** Where the outer edge of a level's first pixel lies. */
export function edgeOf(level: Pick<Level, "scale" | "translation">, axis: number): number {
  return nth(level.translation, axis) - nth(level.scale, axis) / 2;
}

/** Pixel space counts level-0 pixels from the image's outer corner, so pixel i covers [i, i + 1). */
export function pixelBounds(image: Image): Rect {
  return rectAt([0, 0], onPlane(image, baseLevel(image).shape));
}

export function pixelsToPhysical(image: Image): Affine {
  const base = baseLevel(image);
  const [across, down] = image.plane;
  return chain(scaling(...onPlane(image, base.scale), [edgeOf(base, across), edgeOf(base, down)]), image.placement);
}

export function physicalBounds(image: Image): Rect {
  return mapRect(pixelsToPhysical(image), pixelBounds(image));
}

/** Along one axis, a level's pixel i covers `[offset + factor * i, offset + factor * (i + 1))` of pixel space. */
export function levelSpan(image: Image, level: Level, axis: number): { factor: number; offset: number } {
  const base = baseLevel(image);
  const unit = nth(base.scale, axis);
  const factor = nth(level.scale, axis) / unit;
  // Translations are subtracted first, so that a far-off origin costs no precision.
  const shift = (nth(level.translation, axis) - nth(base.translation, axis)) / unit;
  return { factor, offset: shift + (1 - factor) / 2 };
}

export function levelToPixels(image: Image, level: Level): Affine {
  const across = levelSpan(image, level, image.plane[0]);
  const down = levelSpan(image, level, image.plane[1]);
  return scaling(across.factor, down.factor, [across.offset, down.offset]);
}

/** The pixel of a level that holds the centre of a level-0 pixel. Axes left out are 0; positions are clamped. */
export function indexInLevel(image: Image, level: Level, index: Index): number[] {
  return image.axes.map(({ name }, axis) => {
    const { factor, offset } = levelSpan(image, level, axis);
    const position = Object.hasOwn(index, name) ? (index[name] ?? 0) : 0;
    return clamp(Math.floor((position + 0.5 - offset) / factor + 1e-6), 0, nth(level.shape, axis) - 1);
  });
}

/** An axis that is neither on the screen nor a channel axis, and so has a slider. */
export interface FreeAxis extends Axis {
  size: number;
  scale: number;
  translation: number;
}

export function freeAxes(image: Image): FreeAxis[] {
  const { shape, scale, translation } = baseLevel(image);
  const channelAxes = image.channels[0]?.at ?? {};
  return image.axes.flatMap((axis, i) =>
    image.plane.includes(i) || Object.hasOwn(channelAxes, axis.name)
      ? []
      : [{ ...axis, size: nth(shape, i), scale: nth(scale, i), translation: nth(translation, i) }],
  );
}

/** The plane to open on: the file's choice, else the middle of a stack and the start of any other axis. */
export function openingIndex(image: Image): Index {
  return Object.fromEntries(
    freeAxes(image).map(({ name, type, size }) => {
      const chosen = Object.hasOwn(image.defaultIndex, name) ? image.defaultIndex[name] : undefined;
      const stack = type === "space" || name.toLowerCase() === "z";
      return [name, clamp(chosen ?? (stack ? Math.floor(size / 2) : 0), 0, size - 1)];
    }),
  );
}

/** The coarsest level whose longer side has at least this many pixels; level 0 if none does. */
export function levelOfAtLeast(image: Image, side: number): Level {
  return image.levels.findLast(({ shape }) => Math.max(...onPlane(image, shape)) >= side) ?? baseLevel(image);
}

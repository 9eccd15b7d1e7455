/** One series as an image. */

import * as v from "valibot";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { Opened } from "../../model/scene.ts";
import { count } from "../../model/text.ts";
import { formatBytes } from "../../model/units.ts";
import { ByteFile } from "../file/byte-file.ts";
import { type FileLevel, makeImage } from "../file/image.ts";
import { commonType, squareUnlessSpatial } from "../file/planes.ts";
import { fetchStrip, missingPlanes, stripLevel } from "../file/strips.ts";
import type { Inlay } from "../reader.ts";
import type { Element } from "../xml.ts";
import { declaredChannels } from "./channels.ts";
import type { Block } from "./container.ts";
import { type Layout, layoutOf, type StoredChannel, TILE_AXIS } from "./layout.ts";
import { cornersOf } from "./tiles.ts";

export interface Series {
  number: number;
  name: string;
  format: string;
  image: Element;
}

/** `end` is that of the block. Uneven channels are read apart, each as a level of its own. */
export const Storage = v.object({
  series: v.number(),
  offset: v.number(),
  end: v.number(),
  uneven: v.optional(v.boolean()),
});
type Storage = v.InferOutput<typeof Storage>;

/** The strips of the channels from this one on. */
function stripsOf(layout: Layout, storage: Storage, channel: StoredChannel, channelCount: number): FileLevel {
  const { dimensions, plane, channels, bgr } = layout;
  // The strides within a plane are given for the type of the first channel.
  const widening = DATA_TYPES[channel.dtype].bytes / DATA_TYPES[nth(channels, 0).dtype].bytes;
  const level = stripLevel({
    path: `${storage.series}/${channel.listed}`,
    shape: dimensions.map(({ name, size }) => (name === "c" ? channelCount : size)),
    strides: dimensions.map((each) => each.stride * (plane.includes(each) ? widening : 1)),
    rows: dimensions.indexOf(plane[1]),
    dtype: channel.dtype,
    offset: storage.offset + channel.offset,
  });
  return { ...level, storage: { ...level.storage, ...storage, bgr } };
}

function channelAxisOf({ dimensions }: Layout): number {
  return dimensions.findIndex(({ name }) => name === "c");
}

function levelOf(layout: Layout, storage: Storage): FileLevel {
  const { dimensions, channels } = layout;
  const level = stripsOf(layout, storage, nth(channels, 0), channels.length);
  if (dimensions[channelAxisOf(layout)]?.stride !== 0) return level;
  const dtype = commonType(channels.map((channel) => channel.dtype));
  return { ...level, path: String(storage.series), dtype, storage: { ...storage, uneven: true } };
}

/** The one channel that makes up a chunk of a level whose channels are uneven. */
export function channelInlay(file: ByteFile, { image }: Series, outer: Level, coords: number[]): Inlay {
  const layout = layoutOf(file, image);
  const axis = channelAxisOf(layout);
  const storage = { ...v.parse(Storage, outer.storage), uneven: false };
  const level = { ...outer, ...stripsOf(layout, storage, nth(layout.channels, nth(coords, axis)), 1) };
  return { reader: "lif", url: file.url, level, origin: coords.map((at, i) => (i === axis ? at : 0)) };
}

/** Past the end of its block lie the pixels of another series, which must not be taken for its own. */
export async function fetchWithinBlock(file: ByteFile, level: Level, coords: number[]): Promise<Uint8Array> {
  const { end } = v.parse(Storage, level.storage);
  if (end > file.size) return fetchStrip(file, level, coords);
  const block = new ByteFile(file.shelf, file.url, { head: file.head, size: end });
  return fetchStrip(block, level, coords).catch((cause: unknown) => {
    if (!(cause instanceof ViewerError && cause.code === "truncated")) throw cause;
    throw new ViewerError("truncated", `${file.name} does not hold this plane: the series ends before it.`, { cause });
  });
}

function shortfall(file: ByteFile, series: Series, layout: Layout, block: Block): Problem[] {
  const { offset, dtype } = nth(layout.channels, layout.channels.length - 1);
  const needed = layout.dimensions
    .filter(({ name }) => name !== "c")
    .reduce((sum, { size, stride }) => sum + (size - 1) * stride, offset + DATA_TYPES[dtype].bytes);
  if (needed > block.length) {
    const sizes = `describes ${formatBytes(needed)} of pixels for "${series.name}", but there are ${formatBytes(block.length)}`;
    return [warning("contradiction", `${file.name} ${sizes}. The last planes are missing.`)];
  }
  if (file.holds(block.offset, needed)) return [];
  const strips = { offset: block.offset, end: block.next, series: series.number };
  const level = stripsOf(layout, strips, nth(layout.channels, 0), layout.channels.length);
  const [named] = missingPlanes(file, { ...level, fill: 0, scale: [], translation: [] }, layout.dimensions);
  const message = named?.message ?? `${file.name} is cut short, and its last planes are missing.`;
  return [warning("truncated", `"${series.name}": ${message}`)];
}

export function openSeries(file: ByteFile, series: Series, block: Block): Opened {
  const layout = layoutOf(file, series.image);
  const { dimensions, plane } = layout;
  const isPhoto = dimensions.at(-1)?.name === "s" && layout.channels.length === 1;
  const sweeps = dimensions.filter(({ name }) => name === "emission" || name === "excitation");
  const image = squareUnlessSpatial(
    makeImage(file, {
      reader: "lif",
      name: series.name,
      format: series.format,
      axes: dimensions,
      levels: [levelOf(layout, { series: series.number, offset: block.offset, end: block.next })],
      channels: isPhoto ? [] : declaredChannels(series.image, layout.channels),
      plane: [plane[0].name, plane[1].name],
      // A sweep is dark at its ends.
      defaultIndex: Object.fromEntries(sweeps.map(({ name, size }) => [name, Math.floor(size / 2)])),
    }),
  );
  const warnings = shortfall(file, series, layout, block);
  const tiles = dimensions.find(({ name }) => name === TILE_AXIS)?.size ?? 0;
  const corners = tiles > 0 && plane[1].name === "y" ? cornersOf(series.image, plane) : [];
  if (corners.length > 0 && corners.length < tiles) {
    const counts = `has ${count(tiles, "tile")}, but positions for ${corners.length}`;
    warnings.push(warning("contradiction", `"${series.name}" ${counts}, so it is not stitched.`));
  }
  const tiling = tiles > 0 && corners.length >= tiles && { axis: TILE_AXIS, corners: corners.slice(0, tiles) };
  return { node: { kind: "image", image, ...(tiling && { tiles: tiling }) }, warnings };
}

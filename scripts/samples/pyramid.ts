/** Stores planes as OME-Zarr 0.5. Whole rows are copied, since `writeImage` asks for values one by one and is slow. */

import { writeArrayMetadata } from "../zarr/array-metadata.ts";
import { COMPRESSORS } from "../zarr/compressors.ts";
import { countBlocks, positions } from "../zarr/grid.ts";
import type { Layout } from "../zarr/layout.ts";
import { type Axis, type Codec, type Files, writeOmeGroup } from "../zarr/write.ts";
import type { Point } from "./geometry.ts";
import { crop, decimate, halve, type Plane } from "./imaging/plane.ts";

export interface Pyramid {
  name: string;
  /** The axes before y and x. */
  stack: (Axis & { size: number; step?: number })[];
  /** At full size, with the last axis of the stack changing fastest. */
  planes: Plane[];
  /** In micrometres, as is the stage position of the first pixel. */
  pixelSize: number;
  origin?: Point;
  levels: number;
  dtype: "uint8" | "uint16";
  codec: Codec;
  /** The greatest size of a chunk. Its depth lies along the last axis of the stack. */
  chunk: { depth: number; width: number; height: number };
}

export interface Channel {
  label: string;
  /** Six hexadecimal digits. */
  color: string;
  window: { min: number; max: number; start: number; end: number };
}

export function channelAxis(size: number): Pyramid["stack"][number] {
  return { name: "c", type: "channel", size };
}

export function writeIntensities(files: Files, path: string, image: Pyramid, channels: Channel[], defaultZ = 0) {
  const omero = {
    name: image.name,
    channels: channels.map(({ label, color, window }) => ({ label, color, window, active: true })),
    rdefs: { defaultT: 0, defaultZ, model: "color" },
  };
  return writePyramid(files, path, image, halve, { omero });
}

/** Adds `labels/nuclei` to the image at `path`. `describe` gives what else is known of a nucleus. */
export function writeNuclei(files: Files, path: string, image: Pyramid, mask: Plane, describe: (id: number) => object) {
  const pixels = new Map<number, number>();
  const { counts } = mask;
  for (let start = 0, end = 1; start < counts.length; start = end++) {
    const id = counts[start] ?? 0;
    while (end < counts.length && counts[end] === id) end++;
    if (id > 0) pixels.set(id, (pixels.get(id) ?? 0) + end - start);
  }
  const properties = [...pixels]
    .sort(([a], [b]) => a - b)
    .map(([id, area]) => ({
      "label-value": id,
      "Area (µm²)": Math.round(area * image.pixelSize ** 2),
      ...describe(id),
    }));

  writeOmeGroup(files, `${path}/labels`, "0.5", { labels: ["nuclei"] });
  const labels = { ...image, name: "nuclei", stack: [], planes: [mask] };
  const attributes = { "image-label": { ...(properties.length > 0 && { properties }), source: { image: "../../" } } };
  return writePyramid(files, `${path}/labels/nuclei`, labels, decimate, attributes);
}

async function writePyramid(files: Files, path: string, image: Pyramid, shrink: typeof halve, attributes: object) {
  const axes = [
    ...image.stack.map(({ name, type, unit }) => ({ name, type, unit })),
    ...["y", "x"].map((name) => ({ name, type: "space", unit: "micrometer" })),
  ];
  const datasets = [];
  let { planes } = image;
  for (let level = 0; level < image.levels; level++) {
    if (level > 0) planes = planes.map(shrink);
    await writeLevel(files, `${path}/${level}`, { ...image, planes });
    datasets.push({ path: String(level), coordinateTransformations: placeLevel(image, level) });
  }
  writeOmeGroup(files, path, "0.5", { multiscales: [{ name: image.name, axes, datasets }], ...attributes });
}

function placeLevel({ stack, pixelSize, origin = { x: 0, y: 0 } }: Pyramid, level: number): object[] {
  const size = pixelSize * 2 ** level;
  // A binned pixel is centred on the block that it averages.
  const shift = (size - pixelSize) / 2;
  return [
    { type: "scale", scale: [...stack.map(({ step = 1 }) => step), size, size] },
    { type: "translation", translation: [...stack.map(() => 0), origin.y + shift, origin.x + shift] },
  ];
}

async function writeLevel(files: Files, path: string, { stack, planes, chunk, dtype, codec }: Pyramid): Promise<void> {
  const { width = 0, height = 0 } = planes[0] ?? {};
  const [across, down] = [Math.min(chunk.width, width), Math.min(chunk.height, height)];
  const sizes = stack.map(({ size }) => size);
  const depths = stack.map((_, axis) => (axis === stack.length - 1 ? chunk.depth : 1));
  const layout: Layout = {
    format: 3,
    shape: [...sizes, height, width],
    chunks: [...depths, down, across],
    dimensionNames: [...stack.map(({ name }) => name), "y", "x"],
    dtype,
    codec,
    // Dots save a plate thousands of folders.
    separator: ".",
    indexLocation: "end",
    fill: 0,
    bigEndian: false,
    order: "C",
  };
  writeArrayMetadata(files, path, layout);

  for (const [slab, position] of [...positions(countBlocks(sizes, depths))].entries()) {
    const group = planes.slice(slab * chunk.depth, (slab + 1) * chunk.depth);
    for (const [row = 0, column = 0] of positions(countBlocks([height, width], [down, across]))) {
      const values = new (dtype === "uint8" ? Uint8Array : Uint16Array)(group.length * across * down);
      for (const [i, plane] of group.entries()) {
        values.set(crop(plane, { x: column * across, y: row * down }, across, down).counts, i * across * down);
      }
      const key = `${path}/${["c", ...position, row, column].join(".")}`;
      files.set(key, await COMPRESSORS[codec].encode(new Uint8Array(values.buffer)));
    }
  }
}

/** Small synthetic images whose every pixel is known. */

import { type Axis, type ImageOptions, writeImage } from "../../scripts/zarr/write.ts";
import type { DataServer } from "./data-server.ts";

/** Writes an image to the server, and gives its address. */
export async function publish(data: DataServer, path: string, options: ImageOptions): Promise<string> {
  await writeImage(data.files, path, options);
  return data.url(path);
}

/** From 40 to 239, so never black, and unlike its neighbours along any axis: a misplaced pixel shows. */
export function speckle(...index: number[]): number {
  const hash = index.reduce((sum, at) => Math.imul(sum ^ (sum >>> 15) ^ at, 0x2c1b3c6d), 0x9e3779b9);
  return 40 + ((hash >>> 8) % 200);
}

/** An `omero` channel. Under its default window and colour, a byte is drawn as that grey. */
export function channel(color = "FFFFFF", [start, end] = [0, 255], more: object = {}): object {
  return { color, window: { start, end }, ...more };
}

export const AS_STORED = { channels: [channel()] };

export function space(name: string, unit = "micrometer"): Axis {
  return { name, type: "space", unit };
}

/** One grey plane of `speckle(y, x)`, drawn as stored. */
export function speckled(width: number, height: number, more: Partial<ImageOptions> = {}): ImageOptions {
  return {
    axes: "yx",
    levels: [{ shape: [height, width] }],
    omero: AS_STORED,
    value: (index) => speckle(...index),
    ...more,
  };
}

/** One plane of a single grey. */
export function flat(grey: number, more: Partial<ImageOptions> = {}): ImageOptions {
  return speckled(40, 30, { value: () => grey, ...more });
}

/** The paths of the chunks that have been asked for, in order. */
export function chunkRequests(data: DataServer): string[] {
  return data.requests.map(({ path }) => path).filter((path) => /[/.]\d+$/.test(path));
}

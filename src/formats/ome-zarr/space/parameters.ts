/** The numbers of a transformation that keeps them in a Zarr array. */

import { type Level, ZARR } from "../../../model/image.ts";
import { LIMITS } from "../../../model/limits.ts";
import { nth, product, range } from "../../../model/numbers.ts";
import type { Chunk, PixelValue } from "../../../model/pixels.ts";
import { messageOf, ViewerError } from "../../../model/problem.ts";
import { joinUrl } from "../../../stores/url.ts";
import { fetchChunk } from "../../zarr/fetch-chunk.ts";
import { readArray } from "../../zarr/node.ts";
import type { Visit } from "../visit.ts";
import type { ReadParameters } from "./mapping.ts";

type Place = Pick<Visit, "store" | "read" | "url" | "format">;

async function readChunk({ store, url }: Place, level: Level, coords: number[]): Promise<Chunk | undefined> {
  const bytes = await fetchChunk(store, url, level, coords);
  if (!bytes) return undefined;
  const { decodeChunk } = await (await import("../../decoders.ts")).decoderOf(ZARR);
  return decodeChunk(level, bytes).catch((cause: unknown) => {
    throw new ViewerError("corrupt-chunk", messageOf(cause), { cause });
  });
}

async function readValues(place: Place, path: string): Promise<number[]> {
  const array = await readArray(place.read, joinUrl(place.url, path), place.format);
  const { shape, chunks, fill } = array;
  if (product(shape) > (LIMITS.axes + 1) ** 2) throw new ViewerError("limit", "It is too large to be a matrix.");
  const level = { ...array, path, scale: [], translation: [] };
  const decoded = new Map<string, Promise<Chunk | undefined>>();
  const valueAt = async (position: number) => {
    const index = shape.map((size, axis) => Math.floor(position / product(shape.slice(axis + 1))) % size);
    const coords = index.map((at, axis) => Math.floor(at / nth(chunks, axis)));
    if (!decoded.has(`${coords}`)) decoded.set(`${coords}`, readChunk(place, level, coords));
    const chunk = await decoded.get(`${coords}`);
    if (!chunk) return Number(fill);
    const offset = index.reduce((sum, at, axis) => sum + (at % nth(chunks, axis)) * nth(chunk.stride, axis), 0);
    return Number(nth<PixelValue>(chunk.data, offset));
  };
  return Promise.all(range(product(shape)).map(valueAt));
}

/** Paths start at the group that holds the transformation. */
export function parametersAt(place: Place): ReadParameters {
  return (path) =>
    readValues(place, path).catch((error: unknown) => {
      if (!(error instanceof ViewerError)) throw error;
      return { obstacle: `names an array that cannot be read (${error.message})` };
    });
}

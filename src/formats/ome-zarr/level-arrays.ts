/** The arrays of one `multiscales` entry: all of them, or only the coarsest where another image stands for the rest. */

import type { Image, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { messageOf, warning } from "../../model/problem.ts";
import { joinUrl } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import { storageOf, type ZarrArray } from "../zarr/array.ts";
import { readArray } from "../zarr/node.ts";
import type { Visit } from "./visit.ts";

interface Options {
  /** The entry has no `axes`, so the first array's own names are wanted. */
  named: boolean;
  /** Versions 0.2 and 0.3 prescribed "/" between chunk coordinates before Zarr had a way to declare it. */
  nested: boolean;
}

interface LevelArrays {
  first: ZarrArray;
  /** By position in `datasets`. */
  arrays: Map<number, ZarrArray>;
  glanced: boolean;
}

async function readLevel({ read, url, format }: Visit, path: string, { named, nested }: Options): Promise<ZarrArray> {
  const array = await readArray(read, joinUrl(url, path), format, named);
  const { storage } = array;
  return nested ? { ...array, storage: { ...storage, separators: storage.separators.toReversed() } } : array;
}

/** The first must be there; a later one is left out with a warning. */
async function readAll(visit: Visit, paths: string[], options: Options): Promise<LevelArrays> {
  const results = await Promise.allSettled(
    paths.map((path, i) => readLevel(visit, path, { ...options, named: options.named && i === 0 })),
  );
  const first = nth(results, 0);
  if (first.status === "rejected") throw first.reason;
  const arrays = new Map<number, ZarrArray>();
  for (const [i, result] of results.entries()) {
    if (result.status === "fulfilled" && result.value.shape.length === first.value.shape.length) {
      arrays.set(i, result.value);
    } else {
      const reason = result.status === "rejected" ? messageOf(result.reason) : "It has another number of dimensions.";
      visit.warnings.push(warning("missing-level", `Level "${paths[i]}" is left out. ${reason}`));
    }
  }
  return { first: first.value, arrays, glanced: false };
}

function arrayOf(level: Level): ZarrArray {
  const { shape, chunks, storedChunks, shards, dtype, fill, encoding, lossy } = level;
  return { shape, chunks, storedChunks, shards, dtype, fill, encoding, lossy, storage: storageOf(level) };
}

function sameArray(a: ZarrArray, b: ZarrArray): boolean {
  const text = ({ shape, chunks, storedChunks, dtype, storage }: ZarrArray) =>
    JSON.stringify([shape, chunks, storedChunks, dtype, storage]);
  return Object.is(a.fill, b.fill) && text(a) === text(b);
}

export function coarsestLevel({ levels }: Image): Level {
  return nth(levels, levels.length - 1);
}

async function borrow(visit: Visit, like: Image, paths: string[], options: Options): Promise<LevelArrays | undefined> {
  const levels = paths.flatMap((path) => like.levels.find((level) => level.path === path) ?? []);
  if (new Set(levels).size !== like.levels.length || paths.length !== like.levels.length) return undefined;
  const coarsest = coarsestLevel(like);
  const found = await readLevel(visit, coarsest.path, { ...options, named: false }).catch(failedAsAbsent);
  if (!found || !sameArray(found, arrayOf(coarsest))) return undefined;
  const first = { ...arrayOf(nth(levels, 0)), dimensionNames: like.axes.map(({ name }) => name) };
  return { first, arrays: new Map(levels.map(arrayOf).entries()), glanced: true };
}

export async function readLevelArrays(visit: Visit, paths: string[], options: Options): Promise<LevelArrays> {
  const { like, catalog, url } = visit;
  // A catalog has every level at no cost.
  const borrowed = like && paths.length > 1 && !catalog?.has(url) && (await borrow(visit, like, paths, options));
  return borrowed || readAll(visit, paths, options);
}

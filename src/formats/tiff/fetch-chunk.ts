import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import { CHUNK, pastLimit } from "../../stores/bounds.ts";
import { joinUrl, showUrl } from "../../stores/url.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { chainOf } from "./chain.ts";
import { Directory } from "./directory.ts";
import { axesOf, chunkOf, type Layout, readLayout } from "./layout.ts";
import { pack } from "./parcel.ts";
import { pageBytesOf, spansOf } from "./pieces.ts";
import { type Place, planeName, type Series } from "./series.ts";
import { storageOf } from "./storage.ts";
import { TAG } from "./tags.ts";

/** A directory, with the file that it lies in. */
export interface Found {
  file: ByteFile;
  page: Directory;
}

export async function fileAt(opened: ByteFile, path: string | undefined): Promise<ByteFile | undefined> {
  return path === undefined ? opened : opened.sibling(path);
}

/** `what` is as in "the plane z = 3". */
export async function findPage(opened: ByteFile, place: Place, what: string): Promise<Found> {
  const file = await fileAt(opened, place.path);
  if (!file) {
    throw new ViewerError(
      "not-found",
      `There is no file at ${showUrl(joinUrl(opened.url, `../${place.path}`))}, which holds ${what}.`,
      {
        advice: "Keep the files of a set in one folder, under their own names, and open or drop them together.",
      },
    );
  }
  const chain = await chainOf(file);
  const page = await chain.page(file, place.page);
  if (page) return { file, page };
  throw new ViewerError(
    "truncated",
    `${showUrl(file.url)} ends after ${count(chain.pages.length, "page")}, without ${what}.`,
    {
      advice: "The file is cut short, or was never finished; copy it again.",
    },
  );
}

export async function subDirectoryOf({ file, page }: Found, position: number): Promise<Directory> {
  const [offset] = await page.numbers(TAG.SubIFDs, position, 1);
  if (!offset) throw file.damaged("a page lacks a level that the first page has");
  return Directory.read(file, (await chainOf(file)).header, offset);
}

/** What pages must share to be read as one level. Their compression and byte order may differ. */
function geometryOf(layout: Layout): string {
  const { width, height, depth, samples, planar, dtype } = layout;
  const chunk = chunkOf(layout);
  const size = [width, height, ...(depth > 1 ? [depth] : []), ...(samples > 1 ? [samples] : [])].join(" × ");
  return `${size} ${planar ? "planar " : ""}${dtype} in pieces of ${chunk.width} × ${chunk.height} × ${chunk.depth}`;
}

export async function fetchChunk(
  opened: ByteFile,
  series: Series,
  level: Level,
  coords: number[],
): Promise<Uint8Array | undefined> {
  const storage = storageOf(level);
  const dimensions = series.dimensions.filter(({ size }) => size > 1);
  const plane = dimensions.reduce((sum, { size }, axis) => sum * size + nth(coords, axis), 0);
  const place = nth(series.levels, storage.level)(plane);
  if (!place) return undefined;
  const what = `the plane ${planeName(dimensions, plane)}`.trim();
  const found = await findPage(opened, place, what);
  const { file } = found;
  const page = storage.subDirectory === undefined ? found.page : await subDirectoryOf(found, storage.subDirectory);
  const layout = await readLayout(file, page);
  if (geometryOf(layout) !== geometryOf(storage.layout)) {
    throw file.damaged(`${what} is ${geometryOf(layout)}, but the first is ${geometryOf(storage.layout)}`);
  }

  const at = { samples: 0, depth: 0, height: 0, width: 0 };
  for (const [i, axis] of axesOf(layout).entries()) at[axis] = nth(coords, dimensions.length + i);
  const [spans, tables] = await Promise.all([spansOf(file, page, layout, at), page.bytes(page.field(TAG.JPEGTables))]);
  const total = spans.reduce((sum, { length }) => sum + length, 0);
  if (total === 0) return undefined;
  if (spans.length > 1 && total > Math.min(CHUNK.bytes, 64 * file.size)) throw pastLimit(file.url, CHUNK);
  const shift = (place.behind ?? 0) * pageBytesOf(layout);
  const pieces = spans.map(async ({ offset, length, ...inside }) => ({
    ...inside,
    bytes: await file.read(offset + shift, length, what),
  }));
  return pack({ layout, tables: tables ?? new Uint8Array(), pieces: await Promise.all(pieces) });
}

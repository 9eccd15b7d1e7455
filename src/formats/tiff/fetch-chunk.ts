import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { CHUNK, pastLimit } from "../../stores/bounds.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { findPage, subDirectoryOf } from "./find-page.ts";
import { axesOf, chunkOf, type Layout, readLayout } from "./layout.ts";
import { colorTableOf } from "./palette.ts";
import { pack } from "./parcel.ts";
import { pageBytesOf, spansOf } from "./pieces.ts";
import { planeName, type Series } from "./series.ts";
import { storageOf } from "./storage.ts";
import { TAG } from "./tags.ts";

const NONE = new Uint8Array();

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
  const [spans, tables = NONE, colors] = await Promise.all([
    spansOf(file, page, layout, at),
    page.bytes(page.field(TAG.JPEGTables)),
    storage.isColored ? colorTableOf(found.page, layout, series.channels?.[0]) : NONE,
  ]);
  const total = spans.reduce((sum, { length }) => sum + length, 0);
  if (total === 0) return undefined;
  // Strips may share their bytes, so the size of the file alone does not bound their sum.
  if (spans.length > 1 && total > Math.min(CHUNK.bytes, 64 * file.size)) throw pastLimit(file.url, CHUNK);
  const shift = (place.behind ?? 0) * pageBytesOf(layout);
  const pieces = spans.map(async ({ offset, length, ...inside }) => ({
    ...inside,
    bytes: await file.read(offset + shift, length, what),
  }));
  return pack({ layout, tables, colors, pieces: await Promise.all(pieces) });
}

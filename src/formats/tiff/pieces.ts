/** Where the strips and tiles of a page lie, and which of them make a chunk. */

import { nth } from "../../model/numbers.ts";
import type { Span } from "../../stores/store.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { UNCOMPRESSED } from "./compressions.ts";
import type { Directory } from "./directory.ts";
import {
  chunkOf,
  isInPlainRows,
  isUncompressed,
  type Layout,
  type PageAxis,
  readLayout,
  rowBytesOf,
  tablesOf,
} from "./layout.ts";

export interface PieceSpan extends Span {
  /** How much of it lies inside the image. */
  rows: number;
  columns: number;
}

function gridOf({ depth, height, width, samples, planar, piece }: Layout): Record<PageAxis, number> {
  return {
    samples: planar ? samples : 1,
    depth: Math.ceil(depth / piece.depth),
    height: Math.ceil(height / piece.height),
    width: Math.ceil(width / piece.width),
  };
}

/** The size of a whole page, were it uncompressed strips. */
export function pageBytesOf(layout: Layout): number {
  return rowBytesOf(layout) * layout.height * layout.depth * gridOf(layout).samples;
}

/** `at` is the chunk's place in the page's grid of chunks. A piece that is not stored has no length. */
export async function spansOf(
  file: ByteFile,
  page: Directory,
  layout: Layout,
  at: Record<PageAxis, number>,
): Promise<PieceSpan[]> {
  const { piece } = layout;
  const grid = gridOf(layout);
  const bandRows = chunkOf(layout).height;
  const top = at.height * bandRows;
  const bottom = Math.min(top + bandRows, layout.height);
  const columns = Math.min(piece.width, layout.width - at.width * piece.width);
  const firstRow = Math.floor(top / piece.height);
  const count = Math.ceil(bottom / piece.height) - firstRow;
  const first = ((at.samples * grid.depth + at.depth) * grid.height + firstRow) * grid.width + at.width;
  const [offsets = [], lengths = []] = await Promise.all(tablesOf(page).map((tag) => page.numbers(tag, first, count)));
  if (offsets.length < count || (lengths.length < count && layout.compression !== UNCOMPRESSED)) {
    throw file.damaged(`a page lists too few ${layout.tiled ? "tiles" : "strips"} for its size`);
  }
  const rowBytes = rowBytesOf(layout);
  const spans = offsets.map((offset, i): PieceSpan => {
    const start = (firstRow + i) * piece.height;
    const rows = Math.min(bottom, start + piece.height) - Math.max(top, start);
    if (offset === 0) return { offset, length: 0, rows, columns };
    // The byte counts of uncompressed strips are often wrong, and are not needed.
    if (isInPlainRows(layout))
      return { offset: offset + Math.max(0, top - start) * rowBytes, length: rows * rowBytes, rows, columns };
    return { offset, length: lengths[i] ?? piece.depth * piece.height * rowBytes, rows, columns };
  });
  return isInPlainRows(layout) ? joined(spans) : spans;
}

function joined(spans: PieceSpan[]): PieceSpan[] {
  const runs: PieceSpan[] = [];
  for (const span of spans) {
    const run = runs.at(-1);
    if (run && run.length > 0 && run.offset + run.length === span.offset) {
      run.length += span.length;
      run.rows += span.rows;
    } else runs.push(span);
  }
  return runs;
}

/** Where the last strip or tile of a page ends. */
export async function endOfPixels(file: ByteFile, page: Directory): Promise<number> {
  const layout = await readLayout(file, page);
  const grid = gridOf(layout);
  const bands = Math.ceil(layout.height / chunkOf(layout).height);
  const last = { samples: grid.samples - 1, depth: grid.depth - 1, height: bands - 1, width: grid.width - 1 };
  return (await spansOf(file, page, layout, last)).reduce(
    (end, { offset, length }) => Math.max(end, offset + length),
    0,
  );
}

/** The pixels of a page, if they are uncompressed and in one piece. Further planes may then follow without tags. */
export async function blockOf(file: ByteFile, page: Directory): Promise<Span | undefined> {
  if (!isUncompressed(page)) return undefined;
  const layout = await readLayout(file, page);
  const [starts, end] = await Promise.all([page.numbers(tablesOf(page)[0], 0, 1), endOfPixels(file, page)]);
  const block = { offset: nth(starts, 0), length: pageBytesOf(layout) };
  return isInPlainRows(layout) && block.offset + block.length === end ? block : undefined;
}

/** Whether so many planes lie one after the other from this page's on, which the next directory must leave room for. */
export async function headsRun(file: ByteFile, page: Directory, planes: number): Promise<boolean> {
  const block = await blockOf(file, page);
  if (!block || page.offset > block.offset) return false;
  return page.next === 0
    ? file.holds(block.offset, 2 * block.length)
    : page.next >= block.offset + planes * block.length;
}

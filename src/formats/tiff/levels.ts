/** The levels of a series, which lie in pages of their own or in the SubIFDs of its pages. */

import { range } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import type { FileLevel } from "../file/image.ts";
import { damageAsAbsent } from "./chain.ts";
import { COMPRESSIONS } from "./compressions.ts";
import { type Found, firstPage, subDirectoryOf } from "./find-page.ts";
import { axesOf, chunkOf, type Layout, readLayout, samplesInPiece } from "./layout.ts";
import type { Dimension, Series } from "./series.ts";
import type { Storage } from "./storage.ts";
import { TAG } from "./tags.ts";

const MOST_SUB_DIRECTORIES = 32;

export type StoredLevel = Pick<Storage, "level" | "subDirectory" | "layout">;

function unreadAsAbsent(error: unknown): undefined {
  return error instanceof ViewerError && error.code === "unsupported" ? undefined : damageAsAbsent(error);
}

function isSmallerCopy(layout: Layout, base: Layout): boolean {
  const kind = (each: Layout) => String([each.dtype, each.samples, axesOf(each)]);
  return layout.width * layout.height < base.width * base.height && kind(layout) === kind(base);
}

/** A level that is lost with the end of the file, or is no smaller copy of the first, is left out. */
export async function readLevels(
  file: ByteFile,
  series: Series,
  first: Found,
  base: Layout,
): Promise<{ levels: StoredLevel[]; warnings: Problem[] }> {
  const own = series.levels.slice(1).map(async (locate, i): Promise<StoredLevel> => {
    const found = await firstPage(file, series, locate);
    return { level: i + 1, layout: await readLayout(found.file, found.page) };
  });
  const subDirectories = own.length > 0 ? 0 : (first.page.field(TAG.SubIFDs)?.count ?? 0);
  const inner = range(Math.min(subDirectories, MOST_SUB_DIRECTORIES)).map(
    async (subDirectory): Promise<StoredLevel> => {
      return {
        level: 0,
        subDirectory,
        layout: await readLayout(first.file, await subDirectoryOf(first, subDirectory)),
      };
    },
  );
  const reduced = await Promise.all([...own, ...inner].map((level) => level.catch(unreadAsAbsent)));
  const unread = reduced.filter((level) => !level).length;
  const message = `${unread} of the smaller levels in ${file.name} cannot be read, so it may be slow to show.`;
  return {
    levels: [
      { level: 0, layout: base },
      ...reduced.flatMap((level) => (level && isSmallerCopy(level.layout, base) ? level : [])),
    ],
    warnings: unread > 0 ? [warning("missing-level", message)] : [],
  };
}

export function levelOf(dimensions: Dimension[], storage: Storage, position: number): FileLevel {
  const { series, layout, isColored } = storage;
  const chunk = { ...chunkOf(layout), samples: samplesInPiece(layout) };
  const { title, lossy } = COMPRESSIONS.get(layout.compression) ?? {};
  const rgb = isColored ? [3] : [];
  return {
    path: `${series}/${position}`,
    shape: [...dimensions.map(({ size }) => size), ...axesOf(layout).map((axis) => layout[axis]), ...rgb],
    chunks: [...dimensions.map(() => 1), ...axesOf(layout).map((axis) => chunk[axis]), ...rgb],
    dtype: isColored ? "uint8" : layout.dtype,
    encoding: [layout.tiled ? "tiles" : "strips", title, layout.predictor > 1 && "predictor", isColored && "palette"]
      .filter(Boolean)
      .join(", "),
    lossy,
    storage,
  };
}

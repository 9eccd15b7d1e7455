/** A Micro-Manager stack whose OME-XML was never written, as after a crash. Its index says what each page is. */

import * as v from "valibot";
import type { ByteFile } from "../../file/byte-file.ts";
import { Finite, lenient, lenientList, Text } from "../../json.ts";
import type { Document } from "../../reader.ts";
import { withoutUniformColor } from "../colors.ts";
import { type IndexEntry, readIndexMap, readSummary } from "../micro-manager-index.ts";
import { calibration, type Dialect, type Series } from "../series.ts";

const Summary = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    ChNames: lenientList(Text),
    ChColors: lenientList(Finite),
    PixelSize_um: lenient(Finite),
    "z-step_um": lenient(Finite),
    Interval_ms: lenient(Finite),
  }),
);

export async function summaryDocuments(file: ByteFile): Promise<Document[]> {
  const text = await readSummary(file);
  return text ? [{ name: "Micro-Manager summary", text }] : [];
}

export const microManager: Dialect = async ({ file }) => {
  const entries = await readIndexMap(file);
  if (!entries) return undefined;
  const summary = v.parse(lenient(Summary), await readSummary(file));
  const pixel = calibration(summary?.PixelSize_um, "µm");
  const byPosition = new Map<number, (IndexEntry & { page: number })[]>();
  for (const [page, entry] of entries.entries()) {
    const planes = byPosition.get(entry.position) ?? [];
    if (planes.push({ ...entry, page }) === 1) byPosition.set(entry.position, planes);
  }
  const channels = summary?.ChNames.map((name, i) => {
    const rgb = (summary.ChColors[i] ?? 0) & 0xffffff;
    return { name, color: rgb > 0 ? `#${rgb.toString(16).padStart(6, "0")}` : undefined };
  });
  const series = [...byPosition].map(([position, planes]): Series => {
    // A long acquisition goes on in further files, each of which begins at a later time.
    const start = planes.reduce((least, { t }) => Math.min(least, t), Infinity);
    const size = (axis: "t" | "z" | "c") => planes.reduce((most, plane) => Math.max(most, plane[axis] + 1), 1);
    const [slices, count] = [size("z"), size("c")];
    const pages = new Map(planes.map(({ t, z, c, page }) => [((t - start) * slices + z) * count + c, { page }]));
    return {
      name: byPosition.size > 1 ? `Position ${position + 1}` : undefined,
      dimensions: [
        { name: "t", size: size("t") - start, ...calibration(summary?.Interval_ms, "ms") },
        { name: "z", size: slices, ...calibration(Math.abs(summary?.["z-step_um"] ?? 0), "µm") },
        { name: "c", size: count },
      ],
      levels: [(plane) => pages.get(plane)],
      within: { width: pixel, height: pixel },
      channels: withoutUniformColor(channels ?? []),
    };
  });
  return { format: "Micro-Manager TIFF", series, documents: summaryDocuments };
};

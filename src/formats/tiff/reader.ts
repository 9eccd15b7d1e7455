/** OME-TIFF and every other TIFF. A dialect says what the pages mean; all else is the same for each. */

import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { Opened, OpenRequest } from "../../model/scene.ts";
import { joinUrl } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { seriesOf } from "../file/image.ts";
import { fileReader } from "../file/reader.ts";
import type { Document } from "../reader.ts";
import { chainOf } from "./chain.ts";
import { imageJ } from "./dialects/imagej.ts";
import { metaSeries, stk } from "./dialects/metamorph.ts";
import { microManager } from "./dialects/micro-manager.ts";
import { ome, omeCompanion } from "./dialects/ome.ts";
import { plain } from "./dialects/plain.ts";
import { shaped } from "./dialects/shaped.ts";
import { aperio, qptiff } from "./dialects/slides.ts";
import { Directory } from "./directory.ts";
import { tagDocuments } from "./documents.ts";
import { fetchChunk } from "./fetch-chunk.ts";
import { firstPage } from "./find-page.ts";
import { openSeries } from "./image.ts";
import type { Dataset, Dialect, Opening } from "./series.ts";
import { isTiff } from "./signature.ts";
import { storageOf } from "./storage.ts";
import { TAG } from "./tags.ts";

/** A file may speak several, as Micro-Manager's do. The first that can be used counts. */
const DIALECTS: Dialect[] = [ome, microManager, imageJ, shaped, stk, metaSeries, aperio, qptiff];

async function index(file: ByteFile): Promise<Dataset> {
  if (!isTiff(file.head)) return omeCompanion(file);
  const chain = await chainOf(file);
  const first = await Directory.read(file, chain.header, chain.header.first);
  const warnings: Problem[] = [];
  const warn = (code: string, message: string) => void warnings.push(warning(code, message));
  const opening: Opening = { file, chain, first, descriptions: await first.descriptions(), warn };
  const description = first.field(TAG.ImageDescription);
  if (description && !file.holds(description.offset, description.bytes)) {
    warn("truncated", `${file.name} is cut short before its description, so its axes are unknown.`);
  }
  let dataset: Dataset | undefined;
  for (const dialect of DIALECTS) dataset ??= await dialect(opening);
  dataset ??= await plain(opening);
  return { ...dataset, warnings: [...warnings, ...(dataset.warnings ?? [])] };
}

/** A scanned slide comes with small pictures of itself and of its label, which should not share the screen with it. */
function isSlide([, ...others]: string[]): boolean {
  return others.length > 0 && others.every((name) => /\b(thumbnail|label|macro|overview)( image)?$/i.test(name));
}

async function open(file: ByteFile, dataset: Dataset, { part }: OpenRequest): Promise<Opened> {
  const { series, format, group, warnings = [] } = dataset;
  if (part !== undefined) {
    const inner = dataset.parts?.get(part);
    if (inner) return { node: inner, warnings: [] };
    if (series[Number(part)]) return openSeries(file, dataset, Number(part));
    throw new ViewerError("not-found", `${file.name} has no series ${part}.`);
  }
  const files = dataset.files?.length
    ? [file.url, ...dataset.files.map((path) => joinUrl(file.url, `../${path}`))]
    : undefined;
  if (group || series.length > 1) {
    const names = series.map(({ name = "" }) => name);
    const node = group ?? seriesOf(file, format, names);
    return { node: isSlide(names) ? { ...node, arrangement: "single" } : node, warnings, files };
  }
  const opened = await openSeries(file, dataset, 0);
  return { ...opened, warnings: [...warnings, ...opened.warnings], files };
}

async function documents(file: ByteFile, dataset: Dataset, [level]: Level[]): Promise<Document[]> {
  const series = nth(dataset.series, level ? storageOf(level).series : 0);
  const [own = [], found] = await Promise.all([
    dataset.documents?.(file),
    firstPage(file, series, nth(series.levels, 0)).catch(failedAsAbsent),
  ]);
  const tags = found ? await tagDocuments(found.page) : [];
  return [...own, ...tags.filter(({ text }) => own.every((other) => other.text !== text))];
}

export const reader = fileReader<Dataset>("tiff", {
  index,
  open,
  documents,
  fetchChunk: (file, { series }, level, coords) =>
    fetchChunk(file, nth(series, storageOf(level).series), level, coords),
});

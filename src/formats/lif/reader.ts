/** Leica's LIF: a project of series, in folders. */

import * as v from "valibot";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { Opened } from "../../model/scene.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { seriesOf } from "../file/image.ts";
import { nameSome } from "../file/planes.ts";
import { fileReader } from "../file/reader.ts";
import { find, toXml } from "../xml.ts";
import { allBlocks, type Container, type Entry, locate, readContainer } from "./container.ts";
import { channelInlay, fetchWithinBlock, openSeries, type Series, Storage } from "./series.ts";

interface Project extends Container {
  series: (Series & { entry: Entry })[];
}

function pathOf({ folders, name }: Entry): string {
  return [...folders, name].join("/");
}

async function index(file: ByteFile): Promise<Project> {
  const container = await readContainer(file);
  const format = `Leica LIF, version ${container.version}`;
  const series = container.entries
    .flatMap((entry) => {
      const image = find(entry.element, "Data/Image");
      return image && entry.memory?.length ? { entry, image, format, name: pathOf(entry) } : [];
    })
    .map((each, number) => ({ ...each, number }));
  return { ...container, series };
}

/** Lifetime data is a list of photons, not of pixels. The pictures that LAS made from it are series like any other. */
function photonLists(file: ByteFile, { entries }: Project): Problem[] {
  const lists = entries.filter(
    ({ element }) => find(element, "Data/SingleMoleculeDetection")?.attributes.IsImage === "true",
  );
  if (lists.length === 0) return [];
  return [
    warning("unsupported", `${file.name} has raw FLIM data, which is not shown: ${nameSome(lists.map(pathOf))}.`),
  ];
}

async function lostSeries(file: ByteFile, project: Project): Promise<Problem[]> {
  if (project.expectedSize <= file.size) return [];
  const blocks = await allBlocks(file, project);
  const lost = project.series.filter(
    ({ entry }) => !((blocks.get(entry.memory?.id ?? "")?.next ?? Infinity) <= file.size),
  );
  if (lost.length === 0) return [];
  const names = nameSome(lost.map(({ name }) => name));
  return [warning("truncated", `${file.name} is cut short. These series are incomplete or missing: ${names}.`)];
}

async function openOne(file: ByteFile, project: Project, number: number): Promise<Opened> {
  const series = nth(project.series, number);
  const block = await locate(file, project, series.entry);
  if (block) return openSeries(file, series, block);
  throw new ViewerError("truncated", `The pixels of "${series.name}" are not in ${file.name}.`, {
    advice: "The file is cut short or damaged; copy it again.",
  });
}

async function openProject(file: ByteFile, project: Project): Promise<Opened> {
  const { series } = project;
  const skipped = photonLists(file, project);
  if (series.length === 0) {
    throw new ViewerError("unsupported", `${file.name} holds no images.`, { advice: skipped[0]?.message });
  }
  if (series.length === 1) {
    const { node, warnings } = await openOne(file, project, 0);
    return { node, warnings: [...skipped, ...warnings] };
  }
  const folders = new Map<string, string[]>();
  for (const { entry, number } of series) {
    for (const depth of entry.folders.keys()) {
      const folder = entry.folders.slice(0, depth + 1).join("/");
      if (!folders.get(folder)?.push(String(number))) folders.set(folder, [String(number)]);
    }
  }
  const group = seriesOf(
    file,
    nth(series, 0).format,
    series.map(({ name }) => name),
  );
  const subsets = [...folders].map(([name, paths]) => ({ name, paths }));
  return {
    node: { ...group, ...(subsets.length > 0 && { subsets }) },
    warnings: [...skipped, ...(await lostSeries(file, project))],
  };
}

function seriesAt({ series }: Project, level: Level | undefined): Project["series"][number] | undefined {
  return level && v.is(Storage, level.storage) ? series[level.storage.series] : undefined;
}

export const reader = fileReader<Project>("lif", {
  index,
  open: (file, project, { part }) =>
    part === undefined ? openProject(file, project) : openOne(file, project, Number(part)),
  documents(_, project, [level]) {
    const series = seriesAt(project, level);
    return [series ? { name: series.name, text: toXml(series.entry.element) } : { name: "Project", text: project.xml }];
  },
  inlays(file, project, level, coords) {
    const series = v.parse(Storage, level.storage).uneven && seriesAt(project, level);
    return series ? [channelInlay(file, series, level, coords)] : undefined;
  },
  fetchChunk: (file, _, level, coords) => fetchWithinBlock(file, level, coords),
});

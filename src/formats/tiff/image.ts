/** Opens one series as an image. */

import { type Index, openingIndex } from "../../model/image.ts";
import { nth, range } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { Opened } from "../../model/scene.ts";
import { showUrl } from "../../stores/url.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { type FileAxis, type FileLevel, makeImage } from "../file/image.ts";
import { damageAsAbsent } from "./chain.ts";
import { type Palette, readPalette, sampleChannels, tintOf } from "./colors.ts";
import { COMPRESSIONS } from "./compressions.ts";
import type { Directory } from "./directory.ts";
import { type Found, findPage, subDirectoryOf } from "./fetch-chunk.ts";
import { axesOf, chunkOf, type Layout, readLayout, samplesInPiece } from "./layout.ts";
import { checkPlanes, type Presence } from "./missing-planes.ts";
import { pixelSizeOf } from "./resolution.ts";
import { type Dataset, type Dimension, type Locate, planesIn, positionOf, type Series } from "./series.ts";
import type { Storage } from "./storage.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

const MOST_PLANES = 2 ** 22;
const MOST_SUB_DIRECTORIES = 32;
const PAGE_AXES = { samples: "s", depth: "z", height: "y", width: "x" };

function firstPlane(planes: number, has: (plane: number) => unknown): number | undefined {
  for (let plane = 0; plane < planes; plane++) if (has(plane)) return plane;
  return undefined;
}

export function firstPage(
  file: ByteFile,
  series: Series,
  locate: Locate,
  has: (plane: number) => unknown = locate,
): Promise<Found> {
  const planes = planesIn(series.dimensions);
  const place = locate(firstPlane(planes, has) ?? firstPlane(planes, locate) ?? 0);
  if (!place) throw file.damaged("its metadata gives an image no pixels");
  return findPage(file, place, "the first plane of this image");
}

export function checkSize(file: ByteFile, { dimensions }: Series): void {
  const planes = planesIn(dimensions);
  if (!dimensions.every(({ size }) => Number.isInteger(size) && size > 0))
    throw file.damaged("it gives an axis no length");
  if (planes > MOST_PLANES) {
    const [claimed, limit] = [planes, MOST_PLANES].map((number) => number.toLocaleString("en"));
    throw new ViewerError("limit", `An image in ${showUrl(file.url)} has ${claimed} planes; the limit is ${limit}.`);
  }
}

/** The levels below the first. One that is lost with the end of the file, or is no smaller copy, is left out. */
async function readReduced(file: ByteFile, series: Series, first: Found, base: Layout) {
  const subDirectories = series.levels.length > 1 ? 0 : (first.page.field(TAG.SubIFDs)?.count ?? 0);
  const own = series.levels.slice(1).map(async (locate, i) => {
    const found = await firstPage(file, series, locate);
    return { level: i + 1, layout: await readLayout(found.file, found.page) };
  });
  const sub = range(Math.min(subDirectories, MOST_SUB_DIRECTORIES)).map(async (subDirectory) => ({
    level: 0,
    subDirectory,
    layout: await readLayout(first.file, await subDirectoryOf(first, subDirectory)),
  }));
  const unreadAsAbsent = (error: unknown) =>
    error instanceof ViewerError && error.code === "unsupported" ? undefined : damageAsAbsent(error);
  const levels = await Promise.all([...own, ...sub].map((level) => level.catch(unreadAsAbsent)));
  const isCopy = (layout: Layout) =>
    layout.width * layout.height < base.width * base.height &&
    layout.dtype === base.dtype &&
    layout.samples === base.samples &&
    String(axesOf(layout)) === String(axesOf(base));
  const unread = levels.filter((level) => !level).length;
  return {
    reduced: levels.flatMap((level) => (level && isCopy(level.layout) ? level : [])),
    warnings:
      unread > 0
        ? [
            warning(
              "missing-level",
              `${unread} of the smaller levels in ${file.name} cannot be read, so it may be slow to show.`,
            ),
          ]
        : [],
  };
}

function levelOf(dimensions: Dimension[], storage: Storage, position: number): FileLevel {
  const { layout } = storage;
  const chunk = { ...chunkOf(layout), samples: samplesInPiece(layout) };
  const compression = COMPRESSIONS.get(layout.compression)?.title;
  return {
    path: `${storage.series}/${position}`,
    shape: [...dimensions.map(({ size }) => size), ...axesOf(layout).map((axis) => layout[axis])],
    chunks: [...dimensions.map(() => 1), ...axesOf(layout).map((axis) => chunk[axis])],
    dtype: layout.dtype,
    encoding: `${layout.tiled ? "tiles" : "strips"}, ${compression}${layout.predictor > 1 ? " with a predictor" : ""}`,
    storage,
  };
}

async function pageAxesOf(series: Series, page: Directory, layout: Layout): Promise<FileAxis[]> {
  const within = { ...(series.within?.width?.step ? {} : await pixelSizeOf(page)) };
  const hasChannels = series.dimensions.some(({ name, size }) => name === "c" && size > 1);
  return axesOf(layout).map((axis) => {
    const given = Object.entries(series.within?.[axis] ?? {}).filter(([, value]) => value !== undefined);
    const own: FileAxis = {
      name: PAGE_AXES[axis],
      ...(axis !== "samples" && axis !== "depth" && within[axis]),
      ...Object.fromEntries(given),
    };
    const isChannel = own.name === "s" && !hasChannels && layout.samples !== 3 && layout.samples !== 4;
    return isChannel ? { ...own, type: "channel" } : own;
  });
}

function channelsOf(series: Series, page: Directory, layout: Layout, palette: Palette | undefined): DeclaredChannel[] {
  const declared = series.channels ?? [];
  const count = series.dimensions.find(({ name }) => name === "c")?.size ?? 1;
  if (count > 1) return declared;
  if (layout.samples > 1) {
    if (declared.length === layout.samples) return declared;
    return (series.within?.samples?.name ?? "s") === "s" ? sampleChannels(page, layout) : [];
  }
  const tint = palette ? tintOf(palette) : layout.photometric === PHOTOMETRIC.minIsWhite ? { invert: true } : undefined;
  return tint ? [{ ...declared[0], ...tint }] : declared;
}

function contradictions(file: ByteFile, { declared }: Series, layout: Layout): Problem[] {
  const stored = `${layout.width} × ${layout.height} pixels of ${layout.dtype}`;
  const stated = declared && `${declared.width} × ${declared.height} pixels of ${declared.dtype ?? layout.dtype}`;
  const models: Record<number, string> = {
    [PHOTOMETRIC.cmyk]: "CMYK, and is shown without its black",
    [PHOTOMETRIC.lab]: "CIELab, and is shown by its lightness",
  };
  const model = models[layout.photometric];
  return [
    ...(stated && stated !== stored
      ? [
          warning(
            "contradiction",
            `The metadata of ${file.name} says ${stated}, but the pages hold ${stored}, and are shown as they are.`,
          ),
        ]
      : []),
    ...(model ? [warning("color-model", `${file.name} is in ${model}.`)] : []),
  ];
}

/** An image must not open on a plane that it lacks. */
function presentIndex(dimensions: Dimension[], opening: Index, { has }: Presence): Index {
  const usual = dimensions.reduce((plane, { name, size }) => plane * size + (opening[name] ?? 0), 0);
  if (has(usual)) return {};
  const position = positionOf(dimensions, firstPlane(planesIn(dimensions), has) ?? 0);
  return Object.fromEntries(dimensions.map(({ name }, i) => [name, nth(position, i)]));
}

export async function openSeries(file: ByteFile, dataset: Dataset, position: number): Promise<Opened> {
  const series = nth(dataset.series, position);
  checkSize(file, series);
  const locate = nth(series.levels, 0);
  const checking = checkPlanes(file, series, locate, dataset.isWhole);
  const reading = (async () => {
    const first = await firstPage(file, series, locate).catch(async () =>
      firstPage(file, series, locate, (await checking).has),
    );
    const layout = await readLayout(first.file, first.page);
    const [pyramid, pageAxes, palette] = await Promise.all([
      readReduced(file, series, first, layout),
      pageAxesOf(series, first.page, layout),
      readPalette(first.page, layout).catch(damageAsAbsent),
    ]);
    return { page: first.page, layout, pyramid, pageAxes, palette };
  })();
  const [presence, { page, layout, pyramid, pageAxes, palette }] = await Promise.all([checking, reading]);

  const dimensions = series.dimensions.filter(({ size }) => size > 1);
  const image = makeImage(file, {
    reader: "tiff",
    name: series.name,
    format: dataset.format,
    axes: [...dimensions, ...pageAxes],
    levels: [{ level: 0, layout }, ...pyramid.reduced].map((level, i) =>
      levelOf(dimensions, { series: position, ...level }, i),
    ),
    channels: channelsOf(series, page, layout, palette),
  });
  return {
    node: { kind: "image", image: { ...image, defaultIndex: presentIndex(dimensions, openingIndex(image), presence) } },
    warnings: [...contradictions(file, series, layout), ...presence.warnings, ...pyramid.warnings],
  };
}

/** Opens one series as an image. */

import { type Index, openingIndex, withPalette } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Problem, warning } from "../../model/problem.ts";
import type { Opened } from "../../model/scene.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { type FileAxis, makeImage } from "../file/image.ts";
import { positionOf } from "../file/planes.ts";
import { sampleChannels } from "./colors.ts";
import type { Directory } from "./directory.ts";
import { checkSize, firstPage } from "./find-page.ts";
import { axesOf, type Layout, readLayout } from "./layout.ts";
import { levelOf, readLevels } from "./levels.ts";
import { checkPlanes, type Presence, surplusPages } from "./missing-planes.ts";
import { colorTableOf, needsColoring, type Palette, readPalette, tintOf } from "./palette.ts";
import { pixelSizeOf } from "./resolution.ts";
import { type Dataset, type Dimension, firstPlane, type Series } from "./series.ts";
import { PHOTOMETRIC, TAG } from "./tags.ts";

const PAGE_AXES = { samples: "s", depth: "z", height: "y", width: "x" };

/** Those that are shown only in part. */
const COLOR_MODELS: Record<number, string> = {
  [PHOTOMETRIC.cmyk]: "CMYK, and is shown without its black",
  [PHOTOMETRIC.lab]: "CIELab, and is shown by its lightness",
};

/** By the Orientation tag, from 2 on. */
const TURNS = [
  "mirrored left to right",
  "turned by 180°",
  "mirrored top to bottom",
  "transposed",
  "turned clockwise by 90°",
  "transposed and turned by 180°",
  "turned anticlockwise by 90°",
];

function hasChannelPages({ dimensions }: Series): boolean {
  return dimensions.some(({ name, size }) => name === "c" && size > 1);
}

async function pageAxesOf(series: Series, page: Directory, layout: Layout): Promise<FileAxis[]> {
  const measured: Series["within"] = series.within?.width?.step ? {} : await pixelSizeOf(page);
  return axesOf(layout).map((axis) => {
    const { name = PAGE_AXES[axis], ...given } = series.within?.[axis] ?? {};
    const isChannel = name === "s" && !hasChannelPages(series) && layout.samples !== 3 && layout.samples !== 4;
    return { name, ...measured[axis], ...given, ...(isChannel && { type: "channel" }) };
  });
}

function channelsOf(series: Series, page: Directory, layout: Layout, palette: Palette | undefined): DeclaredChannel[] {
  const declared = series.channels ?? [];
  if (hasChannelPages(series)) return declared;
  if (layout.samples > 1) {
    if (declared.length === layout.samples) return declared;
    return (series.within?.samples?.name ?? "s") === "s" ? sampleChannels(page, layout) : [];
  }
  const tint = palette ? tintOf(palette) : layout.photometric === PHOTOMETRIC.minIsWhite && { invert: true };
  return tint ? [{ ...declared[0], ...tint }] : declared;
}

function warningsAbout(file: ByteFile, { declared }: Series, page: Directory, layout: Layout): Problem[] {
  const warnings: Problem[] = [];
  const stored = `${layout.width} × ${layout.height} pixels of ${layout.dtype}`;
  const stated = declared && `${declared.width} × ${declared.height} pixels of ${declared.dtype ?? layout.dtype}`;
  if (stated && stated !== stored) {
    const message = `The metadata of ${file.name} says ${stated}, but the pages hold ${stored}, and are shown as they are.`;
    warnings.push(warning("contradiction", message));
  }
  const model = COLOR_MODELS[layout.photometric];
  if (model) warnings.push(warning("color-model", `${file.name} is in ${model}.`));
  const turn = TURNS[(page.scalar(TAG.Orientation) ?? 1) - 2];
  if (turn) {
    const message = `The Orientation tag of ${file.name} asks for it to be ${turn}. It is shown as stored, as in ImageJ.`;
    warnings.push(warning("orientation", message));
  }
  return warnings;
}

/** An image must not open on a plane that it lacks, or that takes long to find. */
function presentIndex(dimensions: Dimension[], opening: Index, { isAtHand }: Presence): Index {
  const usual = dimensions.reduce((plane, { name, size }) => plane * size + (opening[name] ?? 0), 0);
  if (isAtHand(usual)) return {};
  const position = positionOf(dimensions, firstPlane(dimensions, isAtHand) ?? 0);
  return Object.fromEntries(dimensions.map(({ name }, i) => [name, nth(position, i)]));
}

/** The first page stands for all. Should that be lost, it is the first that is not. */
async function readFirstPage(file: ByteFile, series: Series, presence: Promise<Presence>) {
  const locate = nth(series.levels, 0);
  const first = await firstPage(file, series, locate).catch(async () =>
    firstPage(file, series, locate, (await presence).isAtHand),
  );
  const { page } = first;
  const layout = await readLayout(first.file, page);
  const [pyramid, axes, palette] = await Promise.all([
    readLevels(file, series, first, layout),
    pageAxesOf(series, page, layout),
    hasChannelPages(series) ? undefined : readPalette(page, layout),
  ]);
  const isColored = palette !== undefined && needsColoring(palette, layout);
  return {
    warnings: warningsAbout(file, series, page, layout),
    pyramid,
    axes,
    colors: isColored ? await colorTableOf(page, layout, series.channels?.[0]) : undefined,
    channels: channelsOf(series, page, layout, isColored ? undefined : palette),
  };
}

export async function openSeries(file: ByteFile, dataset: Dataset, position: number): Promise<Opened> {
  const series = nth(dataset.series, position);
  checkSize(file, series);
  const checking = checkPlanes(file, series, dataset.isWhole);
  const [presence, { warnings, pyramid, axes, colors, channels }] = await Promise.all([
    checking,
    readFirstPage(file, series, checking),
  ]);
  const surplus = dataset.series.length === 1 ? await surplusPages(file, series) : [];

  const dimensions = series.dimensions.filter(({ size }) => size > 1);
  const imageOf = (inColor: boolean) =>
    makeImage(file, {
      reader: "tiff",
      name: series.name,
      format: dataset.format,
      axes: [...dimensions, ...axes, ...(inColor ? [{ name: "s" }] : [])],
      levels: pyramid.levels.map((level, i) =>
        levelOf(dimensions, { series: position, ...level, isColored: inColor }, i),
      ),
      channels: inColor ? [] : channels,
    });
  const image = colors ? withPalette(imageOf(true), imageOf(false), colors) : imageOf(false);
  return {
    node: { kind: "image", image: { ...image, defaultIndex: presentIndex(dimensions, openingIndex(image), presence) } },
    warnings: [...warnings, ...presence.warnings, ...surplus, ...pyramid.warnings],
  };
}

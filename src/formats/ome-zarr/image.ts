/** Images: a `multiscales` entry with its arrays, or a bare array. */

import type { Image } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { ViewerError, warning } from "../../model/problem.ts";
import { lastSegment, parentUrl, showUrl } from "../../stores/url.ts";
import { completeAxes, guessAxes } from "../axes.ts";
import { describeChannels } from "../channels.ts";
import { invalid } from "../json.ts";
import { placeLevels, type UnplacedLevel } from "../pyramid.ts";
import type { ZarrArray } from "../zarr/array.ts";
import { type Geometry, upright } from "./geometry.ts";
import { followHost } from "./host.ts";
import { roleOf } from "./label-style.ts";
import { readLevelArrays } from "./level-arrays.ts";
import { type Multiscale, parseMultiscale } from "./multiscale.ts";
import { type OmeAxis, orientationAlong } from "./ome-axes.ts";
import { readOmero } from "./omero.ts";
import type { Displayed } from "./space/display.ts";
import { type AxisMap, applyTransformations, isAxisMap } from "./transformations.ts";
import { formatName, type Visit } from "./visit.ts";

function axesOf({ shape, dimensionNames }: ZarrArray, url: string, multiscale?: Multiscale): OmeAxis[] {
  const declared = multiscale?.intrinsic.axes;
  if (declared && declared.length !== shape.length) {
    const fault = `lists ${declared.length} axes, but the array has ${shape.length} dimensions`;
    throw invalid(url, `${multiscale.axesField} ${fault}`);
  }
  if (declared?.length === 1) throw invalid(url, `${multiscale?.axesField} should list at least two axes`);
  if (shape.length < 2) {
    throw new ViewerError("not-an-image", `${showUrl(url)} has fewer than two dimensions, so it is not an image.`);
  }
  const named = dimensionNames?.length === shape.length ? dimensionNames : [];
  return completeAxes(declared ?? guessAxes(shape).map(({ name }, i) => ({ name: named[i] || name })));
}

/** A bare number says little, so it comes with the folder above it. */
function folderName(url: string): string {
  const [own, parent] = [lastSegment(url), parentUrl(url)];
  return /^\d+$/.test(own) && parent && parentUrl(parent) ? `${lastSegment(parent)}/${own}` : own;
}

function assemble(visit: Visit, geometry: Geometry, format: string, name?: string): Image {
  const { url, ome } = visit;
  const { plane, levels } = geometry;
  const axes = geometry.axes.map(({ name, type, unit }) => ({ name, ...(type && { type }), ...(unit && { unit }) }));
  const [across, down] = plane.map((i) => orientationAlong(nth(geometry.axes, i), nth(nth(levels, 0).scale, i)));
  const omero = readOmero(ome.omero, axes);
  return {
    reader: "ome-zarr",
    url,
    name: [omero.name, visit.name, name].find(isTitle) ?? folderName(url),
    format,
    ...roleOf(visit),
    scaled: false,
    ...geometry,
    axes,
    ...describeChannels({ axes, plane, levels }, omero.channels),
    defaultIndex: omero.defaultIndex,
    ...((across || down) && { orientation: [across, down] }),
  };
}

/** Several writers put the path of the group, "/", or a placeholder where the name belongs. */
export function isTitle(name: string | undefined): name is string {
  return name !== undefined && /[^/\s]/.test(name) && name !== "TBD";
}

/** A negative position counts from the last axis. */
function withChannelsOn(
  position: number,
  { shape, dimensionNames }: ZarrArray,
  { warnings }: Visit,
): OmeAxis[] | undefined {
  if (shape.length < 3 || shape.at(position) === undefined) {
    const message = `An array of ${shape.length} dimensions cannot have its channels on axis ${position}.`;
    warnings.push(warning("channel-axis", message));
    return undefined;
  }
  const axis = (position + shape.length) % shape.length;
  const others = shape.slice(1).map((_, i) => ["t", "z", "y", "x"][5 - shape.length + i] ?? `dim_${i}`);
  const names = others.toSpliced(axis, 0, "c").map((name, i) => dimensionNames?.[i] || name);
  return completeAxes(names.map((name, i) => ({ name, type: i === axis ? "channel" : undefined })));
}

export function readBareArray(visit: Visit, array: ZarrArray): Image {
  const { dimensionNames: _, ...level } = array;
  const { levels } = placeLevels([{ ...level, path: "" }]);
  const guessed = axesOf(array, visit.url);
  const axes = visit.channelAxis === undefined ? guessed : (withChannelsOn(visit.channelAxis, array, visit) ?? guessed);
  return assemble(visit, upright(axes, levels), `Zarr v${visit.format} array`);
}

/** `maps` takes the place of the datasets' own transformations. */
function placeDatasets(visit: Visit, multiscale: Multiscale, arrays: Map<number, ZarrArray>, maps?: AxisMap[]) {
  const { warnings } = visit;
  const { field, datasets, chain } = multiscale;
  const unplaced = [...arrays].map(([i, { dimensionNames: _, ...array }]): UnplacedLevel => {
    const { path, coordinateTransformations: own } = nth(datasets, i);
    const map = maps?.[i] ?? applyTransformations({}, own, array.shape.length, `${field}.datasets[${i}]`, warnings);
    return { ...array, path, ...map };
  });
  const { levels, corrected } = placeLevels(unplaced);
  if (corrected.length > 0) {
    const message = `The scale of level ${corrected.join(", ")} contradicts its shape; the shape is trusted instead.`;
    // bioformats2raw doubles the scale at each level, even where it keeps a slide's own levels of other sizes.
    warnings.push(warning("nonconforming", message));
  }
  const { scale, translation } = nth(levels, 0);
  return {
    levels: levels.map((level, i) => ({
      ...level,
      ...applyTransformations(level, chain, scale.length, field, i === 0 ? warnings : []),
    })),
    scaled: [...unplaced, applyTransformations({}, chain, scale.length, field, [])].some((map) => map.scale),
    datasetTransform: { scale, translation },
  };
}

/** Reads the entry at `position` of `multiscales`. */
export async function readMultiscale(
  visit: Visit,
  entry: unknown,
  position: number,
): Promise<{ image: Image; glanced: boolean } & Omit<Displayed, "geometry">> {
  const { url, context } = visit;
  const multiscale = parseMultiscale(entry, url, position);
  const { datasets, version } = multiscale;
  const hasPlainLevels = datasets.every(({ coordinateTransformations }) => isAxisMap(coordinateTransformations));
  const isPlain = hasPlainLevels && multiscale.edges.length === 0 && !context?.pose;
  const paths = datasets.map(({ path }) => path);
  const [{ first, arrays, glanced }, space] = await Promise.all([
    readLevelArrays(visit, paths, { named: !multiscale.intrinsic.axes, nested: /^0\.[23]$/.test(version ?? "") }),
    isPlain ? undefined : import("./space/display.ts"),
  ]);
  const axes = axesOf(first, url, multiscale);
  const names = axes.map(({ name }) => name);
  const factored = hasPlainLevels ? undefined : await space?.readLevelMaps(visit, multiscale, names);
  const { levels, scaled, datasetTransform } = placeDatasets(visit, multiscale, arrays, factored?.maps);
  const own = upright(axes, levels);
  const { geometry, ...rest } = (await space?.display(visit, multiscale, own, factored?.turn)) ?? { geometry: own };
  const shown = context?.host ? followHost(geometry, context.host) : geometry;
  const image = assemble(visit, shown, formatName(visit, version), multiscale.name);
  return { image: { ...image, scaled: scaled || !isPlain, datasetTransform }, glanced, ...rest };
}

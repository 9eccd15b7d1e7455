/** Images: a `multiscales` entry with its arrays, or a bare array. */

import * as v from "valibot";
import { scaling } from "../../model/geometry.ts";
import type { Axis, Image, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { ViewerError, warning } from "../../model/problem.ts";
import { conversion } from "../../model/units.ts";
import { lastSegment, showUrl } from "../../stores/url.ts";
import { choosePlane, completeAxes, guessAxes } from "../axes.ts";
import { describeChannels } from "../channels.ts";
import { abbreviated, invalid, lenient, parse, Text } from "../json.ts";
import { placeLevels, type UnplacedLevel } from "../pyramid.ts";
import type { ZarrArray } from "../zarr/array.ts";
import { roleOf } from "./label-style.ts";
import { readLevelArrays } from "./level-arrays.ts";
import { readOmero } from "./omero.ts";
import { applyTransformations, Transformations } from "./transformations.ts";
import { formatName, type Visit } from "./visit.ts";

const OmeAxis = abbreviated("name", v.object({ name: Text, type: lenient(v.string()), unit: lenient(v.string()) }));

const Multiscale = v.object({
  name: lenient(v.string()),
  version: lenient(Text),
  axes: v.nullish(v.array(OmeAxis)),
  datasets: v.pipe(
    v.array(v.object({ path: Text, coordinateTransformations: Transformations })),
    v.nonEmpty("should list at least one level"),
  ),
  coordinateTransformations: Transformations,
});

function axesOf({ shape, dimensionNames }: ZarrArray, url: string, declared?: Axis[] | null): Axis[] {
  if (shape.length < 2) {
    throw new ViewerError("not-an-image", `${showUrl(url)} has fewer than two dimensions, so it is not an image.`);
  }
  if (declared && declared.length !== shape.length) {
    throw invalid(url, `axes lists ${declared.length} axes, but the array has ${shape.length} dimensions`);
  }
  const named = dimensionNames?.length === shape.length ? dimensionNames : [];
  return completeAxes(declared ?? guessAxes(shape).map(({ name }, i) => ({ name: named[i] || name })));
}

function assemble(visit: Visit, axes: Axis[], levels: Level[], format: string, name?: string): Image {
  const { url, ome } = visit;
  const plane = choosePlane(axes, nth(levels, 0).shape);
  const omero = readOmero(ome.omero, axes);
  return {
    reader: "ome-zarr",
    url,
    name: [omero.name, name].find(isTitle) ?? lastSegment(url),
    format,
    ...roleOf(visit),
    scaled: false,
    axes,
    plane,
    levels,
    ...describeChannels({ axes, plane, levels }, omero.channels),
    defaultIndex: omero.defaultIndex,
    placement: scaling(1, conversion(axes[plane[1]]?.unit, axes[plane[0]]?.unit)),
  };
}

/** Several writers put the path of the group, "/", or a placeholder where the name belongs. */
export function isTitle(name: string | undefined): name is string {
  return name !== undefined && /[^/\s]/.test(name) && name !== "TBD";
}

export function readBareArray(visit: Visit, array: ZarrArray): Image {
  const { dimensionNames: _, ...level } = array;
  const { levels } = placeLevels([{ ...level, path: "" }]);
  return assemble(visit, axesOf(array, visit.url), levels, `Zarr v${visit.format} array`);
}

/** Reads the entry at `position` of `multiscales`. */
export async function readMultiscale(
  visit: Visit,
  entry: unknown,
  position: number,
): Promise<{ image: Image; glanced: boolean }> {
  const { url, warnings } = visit;
  const where = `multiscales[${position}]`;
  const multiscale = parse(Multiscale, entry, url, where);
  const paths = multiscale.datasets.map(({ path }) => path);
  const nested = /^0\.[23]$/.test(multiscale.version ?? "");
  const { first, arrays, glanced } = await readLevelArrays(visit, paths, { named: !multiscale.axes, nested });
  const axes = axesOf(first, url, multiscale.axes);

  const unplaced = [...arrays].map(([i, { dimensionNames: _, ...array }]): UnplacedLevel => {
    const { path, coordinateTransformations } = nth(multiscale.datasets, i);
    const own = applyTransformations({}, coordinateTransformations, axes.length, `${where}.datasets[${i}]`, warnings);
    return { ...array, path, ...own };
  });
  const { levels, corrected } = placeLevels(unplaced);
  if (corrected.length > 0) {
    const message = `The scale of level ${corrected.join(", ")} contradicts its shape; the shape is trusted instead.`;
    warnings.push(warning("level-scale", message));
  }
  const shared = multiscale.coordinateTransformations;
  const placed = levels.map((level, i) => ({
    ...level,
    ...applyTransformations(level, shared, axes.length, where, i === 0 ? warnings : []),
  }));
  const { scale, translation } = nth(levels, 0);
  const image = {
    ...assemble(visit, axes, placed, formatName(visit, multiscale.version), multiscale.name),
    scaled: [...unplaced, ...shared].some((transform) => transform.scale),
    datasetTransform: { scale, translation },
  };
  return { image, glanced };
}

/** Images: a `multiscales` entry with its arrays, or a bare array. */

import * as v from "valibot";
import { scaling } from "../../model/geometry.ts";
import type { Axis, Image, Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { messageOf, type Problem, ViewerError, warning } from "../../model/problem.ts";
import { conversion } from "../../model/units.ts";
import type { Store } from "../../stores/store.ts";
import { joinUrl, lastSegment, showUrl } from "../../stores/url.ts";
import { choosePlane, completeAxes, guessAxes } from "../axes.ts";
import { describeChannels } from "../channels.ts";
import { invalid, type JsonObject, lenient, parse, Text } from "../json.ts";
import { placeLevels, type UnplacedLevel } from "../pyramid.ts";
import type { ZarrArray } from "../zarr/array.ts";
import { readArray, type ZarrNode } from "../zarr/node.ts";
import { readOmero } from "./omero.ts";
import { applyTransformations, Transformations } from "./transformations.ts";

const OmeAxis = v.pipe(
  v.unknown(),
  v.transform((axis) => (typeof axis === "string" ? { name: axis } : axis)),
  v.object({ name: Text, type: lenient(v.string()), unit: lenient(v.string()) }),
);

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
type Multiscale = v.InferOutput<typeof Multiscale>;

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

function assemble(
  node: ZarrNode,
  ome: JsonObject,
  axes: Axis[],
  levels: Level[],
  format: string,
  name?: string,
): Image {
  const plane = choosePlane(axes, nth(levels, 0).shape);
  const omero = readOmero(ome.omero, axes);
  // Several writers put the path of the group, "/", where the name belongs.
  const title = [omero.name, name].find((candidate) => candidate && /[^/\s]/.test(candidate) && candidate !== "TBD");
  return {
    reader: "ome-zarr",
    url: node.url,
    name: title ?? lastSegment(node.url),
    format,
    role: "intensity",
    scaled: false,
    axes,
    plane,
    levels,
    ...describeChannels({ axes, plane, levels }, omero.channels),
    defaultIndex: omero.defaultIndex,
    placement: scaling(1, conversion(axes[plane[1]]?.unit, axes[plane[0]]?.unit)),
  };
}

export function readBareArray(node: ZarrNode, array: ZarrArray): Image {
  const { dimensionNames: _, ...level } = array;
  const { levels } = placeLevels([{ ...level, path: "" }]);
  return assemble(node, node.attributes, axesOf(array, node.url), levels, `Zarr v${node.format} array`);
}

/** The arrays that can be read, by position in `datasets`. The first must be; a later one is left out with a warning. */
async function readArrays(store: Store, node: ZarrNode, multiscale: Multiscale, warnings: Problem[]) {
  const results = await Promise.allSettled(
    multiscale.datasets.map(({ path }, i) =>
      readArray(store, joinUrl(node.url, path), node.format, i === 0 && !multiscale.axes),
    ),
  );
  const first = nth(results, 0);
  if (first.status === "rejected") throw first.reason;
  const arrays = new Map<number, ZarrArray>();
  for (const [i, result] of results.entries()) {
    if (result.status === "fulfilled" && result.value.shape.length === first.value.shape.length) {
      arrays.set(i, result.value);
    } else {
      const reason = result.status === "rejected" ? messageOf(result.reason) : "It has another number of dimensions.";
      warnings.push(warning("missing-level", `Level "${multiscale.datasets[i]?.path}" is left out. ${reason}`));
    }
  }
  return { first: first.value, arrays };
}

/** Reads the entry at `position` of `multiscales`. */
export async function readMultiscale(
  store: Store,
  node: ZarrNode,
  ome: JsonObject,
  position: number,
  warnings: Problem[],
): Promise<Image> {
  const where = `multiscales[${position}]`;
  const entries = parse(v.array(v.unknown()), ome.multiscales, node.url, "multiscales");
  const multiscale = parse(Multiscale, entries[position], node.url, where);
  const version = multiscale.version ?? v.parse(lenient(Text), ome.version);
  const { first, arrays } = await readArrays(store, node, multiscale, warnings);
  const axes = axesOf(first, node.url, multiscale.axes);

  const unplaced = [...arrays].map(([i, { dimensionNames: _, ...array }]): UnplacedLevel => {
    const { path, coordinateTransformations } = nth(multiscale.datasets, i);
    // Versions 0.2 and 0.3 prescribed "/" before Zarr had a way to declare it.
    if (version === "0.2" || version === "0.3") array.storage.separators.reverse();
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
  const format = `OME-Zarr${version ? ` ${version}` : ""}, Zarr v${node.format}`;
  const { scale, translation } = nth(levels, 0);
  return {
    ...assemble(node, ome, axes, placed, format, multiscale.name),
    scaled: unplaced.some((level) => level.scale),
    datasetTransform: { scale, translation },
  };
}

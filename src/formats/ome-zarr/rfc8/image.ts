/** An inline `multiscale` node, restated as the attributes of an OME-Zarr 0.6 image. */

import * as v from "valibot";
import { ViewerError } from "../../../model/problem.ts";
import { isAbsolute, joinUrl, pathWithin, resolveSource } from "../../../stores/url.ts";
import { invalid, JsonObject, lenient, lenientList, parse } from "../../json.ts";
import { stepsOf } from "../transformations.ts";
import { Link, Node, type Transformation } from "./node.ts";

const V2Level = v.object({ path: Link, downsamplingTransformations: v.nullish(v.array(v.unknown()), []) });

const Labels = lenient(v.object({ labelAttributes: lenientList(JsonObject) }));

/** v1's `labels` attribute as `image-label`. A part that it does not give is left to the image's own metadata. */
export function imageLabelOf({ attributes }: Node): JsonObject | undefined {
  const entries = v.parse(Labels, attributes.labels)?.labelAttributes;
  if (!entries?.length) return entries && {};
  return {
    colors: entries.map(({ labelValue, color }) => ({ "label-value": labelValue, rgba: color })),
    properties: entries.map(({ labelValue, color: _, ...rest }) => ({ ...rest, "label-value": labelValue })),
  };
}

/** The transformation that takes a node's own indices to physical space. */
function ownTransformation({ id, transformations }: Node): Transformation | undefined {
  return transformations.find(({ input }) => !input || input.id === id);
}

function levelsOf(node: Node, url: string): { link: Link; steps: unknown[]; output?: string }[] {
  if (node.data.length > 0) {
    const levels = parse(v.array(V2Level), node.data, url, "data");
    return levels.map((level) => ({ link: level.path, steps: level.downsamplingTransformations.flatMap(stepsOf) }));
  }
  const scales = node.type === "singlescale" ? [node] : parse(v.array(Node), node.nodes, url, "nodes");
  return scales.flatMap((scale) => {
    if (scale.type !== "singlescale" || !scale.link) return [];
    const own = ownTransformation(scale) ?? scale.transformations[0];
    return [{ link: scale.link, steps: own ? stepsOf(own) : [], output: own?.output?.id }];
  });
}

/** Levels are found from one address, so those with absolute paths must lie in the folder of the first. */
function rebase(links: Link[], folder: string): { url: string; paths: string[] } {
  const unavailable = links.find((link) => link.unavailable)?.unavailable;
  if (unavailable) throw new ViewerError("unsupported", `A level cannot be read. ${unavailable}`);
  const absolute = links.map(({ path, relative }) =>
    !relative && isAbsolute(path) ? resolveSource(path, folder) : undefined,
  );
  if (!absolute.some(Boolean)) return { url: folder, paths: links.map(({ path }) => path) };
  const url = absolute[0] ? joinUrl(absolute[0], "..") : folder;
  const paths = absolute.flatMap((level) => (level && pathWithin(url, level)) ?? []);
  if (paths.length === links.length) return { url, paths };
  throw new ViewerError("unsupported", "The levels of this image have absolute paths in different folders.", {
    advice: "Keep them in one folder, or give relative paths.",
  });
}

export function restateImage(node: Node, folder: string): { url: string; attributes: JsonObject } {
  const shared = { omero: node.attributes.omero, "image-label": imageLabelOf(node) };
  // Examples from before the first revision embed an ordinary list.
  if (node.multiscales) return { url: folder, attributes: { ...shared, multiscales: node.multiscales.slice(0, 1) } };
  const levels = levelsOf(node, folder);
  if (levels.length === 0)
    throw invalid(folder, `the ${node.type} "${node.name ?? node.id}" has no levels and no path`);
  const { url, paths } = rebase(
    levels.map(({ link }) => link),
    folder,
  );
  const physical = node.data.length > 0 ? ownTransformation(node) : undefined;
  const output = { name: physical?.output?.id ?? levels[0]?.output ?? node.systems[0]?.id };
  const ids = new Set(node.systems.map(({ id }) => id));
  const multiscale = {
    name: node.name,
    coordinateSystems: node.systems.map(({ id, axes }) => ({ name: id, axes })),
    datasets: levels.map(({ steps }, i) => ({
      path: paths[i],
      coordinateTransformations: [{ type: "sequence", transformations: [...steps, physical ?? []].flat(), output }],
    })),
    coordinateTransformations: node.transformations.flatMap(({ input, output, ...rest }) =>
      input && output && ids.has(input.id) ? { ...rest, input: input.id, output: output.id } : [],
    ),
  };
  return { url, attributes: { ...shared, multiscales: [multiscale] } };
}

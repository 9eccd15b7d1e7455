/** The door to this folder for a `scene`: a group whose images are the paths at the ends of its transformations. */

import * as v from "valibot";
import { IDENTITY } from "../../../model/geometry.ts";
import type { Group, Member, Opened } from "../../../model/scene.ts";
import { lastSegment } from "../../../stores/url.ts";
import { invalid, isJsonObject, parse } from "../../json.ts";
import { probeGroup, readNode } from "../../zarr/node.ts";
import { classify } from "../classify.ts";
import type { Pose } from "../context.ts";
import { addressOf, checkCount, memberPath } from "../members.ts";
import { System } from "../ome-axes.ts";
import { type End, Transformation } from "../transformations.ts";
import { formatName, type Visit } from "../visit.ts";
import { type Anchor, type Script, stage } from "./stage.ts";

const Scene = v.object({
  coordinateSystems: v.nullish(v.array(System), []),
  coordinateTransformations: v.pipe(v.array(v.unknown()), v.nonEmpty("should list at least one transformation")),
});

async function multiscaleAt(visit: Visit, path: string) {
  const { url } = addressOf(visit, path);
  const node = (await probeGroup(visit.read, url, visit.format)) ?? (await readNode(visit.read, url));
  const form = classify(node?.attributes ?? {});
  return form.kind === "image" ? { url, entry: form.multiscales[0] } : undefined;
}

export function parseScene(visit: Visit, value: unknown, prefix: string): Script {
  const { url } = visit;
  const scene = parse(Scene, value, url, prefix);
  checkCount(url, scene.coordinateTransformations.length);
  const names = new Set(scene.coordinateSystems.map(({ name }) => name));
  const edges = scene.coordinateTransformations.map((written, position) => {
    const field = `${prefix}.coordinateTransformations[${position}]`;
    const transformation = parse(Transformation, written, url, field);
    const anchorAt = (side: "input" | "output"): Anchor => {
      const { name, path = "" }: End = transformation[side] ?? {};
      if (memberPath(path)) return { path: memberPath(path), name };
      if (name === undefined) throw invalid(url, `${field}.${side} is missing`);
      // Drafts give an end as a bare string, which is the path of an image unless it names a system.
      const isPath = isJsonObject(written) && typeof written[side] === "string" && !names.has(name);
      return isPath && memberPath(name) ? { path: memberPath(name) } : { name };
    };
    return { transformation, field, input: anchorAt("input"), output: anchorAt("output") };
  });
  return { systems: scene.coordinateSystems, edges, multiscaleAt: (path) => multiscaleAt(visit, path) };
}

/**
 * The image places itself, by the pose in its address, since that may choose its plane. Its `placement` in the group
 * only tells that it has a place of its own, and so covers what lies beneath it rather than adding to that.
 */
export function posed(member: Member, pose: Pose): Member {
  const context = isJsonObject(member.address.context) ? member.address.context : {};
  return { ...member, address: { ...member.address, context: { ...context, pose } }, placement: IDENTITY };
}

export async function readScene(visit: Visit, value: unknown, field: string): Promise<Opened> {
  const { poses, systems } = await stage(visit, parseScene(visit, value, field));
  const node: Group = {
    kind: "collection",
    name: lastSegment(visit.url),
    format: `${formatName(visit)}, scene`,
    members: [...poses].map(([path, pose]) => posed({ path, name: path, address: addressOf(visit, path) }, pose)),
    arrangement: "overlay",
  };
  return { node, systems, warnings: visit.warnings };
}

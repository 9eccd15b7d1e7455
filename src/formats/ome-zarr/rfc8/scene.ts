/** A collection's transformations place its members, in the way of a 0.6 scene. */

import * as v from "valibot";
import { type Affine, scaling } from "../../../model/geometry.ts";
import { warning } from "../../../model/problem.ts";
import type { Address, Group, Member, Opened } from "../../../model/scene.ts";
import { choosePlane, completeAxes } from "../../axes.ts";
import { jsonReader, parse } from "../../json.ts";
import { classify } from "../classify.ts";
import { Context, type Pose } from "../context.ts";
import { locate } from "../locate.ts";
import { System } from "../ome-axes.ts";
import { isMatrix } from "../space/mapping.ts";
import { asDiagonal } from "../space/matrix.ts";
import { posed } from "../space/scene.ts";
import { type Anchor, type Script, stage } from "../space/stage.ts";
import type { Visit } from "../visit.ts";
import { restateImage } from "./image.ts";
import { Node, type Reference } from "./node.ts";

/** The node that each member was made from, by the member's address. */
export type Origins = Map<Address, Node>;

function inlineGroupOf({ node }: Member): Group | undefined {
  return node?.kind === "image" ? undefined : node;
}

function membersBeneath({ members }: Group): Member[] {
  return members.flatMap((member) => {
    const group = inlineGroupOf(member);
    return [member, ...(group ? membersBeneath(group) : [])];
  });
}

/** An inline collection has no path of its own. */
function keyOf({ path, address }: Member): string {
  return path || (address.part ?? "");
}

async function multiscaleOf(visit: Visit, { url, context: given }: Address) {
  const context = v.parse(v.optional(Context), given);
  const found = context && !context.refusal && (await locate({ ...visit, context }, jsonReader(visit.store), url));
  if (!found) return undefined;
  const form = classify(found.attributes);
  if (form.kind === "image") return { url: found.url, entry: form.multiscales[0] };
  const root = form.kind === "rfc8" ? parse(Node, found.attributes.ome, found.url, "ome") : undefined;
  if (!root || root.type === "collection") return undefined;
  const restated = restateImage(root, found.url);
  return { url: restated.url, entry: [restated.attributes.multiscales].flat()[0] };
}

/** A reference names a member by its path, by its id, or by the id of one of its systems. */
function scriptOf(visit: Visit, node: Node, group: Group, origins: Origins): Script {
  const members = membersBeneath(group);
  const anchors = new Map<string | undefined, Anchor>();
  for (const member of members) {
    const { id, name, systems = [] } = origins.get(member.address) ?? {};
    for (const system of systems) anchors.set(system.id, { path: keyOf(member), name: system.id });
    anchors.set(id ?? name, { path: keyOf(member) });
  }
  for (const { id } of node.systems) anchors.delete(id);
  const anchorOf = ({ id, path }: Reference): Anchor =>
    path === undefined ? (anchors.get(id) ?? { name: id }) : { path, name: id || undefined };
  const addresses = new Map(members.map((member) => [keyOf(member), member.address]));
  return {
    systems: node.systems.map(({ id, axes }, i) =>
      parse(System, { name: id, axes }, visit.url, `coordinateSystems[${i}]`),
    ),
    edges: node.transformations.flatMap(({ input, output, ...transformation }, i) => {
      const field = `coordinateTransformations[${i}]`;
      return input && output ? { transformation, field, input: anchorOf(input), output: anchorOf(output) } : [];
    }),
    multiscaleAt: async (path) => {
      const address = addresses.get(path);
      return address && multiscaleOf(visit, address);
    },
  };
}

/** A collection as a whole can be scaled and shifted, but not turned. */
function placementOf({ outcome, to }: Pose): Affine | undefined {
  if (!outcome) return scaling(1, 1);
  const map = isMatrix(outcome) ? asDiagonal(outcome) : undefined;
  if (!map) return undefined;
  const [x, y] = to.axes ? choosePlane(completeAxes(to.axes), []) : [-1, -2];
  const [across = 0, down = 0] = [map.scale.at(x), map.scale.at(y)];
  const offset = [map.translation.at(x) ?? 0, map.translation.at(y) ?? 0] as const;
  return across > 0 && down > 0 ? scaling(across, down, offset) : undefined;
}

/** Returns whether any member was placed. Labels go wherever the image that they annotate goes. */
function place(visit: Visit, group: Group, poses: Map<string, Pose>, origins: Origins): boolean {
  let isPlaced = false;
  group.members = group.members.map((member) => {
    const inner = inlineGroupOf(member);
    if (inner && place(visit, inner, poses, origins)) isPlaced = true;
    const host = poses.get(member.labelFor?.[0] ?? "");
    const pose = poses.get(keyOf(member)) ?? (host && { ...host, from: undefined });
    if (!pose) return member;
    isPlaced = true;
    const origin = origins.get(member.address);
    if (origin && origin.type !== "collection") {
      const placed = posed(member, pose);
      origins.set(placed.address, origin);
      return placed;
    }
    const placement = placementOf(pose);
    const message = `The collection "${member.name}" can only be scaled and shifted, so it is left where it is.`;
    if (!placement) visit.warnings.push(warning("transformation", message));
    return { ...member, placement };
  });
  if (isPlaced && group.kind === "collection") group.arrangement = "overlay";
  return isPlaced;
}

/** Applies the scene of a collection, and those of the collections inside it. Gives the outermost choice of systems. */
export async function placeMembers(
  visit: Visit,
  node: Node,
  group: Group,
  origins: Origins,
): Promise<Opened["systems"]> {
  let offered: Opened["systems"];
  for (const member of group.members) {
    const [inner, origin] = [inlineGroupOf(member), origins.get(member.address)];
    const systems = inner && origin && (await placeMembers(visit, origin, inner, origins));
    offered ??= systems;
  }
  if (node.transformations.length === 0) return offered;
  const { poses, systems } = await stage(visit, scriptOf(visit, node, group, origins));
  place(visit, group, poses, origins);
  return systems ?? offered;
}

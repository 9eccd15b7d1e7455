/** A `collection` node and the nodes inline beneath it, as a tree of groups. */

import * as v from "valibot";
import { LIMITS } from "../../../model/limits.ts";
import { toProblem, ViewerError } from "../../../model/problem.ts";
import type { Address, Group, Member } from "../../../model/scene.ts";
import { isAbsolute, lastSegment, tidyPath } from "../../../stores/url.ts";
import { isJsonObject, lenient, lenientList } from "../../json.ts";
import type { Context } from "../context.ts";
import { addressOf, parseEach, refusedAddress } from "../members.ts";
import type { Visit } from "../visit.ts";
import { imageLabelOf, restateImage } from "./image.ts";
import { type Link, Node, Reference } from "./node.ts";
import { asPlate, type Child } from "./plate.ts";
import type { Origins } from "./scene.ts";

export interface Walk {
  visit: Visit;
  /** Whether a node can be shown. It takes note of those that cannot. */
  admits(node: Node): boolean;
  /** Filled in as members are made. */
  origins: Origins;
}

/** Where a node lies in its document. */
interface Place {
  field: string;
  /** The inline collections above it. */
  names: string[];
}

const Acquisition = lenient(Reference);
const Labels = lenient(v.object({ source: lenientList(Reference) }));

function linkedAddress(visit: Visit, node: Node, link: Link, field: string): Address {
  if (link.unavailable) return refusedAddress(visit, field, "unsupported", link.unavailable);
  if (link.relative && isAbsolute(link.path)) {
    return refusedAddress(visit, field, "bad-url", 'Its path has the format "relative", but is a URL.');
  }
  const hints: Context = { imageLabel: imageLabelOf(node), overrides: node.attributes };
  return addressOf(visit, link.path, link.json ? { ...hints, expect: "json" } : hints);
}

function inlineAddress(visit: Visit, node: Node, field: string): Address {
  try {
    const { url, attributes } = restateImage(node, visit.url);
    return { ...addressOf(visit, "", { inline: attributes }), url, part: field };
  } catch (error) {
    const { code, message } = toProblem(error);
    return refusedAddress(visit, field, code, message);
  }
}

/**
 * Paths in a document start at its folder, however deep their node lies. So an inline collection adds nothing to the
 * ids of its images, and one in a JSON file adds only that file's folder.
 */
function toMember(walk: Walk, node: Node, place: Place): Member {
  const { visit } = walk;
  const { link, id, type } = node;
  const name = node.name || id || link?.path || type;
  if (link && (type !== "singlescale" || link.json)) {
    const path = link.json && type === "collection" ? link.path.replace(/\/?[^/]*$/, "") : link.path;
    return { path, name, address: linkedAddress(visit, node, link, place.field) };
  }
  if (type === "collection") {
    const group = toGroup(walk, node, { ...place, names: [...place.names, name] });
    return { path: "", name, address: { url: visit.url, part: place.field }, node: group };
  }
  // An id is unique in its document, but a name only among its siblings.
  const path = link?.path ?? id ?? tidyPath([...place.names, name].join("/"));
  return { path, name, address: inlineAddress(visit, node, place.field) };
}

function childrenOf(walk: Walk, parent: Node, place: Place): Child[] {
  const list = `${place.field}.nodes`;
  const nodes = parseEach(walk.visit, Node, parent.nodes, list).filter(walk.admits);
  return nodes.flatMap((node, position): Child[] => {
    const field = `${list}[${position}]`;
    const acquisition = v.parse(Acquisition, node.attributes.acquisition)?.id;
    // A well may wrap the images of each acquisition in a collection; they are its fields all the same.
    if (acquisition !== undefined && parent.attributes.well && node.type === "collection" && !node.link) {
      const fields = childrenOf(walk, node, { ...place, field, names: [...place.names, node.name ?? acquisition] });
      return fields.map(({ node, member }) => ({ node, member: { ...member, acquisition } }));
    }
    const member = toMember(walk, node, { ...place, field });
    walk.origins.set(member.address, node);
    return [{ node, member: { ...member, acquisition } }];
  });
}

function linkLabels(children: Child[]): Child[] {
  const paths = new Set(children.map(({ member }) => member.path));
  const pathsById = new Map(children.map(({ node, member }) => [node.id ?? node.name, member.path]));
  return children.map(({ node, member }) => {
    const labels = v.parse(Labels, node.attributes.labels);
    if (!labels) return { node, member };
    const siblings = labels.source.flatMap(({ id, path }) =>
      path !== undefined && paths.has(path) ? path : (pathsById.get(id) ?? []),
    );
    return { node, member: { ...member, role: "labels", labelFor: siblings.length > 0 ? siblings : undefined } };
  });
}

function toGroup(walk: Walk, node: Node, place: Place): Group {
  const { visit } = walk;
  if (place.names.length > LIMITS.collectionDepth) {
    throw new ViewerError("limit", `Collections are nested deeper than the limit of ${LIMITS.collectionDepth}.`);
  }
  const children = linkLabels(childrenOf(walk, node, place));
  const members = children.map(({ member }) => member);
  const group: Group = {
    kind: "collection",
    name: node.name || node.id || lastSegment(visit.url),
    format: "OME-Zarr collection (RFC-8 draft)",
    members,
    arrangement: "grid",
  };
  if (isJsonObject(node.attributes.plate)) return asPlate(group, node, children);
  return node.attributes.well ? { ...group, kind: "well", comparable: true } : group;
}

/** A root that is defined elsewhere has that as its only member. */
export function readCollection(walk: Walk, root: Node): Group {
  const place = { field: "ome", names: [] };
  if (!root.link) return toGroup(walk, root, place);
  const group = toGroup(walk, { ...root, nodes: [], attributes: {} }, place);
  return { ...group, members: [toMember(walk, root, place)], arrangement: "choice" };
}

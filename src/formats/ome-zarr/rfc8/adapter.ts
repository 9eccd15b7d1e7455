/** The one door to this folder. RFC-8 is a draft, so its support is experimental and loaded on first use. */

import { ViewerError, warning } from "../../../model/problem.ts";
import type { Opened } from "../../../model/scene.ts";
import { count } from "../../../model/text.ts";
import { showUrl } from "../../../stores/url.ts";
import { isJsonObject, parse } from "../../json.ts";
import { readMultiscales } from "../multiscales.ts";
import type { Visit } from "../visit.ts";
import { readCollection } from "./collection.ts";
import { requiredExtensions } from "./extensions.ts";
import { restateImage } from "./image.ts";
import { Node } from "./node.ts";
import { type Origins, placeMembers } from "./scene.ts";

const TYPES = ["collection", "multiscale", "singlescale"];

/** Attributes on the node that refers to this document add to, and override, those of its root. */
function rootOf({ ome, context, url, attributes }: Visit): Node {
  const own = isJsonObject(ome.attributes) ? ome.attributes : {};
  const document = isJsonObject(attributes.ome) ? attributes.ome : {};
  return parse(Node, { ...document, attributes: { ...own, ...context?.overrides } }, url, "ome");
}

export async function readRfc8(visit: Visit): Promise<Opened> {
  const { warnings } = visit;
  const requiredFor = requiredExtensions(visit.ome);
  const objectionTo = (node: Node) => {
    const extension = requiredFor(node);
    if (extension) return `the extension ${extension}, which must be understood`;
    return TYPES.includes(node.type) ? undefined : `the type "${node.type}"`;
  };
  const root = rootOf(visit);
  const objection = objectionTo(root);
  if (objection) {
    throw new ViewerError("unsupported", `${showUrl(visit.url)} uses ${objection}, but this viewer does not know it.`, {
      advice: "Open it with the software that wrote it, or give the address of an image inside it.",
    });
  }
  if (root.type === "singlescale" || (root.type === "multiscale" && !root.link)) {
    const { url, attributes } = restateImage(root, visit.url);
    return readMultiscales({ ...visit, url, ome: attributes }, [attributes.multiscales].flat());
  }

  const skipped = new Map<string, number>();
  const admits = (node: Node) => {
    const reason = objectionTo(node);
    if (reason) skipped.set(reason, (skipped.get(reason) ?? 0) + 1);
    return !reason;
  };
  const origins: Origins = new Map();
  const node = readCollection({ visit, admits, origins }, root);
  const systems = await placeMembers(visit, root, node, origins);
  for (const [reason, nodes] of skipped) {
    warnings.push(warning("unknown-node", `Skipped ${count(nodes, "node")}: this viewer does not know ${reason}.`));
  }
  return { node, warnings, systems };
}

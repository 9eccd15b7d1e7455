/** The `labels` group beneath an image. Nothing in the image announces it, so it is probed. */

import * as v from "valibot";
import type { Group, ImageNode } from "../../model/scene.ts";
import { joinUrl, lastSegment } from "../../stores/url.ts";
import { abbreviated } from "../json.ts";
import { probeGroup, type ZarrFormat } from "../zarr/node.ts";
import { classify } from "./classify.ts";
import type { Context } from "./context.ts";
import { addressOf, distinct, MemberPath, parseEach } from "./members.ts";
import { type Errand, formatName, type Visit, visitTo } from "./visit.ts";

const FOLDER = "labels";
const Entry = abbreviated("path", v.object({ path: MemberPath }));

export function labelsBeneath(visit: Visit, hints?: Context): ImageNode["labels"] {
  return { path: FOLDER, address: addressOf(visit, FOLDER, { ...hints, expect: "labels" }) };
}

/** Labels that lie over an image follow that, rather than choose a coordinate system of their own. */
function overImage({ context }: Visit, path: string): Context {
  if (context?.expect !== "labels") return {};
  const pose = context.poses?.find((entry) => entry.path === `${FOLDER}/${path}`)?.pose;
  return { host: context.host ?? { axes: [], plane: [] }, pose };
}

/** Opened by its own address, the group is a collection like any other. */
export function readLabels(visit: Visit, labels: unknown[]): Group {
  return {
    kind: "collection",
    name: lastSegment(visit.url),
    format: formatName(visit),
    members: distinct(parseEach(visit, Entry, labels, FOLDER)).map(({ path }) => ({
      path,
      name: path,
      address: addressOf(visit, path, { expect: "image", imageLabel: {}, ...overImage(visit, path) }),
      role: "labels",
    })),
    arrangement: "grid",
  };
}

/** Costs one request, or none where a catalog lists the image: a plate would otherwise ask in vain for each field. */
export async function probeLabels(errand: Errand, url: string, format: ZarrFormat): Promise<Group> {
  const { catalog, read } = errand;
  const knownAbsent = catalog?.has(joinUrl(url, "..")) && !catalog.has(url);
  const node = (knownAbsent ? undefined : await probeGroup(read, url, format)) ?? { url, format, attributes: {} };
  const form = classify(node.attributes);
  return { ...readLabels(visitTo(errand, node), form.kind === "labels" ? form.labels : []), kind: "labels" };
}

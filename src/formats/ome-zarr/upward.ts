/** Looking up from an address to the image, the well and the plate that it lies in. */

import * as v from "valibot";
import { warning } from "../../model/problem.ts";
import type { Ancestor, Group } from "../../model/scene.ts";
import type { Store } from "../../stores/store.ts";
import { lastSegment, parentUrl, pathWithin } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import { jsonReader, lenientList, type ReadJson } from "../json.ts";
import { probeGroup, readNode, type ZarrFormat, type ZarrNode } from "../zarr/node.ts";
import { classify } from "./classify.ts";
import { MemberPath } from "./members.ts";
import { readPlate } from "./plate.ts";
import { consolidateMeanwhile, type Errand, type Visit, visitTo } from "./visit.ts";
import { wellNameAt } from "./well.ts";

interface PlateAbove {
  visit: Visit;
  plate: unknown;
  /** The path from the plate to the address that was looked up from. */
  path: string;
}

async function groupAt(read: ReadJson, url: string, format?: ZarrFormat): Promise<ZarrNode | undefined> {
  const formats: ZarrFormat[] = format ? [format] : [3, 2];
  const nodes = await Promise.all(formats.map((each) => probeGroup(read, url, each).catch(failedAsAbsent)));
  return nodes.find((node) => node !== undefined);
}

/** Tries `from` and the folder above it, since early plates have a folder for each acquisition above their rows. */
async function findPlate(errand: Errand, url: string, from?: string, format?: ZarrFormat) {
  for (const folder of [from, from && parentUrl(from)]) {
    const node = folder === undefined ? undefined : await groupAt(errand.read, folder, format);
    const form = node && classify(node.attributes);
    if (form?.kind !== "plate" || !node) continue;
    return {
      visit: visitTo(errand, node),
      plate: form.plate,
      path: pathWithin(node.url, url) ?? "",
    } satisfies PlateAbove;
  }
  return undefined;
}

function wellsUnder({ members }: Group, path: string): Group["members"] {
  const prefix = `${path}/`;
  return members.flatMap((well) =>
    well.path.startsWith(prefix) ? { ...well, path: well.path.slice(prefix.length) } : [],
  );
}

/** For an address that has no metadata: the row of a plate, or the whole plate if it lies just under one. */
export async function readPlateAbove(errand: Errand, url: string, format?: ZarrFormat): Promise<Group | undefined> {
  const above = await findPlate(errand, url, parentUrl(url), format);
  if (!above) return undefined;
  const { visit, path } = above;
  const plate = readPlate(consolidateMeanwhile(visit), above.plate);
  const members = wellsUnder(plate, path);
  if (members.length > 0) return { ...plate, name: `Row ${lastSegment(url)}`, members };
  if (path.includes("/")) return undefined;
  // Archives append "/0" to every link, as if all were series.
  if (path !== "0")
    errand.warnings.push(warning("no-such-row", `The plate has no row "${path}", so all of it is shown.`));
  return plate;
}

const Levels = lenientList(v.object({ datasets: lenientList(v.object({ path: MemberPath })) }));

/** The image that lists this array as a level, or a level in this group, as `0` or as `scale0/image`. */
export async function imageAbove({ read }: Errand, { url, format }: ZarrNode): Promise<ZarrNode | undefined> {
  const parent = parentUrl(url);
  const folders = [parent, parent && parentUrl(parent)].flatMap((folder) => folder ?? []);
  const groups = await Promise.all(folders.map((folder) => groupAt(read, folder, format)));
  return groups.find((group) => {
    const form = group && classify(group.attributes);
    if (!group || form?.kind !== "image") return false;
    const own = `${pathWithin(group.url, url)}/`;
    return v
      .parse(Levels, form.multiscales)
      .some(({ datasets }) => datasets.some(({ path }) => `${path}/`.startsWith(own)));
  });
}

async function findAncestors(errand: Errand, url: string): Promise<Ancestor[]> {
  const node = await readNode(errand.read, url).catch(failedAsAbsent);
  const image = node?.array && (await imageAbove(errand, node));
  if (image) return findAncestors(errand, image.url);
  const { kind } = classify(node?.attributes ?? {});
  const parent = parentUrl(url);
  if (node?.array || !parent || (kind !== "image" && kind !== "well" && kind !== "plain")) return [];
  const wells: Ancestor[] = [];
  if (kind === "image") {
    const well = await groupAt(errand.read, parent, node?.format);
    if (!well || classify(well.attributes).kind !== "well") return [];
    wells.push({ url: parent, name: wellNameAt(parent), kind: "well" });
  }
  const inner = kind === "image" ? parent : url;
  const row = kind === "plain" ? url : parentUrl(inner);
  const above = await findPlate(errand, inner, row && parentUrl(row), node?.format);
  if (!above) return wells;
  const plate = readPlate(above.visit, above.plate);
  const listed = plate.members.find(({ path }) => path === above.path);
  if (!listed && wellsUnder(plate, above.path).length === 0) return wells;
  const named = wells.map((well) => ({ ...well, name: listed?.name ?? well.name }));
  return [{ url: above.visit.url, name: plate.name, kind: "plate" }, ...named];
}

/** Beyond what opening it has read already, a lone image costs one request. */
export function ancestors(store: Store, url: string): Promise<Ancestor[]> {
  return findAncestors({ store, read: jsonReader(store), warnings: [] }, url).catch(() => []);
}

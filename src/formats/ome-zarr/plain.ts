/** A group that says nothing of itself, but has images beneath it. */

import type { Group, Member } from "../../model/scene.ts";
import { lastSegment } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import type { JsonObject } from "../json.ts";
import { classify, omeAttributes } from "./classify.ts";
import { addressOf, naturalOrder } from "./members.ts";
import { hasSeries, readSeries } from "./series.ts";
import type { Visit } from "./visit.ts";

function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** The outermost images, plates, wells, series and scenes that a catalog lists. What lies in one of them belongs to it. */
function listedMembers(visit: Visit, listing: Map<string, JsonObject>): Member[] {
  const kinds = new Map([...listing].map(([path, attributes]) => [path, classify(attributes).kind]));
  const isMember = (path: string) => ["image", "plate", "well", "series", "scene"].includes(kinds.get(path) ?? "");
  const members = [...listing].flatMap(([path, attributes]): Member[] => {
    const folders = foldersAbove(path);
    if (!isMember(path) || folders.some(isMember)) return [];
    const inLabels = folders.some((folder) => folder === "labels" || kinds.get(folder) === "labels");
    const isLabels = kinds.get(path) === "image" && (inLabels || Boolean(omeAttributes(attributes)["image-label"]));
    const name = path.replace(/^(images|labels)\//, "");
    const address = addressOf(visit, path, isLabels ? { imageLabel: {} } : {});
    return [{ path, name, address, role: isLabels ? "labels" : undefined }];
  });
  return members.sort(
    (a, b) => Number(a.role === "labels") - Number(b.role === "labels") || naturalOrder(a.path, b.path),
  );
}

/** As xarray writes them, and as kerchunk presents an HDF5 file. The tables of SpatialData are not pictures. */
function bareArrays(visit: Visit): Member[] {
  const paths = visit.ome.spatialdata_attrs ? [] : (visit.catalog?.planarArraysUnder(visit.url) ?? []);
  return paths.sort(naturalOrder).map((path) => ({ path, name: path, address: addressOf(visit, path) }));
}

/** SpatialData is found through its catalog, and early bioformats2raw, which has no marker, by its series 0. */
export async function readPlainGroup(visit: Visit): Promise<Group | undefined> {
  const images = visit.catalog ? listedMembers(visit, visit.catalog.attributesUnder(visit.url)) : [];
  const numbered = images.every(({ path }, position) => path === String(position));
  if (numbered && (await hasSeries(visit, 0).catch(failedAsAbsent))) return readSeries(visit, visit);
  const members = images.length > 0 ? images : bareArrays(visit);
  if (members.length === 0) return undefined;
  const format = `${visit.ome.spatialdata_attrs ? "SpatialData" : "Group"}, Zarr v${visit.format}`;
  return { kind: "collection", name: lastSegment(visit.url), format, members, arrangement: "grid" };
}

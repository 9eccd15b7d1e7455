/** Finds the node at an address, in as few requests as its context allows. */

import { joinUrl, showUrl } from "../../stores/url.ts";
import { failedAsAbsent, refusedAsAbsent } from "../absence.ts";
import { isJsonObject, JsonObject, parse, type ReadJson } from "../json.ts";
import { probeGroup, readNode, type ZarrNode } from "../zarr/node.ts";
import { classify } from "./classify.ts";
import { coarsestLevel } from "./level-arrays.ts";
import type { Errand } from "./visit.ts";

/** A JSON file stands for a group in the folder that holds it. It may be a copy of a `zarr.json`. */
async function readStandalone(read: ReadJson, url: string): Promise<ZarrNode | undefined> {
  const value = await read(url).catch(refusedAsAbsent);
  if (value === undefined) return undefined;
  const document = parse(JsonObject, value, url);
  const attributes = !document.ome && isJsonObject(document.attributes) ? document.attributes : document;
  return { url: joinUrl(url, ".."), format: 3, attributes };
}

/** The level that tells whether an image is like another is asked for along with its attributes, not after them. */
function prefetchCoarsest({ read, like, context }: Errand, url: string): void {
  if (!like || context?.expect !== "image") return;
  const file = joinUrl(url, `${coarsestLevel(like).path}/${context.format === 3 ? "zarr.json" : ".zarray"}`);
  read(file).catch(() => {});
}

async function readExpected(errand: Errand, url: string): Promise<ZarrNode | undefined> {
  const { read, catalog, context } = errand;
  if (catalog?.has(url)) return readNode(read, url).catch(failedAsAbsent);
  if (!context?.format) return undefined;
  const probe = probeGroup(read, url, context.format);
  prefetchCoarsest(errand, url);
  return probe;
}

/** `direct` reads past the catalog, which may be stale. */
export async function locate(errand: Errand, direct: ReadJson, url: string): Promise<ZarrNode | undefined> {
  const { context } = errand;
  if (context?.inline) return { url, format: context.format ?? 3, attributes: context.inline };
  const isFile = context?.expect === "json" || /\.json$/i.test(showUrl(url));
  const standalone = isFile ? await readStandalone(direct, url) : undefined;
  if (standalone) return standalone;
  const expected = await readExpected(errand, url);
  if (expected && (expected.array || classify(expected.attributes).kind !== "plain")) return expected;
  return (await readNode(direct, url)) ?? expected;
}

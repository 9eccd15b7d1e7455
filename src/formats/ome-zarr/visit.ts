/** One call of `open`: the node that it found, and the means to read on from there. */

import * as v from "valibot";
import type { Image } from "../../model/image.ts";
import type { Problem } from "../../model/problem.ts";
import type { Reading } from "../../model/scene.ts";
import type { Store } from "../../stores/store.ts";
import { type JsonObject, lenient, type ReadJson, Text } from "../json.ts";
import { type Catalog, findCatalog, seekCatalog } from "../zarr/catalog.ts";
import type { ZarrNode } from "../zarr/node.ts";
import { omeAttributes } from "./classify.ts";
import type { Context } from "./context.ts";

/** What is known before the node is found. */
export interface Errand extends Reading {
  store: Store;
  /** Asks the catalog, if there is one, before the store. */
  read: ReadJson;
  catalog?: Catalog;
  /** Where members will find a catalog that may not have arrived yet. */
  catalogRoot?: string;
  /** Absent for a source. */
  context?: Context;
  like?: Image;
  warnings: Problem[];
}

export interface Visit extends Errand, ZarrNode {
  /** The attributes, with those under `ome` brought to the top. */
  ome: JsonObject;
}

export function visitTo(errand: Errand, node: ZarrNode): Visit {
  return { ...errand, ...node, ome: omeAttributes(node.attributes) };
}

export function withCatalog<T extends Errand>(errand: T, catalog: Catalog | undefined): T {
  return catalog ? { ...errand, catalog, catalogRoot: catalog.root, read: catalog.before(errand.read) } : errand;
}

/** For a group of images: looks for consolidated metadata, unless that of a group above already covers it. */
export async function consolidate(visit: Visit): Promise<Visit> {
  return visit.catalog?.has(visit.url) ? visit : withCatalog(visit, await findCatalog(visit.read, visit));
}

/** For a plate, whose own document says enough: its catalog is fetched while its first well is. */
export function consolidateMeanwhile(visit: Visit): Visit {
  if (visit.catalog?.has(visit.url)) return visit;
  seekCatalog(visit.read, visit);
  return { ...visit, catalogRoot: visit.url };
}

/** Up to 0.4 the version lies inside the plate, well or image, and is given as `own`. */
export function formatName({ ome, format }: Visit, own?: string): string {
  const version = own ?? v.parse(lenient(Text), ome.version);
  return `OME-Zarr${version ? ` ${version}` : ""}, Zarr v${format}`;
}

/** Consolidated metadata: one document that repeats those of a whole hierarchy. */

import * as v from "valibot";
import { LIMITS } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { joinUrl, pathWithin, tidyPath } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import { isJsonObject, JsonObject, type ReadJson } from "../json.ts";
import { V3Node, type ZarrNode } from "./node.ts";

const V2_FILES = [".zmetadata", "zmetadata"];
const V2Consolidated = v.object({ metadata: JsonObject });
const PlanarArray = v.object({ shape: v.pipe(v.array(v.number()), v.minLength(2)) });

function splitKey(key: string): [folder: string, file: string] {
  const slash = key.lastIndexOf("/");
  return [key.slice(0, Math.max(slash, 0)), key.slice(slash + 1)];
}

export class Catalog {
  readonly root: string;
  /** By path from the root, then by file name. */
  readonly #folders = new Map<string, Map<string, unknown>>();

  constructor(root: string, documents: Iterable<[key: string, document: unknown]>) {
    this.root = root;
    for (const [key, document] of documents) {
      const [folder, file] = splitKey(tidyPath(key));
      this.#folders.set(folder, (this.#folders.get(folder) ?? new Map()).set(file, document));
    }
  }

  get size(): number {
    return this.#folders.size;
  }

  /** Whether it lists the group or array at this address. */
  has(url: string): boolean {
    const path = pathWithin(this.root, url);
    return path !== undefined && this.#folders.has(path);
  }

  /** Answers for the folders that it lists. It may be stale, so anything else is left to `read`. */
  before(read: ReadJson): ReadJson {
    return async (url) => {
      const key = pathWithin(this.root, url);
      if (key === undefined) return read(url);
      const [folder, file] = splitKey(key);
      const documents = this.#folders.get(folder);
      return documents ? documents.get(file) : read(url);
    };
  }

  /** The attributes of all that lies beneath a folder, by path from it. */
  attributesUnder(url: string): Map<string, JsonObject> {
    const found = new Map<string, JsonObject>();
    for (const [path, documents] of this.#under(url)) {
      const v3 = documents.get("zarr.json");
      const attributes = isJsonObject(v3) ? v3.attributes : documents.get(".zattrs");
      if (isJsonObject(attributes)) found.set(path, attributes);
    }
    return found;
  }

  /** The paths from a folder to the arrays beneath it that have two dimensions or more. */
  planarArraysUnder(url: string): string[] {
    return [...this.#under(url)].flatMap(([path, documents]) =>
      v.is(PlanarArray, documents.get("zarr.json") ?? documents.get(".zarray")) ? [path] : [],
    );
  }

  *#under(url: string): Iterable<[path: string, documents: Map<string, unknown>]> {
    const base = pathWithin(this.root, url);
    const prefix = base ? `${base}/` : "";
    for (const [path, documents] of this.#folders) {
      if (base !== undefined && path !== base && path.startsWith(prefix)) yield [path.slice(prefix.length), documents];
    }
  }
}

/** Most writers list every path at the top; some nest each group's children in its own entry. */
function* v3Documents(metadata: JsonObject, folder = ""): Iterable<[string, unknown]> {
  for (const [path, document] of Object.entries(metadata)) {
    const node = v.safeParse(V3Node, document);
    if (!node.success) continue;
    yield [`${folder}/${path}/zarr.json`, document];
    yield* v3Documents(node.output.consolidated_metadata?.metadata ?? {}, `${folder}/${path}`);
  }
}

/** What a v3 group holds in its own document, which costs no request. */
export function inlineCatalog({ url, consolidated }: Pick<ZarrNode, "url" | "consolidated">): Catalog | undefined {
  return consolidated && new Catalog(url, v3Documents(consolidated));
}

async function probeV2Catalog(read: ReadJson, url: string): Promise<Catalog | undefined> {
  const documents = await Promise.all(V2_FILES.map((file) => read(joinUrl(url, file)).catch(failedAsAbsent)));
  const found = documents.find((document) => v.is(V2Consolidated, document));
  return found && new Catalog(url, Object.entries(found.metadata));
}

/** Catalogs outlive the call that finds them, so that each is parsed once for all members of its group. */
const kept = new Lru<Catalog>(LIMITS.metadataBytes);
const BYTES_PER_FOLDER = 1024;

/** Looks for the catalog of a group, and keeps it in place of any that the same address had before. */
export async function findCatalog(read: ReadJson, node: Omit<ZarrNode, "attributes">): Promise<Catalog | undefined> {
  const catalog = node.format === 3 ? inlineCatalog(node) : await probeV2Catalog(read, node.url);
  if (catalog) kept.set(catalog.root, catalog, catalog.size * BYTES_PER_FOLDER);
  return catalog;
}

const sought = new Map<string, Promise<unknown>>();

/** Starts to look for the catalog of a group, which its members then find under the group's address. */
export function seekCatalog(read: ReadJson, node: Omit<ZarrNode, "attributes">): void {
  kept.delete(node.url);
  const search = findCatalog(read, node)
    .catch(() => {})
    .finally(() => sought.get(node.url) === search && sought.delete(node.url));
  sought.set(node.url, search);
}

/** Settles when the search for a catalog ends, if one is under way. */
export function catalogSearch(root: string | undefined): Promise<unknown> | undefined {
  return root === undefined ? undefined : sought.get(root);
}

/** One that has had to make room for others is gone, and its members are then read from the store. */
export function keptCatalog(root: string | undefined): Catalog | undefined {
  return root === undefined ? undefined : kept.get(root);
}

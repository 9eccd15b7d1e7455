/** Groups and arrays of a Zarr hierarchy, whichever version it has. */

import * as v from "valibot";
import { ViewerError } from "../../model/problem.ts";
import { deniedAsAbsent, type Store } from "../../stores/store.ts";
import { joinUrl, showUrl } from "../../stores/url.ts";
import { JsonObject, lenient, parse, readJson } from "../json.ts";
import { parseV2Array, parseV3Array, type ZarrArray } from "./array.ts";

export type ZarrFormat = 2 | 3;

export interface ZarrNode {
  url: string;
  format: ZarrFormat;
  attributes: JsonObject;
  /** Absent for a group. */
  array?: ZarrArray;
}

const V3Node = v.object({ node_type: v.optional(v.string()), attributes: v.nullish(JsonObject, {}) });
const XarrayAttributes = v.object({ _ARRAY_DIMENSIONS: lenient(v.array(v.string())) });

async function readV3Node(store: Store, url: string): Promise<ZarrNode | undefined> {
  const file = joinUrl(url, "zarr.json");
  const document = await readJson(store, file);
  if (document === undefined) return undefined;
  const { node_type, attributes } = parse(V3Node, document, file);
  return { url, format: 3, attributes, array: node_type === "array" ? parseV3Array(document, file) : undefined };
}

async function readV2Attributes(store: Store, url: string): Promise<JsonObject | undefined> {
  const file = joinUrl(url, ".zattrs");
  return parse(v.optional(JsonObject), await readJson(store, file), file);
}

async function readV2Array(store: Store, url: string): Promise<ZarrArray | undefined> {
  const file = joinUrl(url, ".zarray");
  const document = await readJson(store, file);
  return document === undefined ? undefined : parseV2Array(document, file);
}

function dimensionNamesIn(attributes: JsonObject | undefined): string[] | undefined {
  return v.parse(XarrayAttributes, attributes ?? {})._ARRAY_DIMENSIONS;
}

/** Of several failures, a fault in a document that was read says most, and a refusal least. */
function mostTelling(errors: unknown[]): unknown {
  const rank = (error: unknown) =>
    error instanceof ViewerError ? ["cors", "network", "access-denied"].indexOf(error.code) : -1;
  return errors.toSorted((a, b) => rank(a) - rank(b))[0];
}

/** Asks for both versions at once. A probe that fails does not matter when another finds the node. */
export async function readNode(store: Store, url: string): Promise<ZarrNode | undefined> {
  const errors: unknown[] = [];
  const noted = <T>(probe: Promise<T>) => probe.catch((error: unknown) => void errors.push(error));
  const v3 = noted(readV3Node(store, url));
  const v2 = Promise.all([noted(readV2Attributes(store, url)), noted(readV2Array(store, url))]);
  const node = await v3;
  if (node) return node;
  const [attributes, array] = await v2;
  const error = mostTelling(errors);
  if (error instanceof ViewerError && ["invalid-metadata", "unsupported", "limit"].includes(error.code)) throw error;
  if (attributes || array) {
    const named = array && { ...array, dimensionNames: dimensionNamesIn(attributes) };
    return { url, format: 2, attributes: attributes ?? {}, array: named };
  }
  if (error) throw error;
  return (await readJson(store, joinUrl(url, ".zgroup"))) ? { url, format: 2, attributes: {} } : undefined;
}

/** An array that metadata has promised. Its dimension names cost v2 a further request, so they are read on demand. */
export async function readArray(store: Store, url: string, format: ZarrFormat, named = false): Promise<ZarrArray> {
  const [array, attributes] = await Promise.all([
    format === 3 ? readV3Node(store, url).then((node) => node?.array) : readV2Array(store, url),
    format === 2 && named ? readV2Attributes(store, url).catch(() => undefined) : undefined,
  ]).catch((error: unknown) => [deniedAsAbsent(error), undefined]);
  if (array) return { ...array, dimensionNames: array.dimensionNames ?? dimensionNamesIn(attributes) };
  throw new ViewerError("not-found", `The array ${showUrl(url)} is listed in the metadata, but is not there.`, {
    advice: `Check that the whole folder was copied, with its ${format === 3 ? "zarr.json" : "hidden .zarray"} files.`,
  });
}

/** Groups and arrays of a Zarr hierarchy, whichever version it has. */

import * as v from "valibot";
import { ViewerError } from "../../model/problem.ts";
import { joinUrl, showUrl } from "../../stores/url.ts";
import { failedAsAbsent, isRefusal, refusedAsAbsent } from "../absence.ts";
import { JsonObject, lenient, parse, type ReadJson } from "../json.ts";
import { parseV2Array, parseV3Array, type ZarrArray } from "./array.ts";
import { forgetArray } from "./fetch-chunk.ts";

export type ZarrFormat = 2 | 3;

export interface ZarrNode {
  url: string;
  format: ZarrFormat;
  attributes: JsonObject;
  /** Absent for a group. */
  array?: ZarrArray;
  /** The documents of all that lies beneath a v3 group, by path, if its own document holds them. */
  consolidated?: JsonObject;
}

export const V3Node = v.object({
  node_type: v.optional(v.string()),
  attributes: v.nullish(JsonObject, {}),
  consolidated_metadata: lenient(v.object({ metadata: JsonObject })),
});
const XarrayAttributes = v.object({ _ARRAY_DIMENSIONS: lenient(v.array(v.string())) });

async function readV3Node(read: ReadJson, url: string): Promise<ZarrNode | undefined> {
  const file = joinUrl(url, "zarr.json");
  const document = await read(file);
  if (document === undefined) return undefined;
  const { node_type, attributes, consolidated_metadata } = parse(V3Node, document, file);
  const array = node_type === "array" ? parseV3Array(document, file) : undefined;
  return { url, format: 3, attributes, array, consolidated: consolidated_metadata?.metadata };
}

async function readV2Attributes(read: ReadJson, url: string): Promise<JsonObject | undefined> {
  const file = joinUrl(url, ".zattrs");
  return parse(v.optional(JsonObject), await read(file), file);
}

async function readV2Array(read: ReadJson, url: string): Promise<ZarrArray | undefined> {
  const file = joinUrl(url, ".zarray");
  const document = await read(file);
  forgetArray(url);
  return document === undefined ? undefined : parseV2Array(document, file);
}

function withDimensionNames(array: ZarrArray, attributes: JsonObject = {}): ZarrArray {
  return { ...array, dimensionNames: array.dimensionNames ?? v.parse(XarrayAttributes, attributes)._ARRAY_DIMENSIONS };
}

/** Whether a document was read, and is itself at fault. */
export function isFaultInDocument(error: unknown): boolean {
  return error instanceof ViewerError && ["invalid-metadata", "unsupported", "limit"].includes(error.code);
}

/** Asks for both versions at once. A probe that fails does not matter when another finds the node. */
export async function readNode(read: ReadJson, url: string): Promise<ZarrNode | undefined> {
  const errors: unknown[] = [];
  const noted = <T>(probe: Promise<T>) => probe.catch((error: unknown) => void errors.push(error));
  const v3 = noted(readV3Node(read, url));
  const v2 = Promise.all([noted(readV2Attributes(read, url)), noted(readV2Array(read, url))]);
  const node = await v3;
  if (node) return node;
  const [attributes, array] = await v2;
  const fault = errors.find(isFaultInDocument);
  if (fault) throw fault;
  if (attributes || array) {
    return { url, format: 2, attributes: attributes ?? {}, array: array && withDimensionNames(array, attributes) };
  }
  const failure = errors.find((error) => !isRefusal(error));
  if (failure) throw failure;
  if (await noted(read(joinUrl(url, ".zgroup")))) return { url, format: 2, attributes: {} };
  if (errors.length > 0) throw errors[0];
  return undefined;
}

/** A group that may not exist, in one request. In v2 that does not find a group without attributes, nor tell an array. */
export async function probeGroup(read: ReadJson, url: string, format: ZarrFormat): Promise<ZarrNode | undefined> {
  if (format === 3) return readV3Node(read, url).catch(refusedAsAbsent);
  const attributes = await readV2Attributes(read, url).catch(refusedAsAbsent);
  return attributes && { url, format, attributes };
}

async function probeArray(read: ReadJson, url: string, format: ZarrFormat): Promise<ZarrArray | undefined> {
  const probe = format === 3 ? readV3Node(read, url).then((node) => node?.array) : readV2Array(read, url);
  return probe.catch(refusedAsAbsent);
}

/** An array that metadata has promised. Its dimension names cost v2 a further request, so they are read on demand. */
export async function readArray(read: ReadJson, url: string, format: ZarrFormat, named = false): Promise<ZarrArray> {
  const [expected, attributes] = await Promise.all([
    probeArray(read, url, format),
    format === 2 && named ? readV2Attributes(read, url).catch(failedAsAbsent) : undefined,
  ]);
  const array = expected ?? (await probeArray(read, url, format === 3 ? 2 : 3));
  if (array) return withDimensionNames(array, attributes);
  throw new ViewerError("not-found", `The array ${showUrl(url)} is listed in the metadata, but is not there.`, {
    advice: `Check that the whole folder was copied, with its ${format === 3 ? "zarr.json" : "hidden .zarray"} files.`,
  });
}

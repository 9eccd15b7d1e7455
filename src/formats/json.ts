import * as v from "valibot";
import { LIMITS, MIB } from "../model/limits.ts";
import { messageOf, ViewerError } from "../model/problem.ts";
import { decodeText } from "../model/text.ts";
import { quoteUnsafeNumbers } from "../stores/json-text.ts";
import type { Store } from "../stores/store.ts";
import { showUrl } from "../stores/url.ts";

const REWRITE = "Correct that file, or write the data again with a current OME-Zarr writer.";

export function invalid(url: string, fault: string): ViewerError {
  return new ViewerError("invalid-metadata", `The metadata of ${showUrl(url)} is broken: ${fault}.`, {
    advice: REWRITE,
  });
}

/** Reads a metadata document as text. */
export async function readText(store: Store, url: string): Promise<string | undefined> {
  const bytes = await store.read(url, { shared: true });
  if (bytes && bytes.length > LIMITS.metadataBytes) {
    throw new ViewerError("limit", `${showUrl(url)} is larger than the limit of ${LIMITS.metadataBytes / MIB} MiB.`);
  }
  return bytes && decodeText(bytes);
}

/** A web page in its place, which some servers send for any unknown path, counts as absent. */
async function readJson(store: Store, url: string): Promise<unknown> {
  const text = await readText(store, url);
  if (text === undefined || /^\s*</.test(text)) return undefined;
  const safe = quoteUnsafeNumbers(text, url);
  try {
    return JSON.parse(safe);
  } catch (error) {
    throw invalid(url, `it is not valid JSON (${messageOf(error)})`);
  }
}

/** Gives the JSON document at an address, or `undefined` if there is none. */
export type ReadJson = (url: string) => Promise<unknown>;

/** Reads each document once, so that one may be asked for ahead of need. */
export function jsonReader(store: Store): ReadJson {
  const documents = new Map<string, Promise<unknown>>();
  return (url) => {
    const document = documents.get(url) ?? readJson(store, url);
    documents.set(url, document);
    return document;
  };
}

/** Says what is wrong with which field, whose path starts from `path`. */
export function describeFault(issue: v.BaseIssue<unknown>, path: string): string {
  const steps = (issue.path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const field = `${path}${steps.join("")}`.replace(/^\./, "") || "the document";
  if (issue.input === undefined) return `${field} is missing`;
  const wanted = /^Invalid \w+: /.test(issue.message) ? `should be ${issue.expected ?? issue.type}` : issue.message;
  return `${field} ${wanted}, but is ${String(JSON.stringify(issue.input)).slice(0, 80)}`;
}

/** Checks a value against a schema. The error names the field at fault. */
export function parse<S extends v.GenericSchema>(schema: S, value: unknown, url: string, path = ""): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw invalid(url, describeFault(result.issues[0], path));
}

/** An optional field that reads as absent when it is malformed. */
export function lenient<S extends v.GenericSchema>(schema: S) {
  return v.fallback(v.optional(schema), undefined);
}

/** An optional list, without those of its items that are malformed. */
export function lenientList<S extends v.GenericSchema>(schema: S) {
  const wellFormed = (item: unknown): v.InferOutput<S>[] => {
    const result = v.safeParse(schema, item);
    return result.success ? [result.output] : [];
  };
  return v.pipe(
    v.optional(v.unknown(), []),
    v.transform((items) => (Array.isArray(items) ? items.flatMap(wellFormed) : [])),
  );
}

/** An object that may be given as one of its fields alone, such as `"x"` for `{ "name": "x" }`. */
export function abbreviated<S extends v.GenericSchema>(key: string, schema: S) {
  return v.pipe(
    v.unknown(),
    v.transform((value): unknown =>
      typeof value === "string" || typeof value === "number" ? { [key]: value } : value,
    ),
    schema,
  );
}

/** Unlike `String`, this does not throw on an object that has a key named "toString". */
export function textOf(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Unlike `v.record`, this refuses a list, copies nothing, and keeps keys such as "constructor". */
export const JsonObject = v.custom<JsonObject>(isJsonObject, "should be an object");

/** Free-form properties, each as text to show. */
export const Properties = v.pipe(
  JsonObject,
  v.transform((properties) =>
    Object.fromEntries(
      Object.entries(properties).flatMap(([key, value]): [string, string][] =>
        value === null ? [] : [[key, typeof value === "string" ? value : JSON.stringify(value)]],
      ),
    ),
  ),
);

/** A name or path, which some writers give as a number. */
export const Text = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

/** A finite number, which some writers quote. */
export const Finite = v.pipe(
  v.union([v.number(), v.pipe(v.string(), v.nonEmpty())]),
  v.transform(Number),
  v.finite("should be a finite number"),
);

/** A position in a list or a grid, from 0. */
export const Position = v.pipe(Finite, v.safeInteger(), v.minValue(0));

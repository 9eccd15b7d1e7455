import * as v from "valibot";
import { LIMITS } from "../model/limits.ts";
import { messageOf, ViewerError } from "../model/problem.ts";
import { decodeText } from "../model/text.ts";
import type { Store } from "../stores/store.ts";
import { showUrl } from "../stores/url.ts";

const REWRITE = "Correct that file, or write the data again with a current OME-Zarr writer.";

export function invalid(url: string, fault: string): ViewerError {
  return new ViewerError("invalid-metadata", `The metadata of ${showUrl(url)} is broken: ${fault}.`, {
    advice: REWRITE,
  });
}

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|-?Infinity|NaN|-?\d[\d.eE+-]*/g;

/**
 * Quotes what `JSON.parse` would refuse or round: Python's bare `NaN` and `Infinity`, and integers past 2^53.
 * The same pass enforces the limit on nesting.
 */
function quoteUnsafeNumbers(text: string, url: string): string {
  let depth = 0;
  return text.replace(TOKENS, (token) => {
    if (token === "]" || token === "}") depth--;
    else if (token === "[" || token === "{") depth++;
    else if (/^-?[IN]/.test(token) || (/^-?\d{16,20}$/.test(token) && !Number.isSafeInteger(Number(token)))) {
      return `"${token}"`;
    }
    if (depth > LIMITS.metadataDepth) {
      throw new ViewerError("limit", `${showUrl(url)} is nested deeper than the limit of ${LIMITS.metadataDepth}.`);
    }
    return token;
  });
}

/** Reads a JSON document. A web page in its place, which some servers send for any unknown path, counts as absent. */
export async function readJson(store: Store, url: string): Promise<unknown> {
  const bytes = await store.read(url, { shared: true });
  if (bytes === undefined) return undefined;
  const text = decodeText(bytes);
  if (/^\s*</.test(text)) return undefined;
  const safe = quoteUnsafeNumbers(text, url);
  try {
    return JSON.parse(safe);
  } catch (error) {
    throw invalid(url, `it is not valid JSON (${messageOf(error)})`);
  }
}

/** Checks a value against a schema. The error names the field at fault, starting from `path`. */
export function parse<S extends v.GenericSchema>(schema: S, value: unknown, url: string, path = ""): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const steps = (issue.path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const field = `${path}${steps.join("")}`.replace(/^\./, "") || "the document";
  if (issue.input === undefined) throw invalid(url, `${field} is missing`);
  const wanted = issue.kind === "schema" ? `should be ${issue.expected}` : issue.message;
  throw invalid(url, `${field} ${wanted}, but is ${String(JSON.stringify(issue.input)).slice(0, 80)}`);
}

/** An optional field that reads as absent when it is malformed. */
export function lenient<S extends v.GenericSchema>(schema: S) {
  return v.fallback(v.optional(schema), undefined);
}

export const JsonObject = v.record(v.string(), v.unknown());
export type JsonObject = v.InferOutput<typeof JsonObject>;

/** A name or path, which some writers give as a number. */
export const Text = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

/** A finite number, which some writers quote. */
export const Finite = v.pipe(
  v.union([v.number(), v.pipe(v.string(), v.nonEmpty())]),
  v.transform(Number),
  v.finite("should be a finite number"),
);

/** The specification's own documents, which are metadata without pixels. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { JsonObject } from "../../../src/formats/json.ts";

export interface Case {
  name: string;
  /** `loose` breaks only what the strict schemas recommend, and is valid by the specification itself. */
  verdict: "valid" | "loose" | "invalid";
  attributes: JsonObject;
}

const Suite = v.object({
  tests: v.array(v.object({ formerly: v.optional(v.string()), valid: v.boolean(), data: JsonObject })),
});

/** Paths with "/" between their segments, in order. */
export function filesUnder(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return paths.map((path) => path.replaceAll("\\", "/")).sort();
}

function casesIn(path: string, text: string): Case[] {
  // Some examples have comments.
  const document = v.parse(JsonObject, JSON.parse(text.replace(/("(?:[^"\\]|\\.)*")|\/\/.*/g, "$1")));
  const verdictOf = (isValid: boolean) => (isValid ? "valid" : /\/strict/.test(path) ? "loose" : "invalid");
  if (v.is(Suite, document)) {
    return document.tests.map(({ formerly, valid, data }, i) => ({
      name: `${path}/${formerly ?? i}`,
      verdict: verdictOf(valid),
      attributes: data,
    }));
  }
  const attributes = v.is(JsonObject, document.attributes) ? document.attributes : document;
  return [{ name: path, verdict: verdictOf(!/\/invalid\/|Invalid/.test(path)), attributes }];
}

export function readCases(spec: string): Case[] {
  return filesUnder(spec)
    .filter((path) => /^(0\.[^/]+\/(examples|tests)|rfc8[^/]*)\/.*\.json$/.test(path))
    .flatMap((path) => casesIn(path, readFileSync(join(spec, path), "utf8")));
}

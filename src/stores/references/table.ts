/** What a reference file says of each key. See https://fsspec.github.io/kerchunk/spec.html. */

import * as v from "valibot";
import { product } from "../../model/numbers.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import type { Span } from "../store.ts";
import { showUrl, tidyPath } from "../url.ts";
import { broken } from "./errors.ts";
import type { Value } from "./python.ts";
import { compile, type Scope, type Template } from "./template.ts";

/** The bytes themselves, or the file that has them: all of it, unless there is a span. */
export type Reference = Uint8Array | { target: string; span?: Span };

const MOST_GENERATED = 2_000_000;
const METADATA_KEY = /(^|\/)(\.z(array|group|attrs)|zarr\.json)$/;

const Keyed = v.custom<Record<string, unknown>>(
  (value) => typeof value === "object" && !!value && !Array.isArray(value),
);
const Integer = v.pipe(v.number(), v.safeInteger());
const Term = v.union([v.string(), v.number()]);
const Text = v.pipe(Term, v.transform(String));
const Size = v.pipe(Text, v.regex(/^\s*\d{1,15}(\.0)?\s*$/), v.transform(Number));
const Pointer = v.union([v.strictTuple([v.string()]), v.strictTuple([v.string(), Size, Size])]);

const Range = v.object({
  start: v.optional(Integer, 0),
  stop: Integer,
  step: v.optional(v.pipe(Integer, v.notValue(0)), 1),
});

const Rule = v.object({
  key: v.string(),
  url: v.string(),
  offset: v.optional(Text),
  length: v.optional(Text),
  dimensions: v.record(v.string(), v.union([v.array(Term), Range])),
});
type Rule = v.InferOutput<typeof Rule>;

const Version1 = v.object({
  version: v.optional(v.literal(1)),
  templates: v.nullish(v.record(v.string(), Term), {}),
  gen: v.nullish(v.array(Rule), []),
  refs: v.nullish(Keyed, {}),
});

function hasSections(document: Record<string, unknown>): boolean {
  return v.is(Keyed, document.refs) || Array.isArray(document.gen);
}

export function holdsReferences(document: unknown): document is Record<string, unknown> {
  if (!v.is(Keyed, document) || "ome" in document) return false;
  return hasSections(document) || Object.keys(document).some((key) => METADATA_KEY.test(key));
}

interface Dimension {
  length: number;
  at(position: number): Value | undefined;
}

function toDimension(values: Rule["dimensions"][string]): Dimension {
  if (Array.isArray(values)) return values;
  const { start, stop, step } = values;
  return { length: Math.max(0, Math.ceil((stop - start) / step)), at: (position) => start + step * position };
}

/** The combinations of a rule's dimensions, by number. The last dimension changes fastest. */
function combinations({ dimensions }: Rule): { count: number; at(index: number): Map<string, Value | undefined> } {
  const lastFirst = Object.entries(dimensions)
    .map(([name, values]) => ({ name, dimension: toDimension(values) }))
    .reverse();
  return {
    count: product(lastFirst.map(({ dimension }) => dimension.length)),
    at(index) {
      const values = new Map<string, Value | undefined>();
      let rest = index;
      for (const { name, dimension } of lastFirst) {
        values.set(name, dimension.at(rest % dimension.length));
        rest = Math.floor(rest / dimension.length);
      }
      return values;
    },
  };
}

function inline(value: unknown): Uint8Array {
  if (typeof value === "string" && value.startsWith("base64:")) {
    return Uint8Array.from(atob(value.slice("base64:".length)), (character) => character.charCodeAt(0));
  }
  return new TextEncoder().encode(typeof value === "string" ? value : JSON.stringify(value));
}

/** An entry is checked only when it is asked for, so one that is wrong fails alone. */
export class ReferenceTable {
  readonly #file: string;
  /** Each as the file has it, or a function that makes it so. */
  readonly #entries = new Map<string, unknown>();
  readonly #compiled = new Map<string, Template>();
  readonly #templates: Map<string, Value> | undefined;

  constructor(file: string, document: Record<string, unknown>) {
    this.#file = file;
    const isVersion1 = hasSections(document);
    const parsed = v.safeParse(Version1, isVersion1 ? document : { refs: document }, { abortEarly: true });
    if (!parsed.success) {
      const [issue] = parsed.issues;
      throw broken(file, `${v.getDotPath(issue)} should be ${issue.expected}, but is ${issue.received.slice(0, 80)}`);
    }
    const { refs, gen, templates } = parsed.output;
    this.#templates = isVersion1 ? new Map(Object.entries(templates)) : undefined;
    for (const key of Object.keys(refs)) this.#entries.set(tidyPath(key), refs[key]);
    if (gen.reduce((sum, rule) => sum + combinations(rule).count, 0) > MOST_GENERATED) {
      const limit = MOST_GENERATED.toLocaleString("en");
      throw new ViewerError("limit", `${showUrl(file)} generates more references than the limit of ${limit}.`);
    }
    for (const rule of gen) this.#generate(rule);
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: string): Reference | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    if (Array.isArray(entry)) return this.#pointer(key, entry, (target) => this.#render(target));
    if (typeof entry === "function") return this.#pointer(key, entry(), (target) => target);
    try {
      if (typeof entry === "string" || v.is(Keyed, entry)) return inline(entry);
    } catch (cause) {
      throw broken(this.#file, `"${key}" is not valid base64`, cause);
    }
    throw broken(this.#file, `"${key}" should be text, an object or a list`);
  }

  /** The keys of Zarr's own documents. */
  metadataKeys(): string[] {
    return [...this.#entries.keys()].filter((key) => METADATA_KEY.test(key));
  }

  /** Every file that is referred to, as it is written. */
  targets(): string[] {
    const written = new Set<string>();
    for (const entry of this.#entries.values()) {
      const pointer: unknown = typeof entry === "function" ? entry() : entry;
      if (Array.isArray(pointer) && typeof pointer[0] === "string") written.add(pointer[0]);
    }
    return [...written].map((target) => this.#render(target));
  }

  #pointer(key: string, entry: unknown, render: (target: string) => string): Reference {
    const pointer = v.safeParse(Pointer, entry);
    if (!pointer.success) throw broken(this.#file, `"${key}" should be [url] or [url, offset, length]`);
    const [target, offset, length] = pointer.output;
    const span = offset === undefined || length === undefined ? undefined : { offset, length };
    return { target: render(target), span };
  }

  #generate(rule: Rule): void {
    const { count, at } = combinations(rule);
    const fields = [rule.url, rule.offset, rule.length].filter((field) => field !== undefined);
    for (let index = 0; index < count; index++) {
      const entry = () => fields.map((field) => this.#render(field, at(index)));
      this.#entries.set(tidyPath(this.#render(rule.key, at(index))), entry);
    }
  }

  #compile(text: string): Template {
    const template = this.#compiled.get(text) ?? compile(text);
    this.#compiled.set(text, template);
    return template;
  }

  #render(text: string, variables?: Map<string, Value | undefined>): string {
    if (!this.#templates || !/\{[{%]/.test(text)) return text;
    const scope: Scope = (name) => {
      const shared = this.#templates?.get(name);
      return (
        variables?.get(name) ?? (typeof shared === "string" && shared.includes("{{") ? this.#compile(shared) : shared)
      );
    };
    try {
      return this.#compile(text)(scope);
    } catch (cause) {
      throw broken(this.#file, `in the template "${showUrl(text).slice(0, 200)}", ${messageOf(cause)}`, cause);
    }
  }
}

/** What all groups share: their lists of members, and the addresses of those. */

import * as v from "valibot";
import { LIMITS } from "../../model/limits.ts";
import { messageOf, ViewerError, warning } from "../../model/problem.ts";
import type { Address } from "../../model/scene.ts";
import { count } from "../../model/text.ts";
import { isAbsolute, joinUrl, resolveSource, showUrl, tidyPath } from "../../stores/url.ts";
import { parse, Text } from "../json.ts";
import type { Context } from "./context.ts";
import type { Visit } from "./visit.ts";

const MOST_WARNINGS = 10;

export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** A path as it appears in ids. */
export function memberPath(path: string): string {
  return isAbsolute(path) ? path.trim().replace(/\/+$/, "") : tidyPath(path);
}

export const MemberPath = v.pipe(Text, v.transform(memberPath), v.nonEmpty("should name a folder"));

/** An address that fails when it is opened, and so harms no other member. */
export function refusedAddress(visit: Visit, part: string, code: string, message: string): Address {
  return { url: visit.url, part, context: { refusal: { code, message } } satisfies Context };
}

/** A relative path keeps the group's query, which may be a signature; an absolute one must not be sent it. */
export function addressOf(visit: Visit, path: string, hints: Context = {}): Address {
  const context: Context = { format: visit.format, catalog: visit.catalogRoot, ...hints };
  if (!isAbsolute(path)) return { url: joinUrl(visit.url, path), context };
  try {
    return { url: resolveSource(path, "about:blank"), context };
  } catch (error) {
    return refusedAddress(visit, path, "bad-url", messageOf(error));
  }
}

export function checkCount(url: string, members: number): void {
  if (members <= LIMITS.images) return;
  const limit = LIMITS.images.toLocaleString("en");
  throw new ViewerError("limit", `${showUrl(url)} lists more members than the limit of ${limit}.`);
}

/** The entries of a list that are well formed. Each of the others is a warning. */
export function parseEach<S extends v.GenericSchema>(
  { url, warnings }: Visit,
  schema: S,
  entries: readonly unknown[],
  field: string,
): v.InferOutput<S>[] {
  checkCount(url, entries.length);
  let malformed = 0;
  const parsed = entries.flatMap((entry, position) => {
    if (malformed >= MOST_WARNINGS && !v.is(schema, entry)) {
      malformed++;
      return [];
    }
    try {
      return [parse(schema, entry, url, `${field}[${position}]`)];
    } catch (error) {
      malformed++;
      warnings.push(warning("invalid-member", `An entry is left out. ${messageOf(error)}`));
      return [];
    }
  });
  if (malformed > MOST_WARNINGS) {
    const more = count(malformed - MOST_WARNINGS, "more entry", "more entries");
    warnings.push(warning("invalid-member", `Also left out as malformed: ${more} of ${field}.`));
  }
  return parsed;
}

/** The first entry with each path. */
export function distinct<T extends { path: string }>(entries: T[]): T[] {
  const seen = new Set<string>();
  return entries.filter(({ path }) => !seen.has(path) && seen.add(path));
}

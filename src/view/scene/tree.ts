/** Building and searching the tree of entries. */

import { type Problem, toProblem } from "../../model/problem.ts";
import type { Member } from "../../model/scene.ts";
import { lastSegment, resolveSource } from "../../stores/url.ts";
import { Entry } from "./entry.ts";

/** The root above some sources, or the only one. A source that is no address has failed from the start. */
export function rootOf(sources: string[], base: string): Entry {
  const failures = new Map<number, Problem>();
  const members = sources.map((source, i): Member => {
    try {
      return { path: "", name: "", address: { url: resolveSource(source, base) } };
    } catch (error) {
      failures.set(i, toProblem(error));
      return { path: "", name: source, address: { url: "" } };
    }
  });
  const [only] = members;
  const name = members.map(({ address }) => (address.url ? lastSegment(address.url) : "?")).join(", ");
  const root =
    only && members.length === 1
      ? new Entry(only)
      : Entry.above(members, { kind: "collection", name, format: "Several sources", arrangement: "overlay" });
  for (const [i, failure] of failures) (members.length === 1 ? root : root.children[i])?.fail(failure);
  return root;
}

/** The members of a group, or the list of an image's labels. */
export function beneath({ labelGroup, children }: Entry): Entry[] {
  return labelGroup ? [labelGroup] : children;
}

/** The first image at or beneath an entry, among what is known or guessed. */
export function firstImageIn(entry: Entry): Entry | undefined {
  if (entry.image) return entry;
  for (const child of entry.children) {
    const found = child.member.labelFor ? undefined : firstImageIn(child);
    if (found) return found;
  }
  return undefined;
}

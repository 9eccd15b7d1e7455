/** Reading a View that was stored, perhaps by a later release. As much of it is kept as is understood. */

import { type Problem, warning } from "../../model/problem.ts";
import { isRecord, readField, VIEW_VERSION, type ViewChange } from "../view.ts";

/** How many faults are cut out of one field before all of it is given up. */
const MOST_CUTS = 64;
const MOST_NAMED = 4;

/** A value without the innermost named part on a path. An item of a list is not cut, as the others would move up. */
function without(value: unknown, [key, ...rest]: unknown[]): unknown {
  if (Array.isArray(value) && typeof key === "number") {
    const item = without(value[key], rest);
    return item === undefined ? undefined : value.with(key, item);
  }
  if (!isRecord(value) || typeof key !== "string" || !Object.hasOwn(value, key)) return undefined;
  const { [key]: part, ...others } = value;
  const smaller = without(part, rest);
  return smaller === undefined ? others : { ...others, [key]: smaller };
}

/** The field as an entry of the View, or none. */
function salvage(name: string, stored: unknown, faults: string[]): [string, unknown][] {
  let value = stored;
  for (let cuts = 0; value !== undefined && cuts < MOST_CUTS; cuts++) {
    const field = readField(name, value);
    if ("value" in field) return [[name, field.value]];
    faults.push(field.fault);
    value = without(value, field.path);
  }
  return [];
}

export function readStoredView(stored: unknown, holder: "link" | "file"): { change: ViewChange; problems: Problem[] } {
  if (!isRecord(stored)) throw new Error("a View must be an object");
  const { version, ...fields } = stored;
  const faults: string[] = [];
  const change = Object.fromEntries(Object.entries(fields).flatMap(([name, value]) => salvage(name, value, faults)));
  const named = [...faults.slice(0, MOST_NAMED), ...(faults.length > MOST_NAMED ? ["and more"] : [])].join("; ");
  const notes = [
    Number(version) > VIEW_VERSION && `This ${holder} was made by a newer version of the viewer.`,
    named && `Part of the view in this ${holder} was left out (${named}).`,
  ].filter(Boolean);
  return { change, problems: notes.length > 0 ? [warning("link", notes.join(" "))] : [] };
}

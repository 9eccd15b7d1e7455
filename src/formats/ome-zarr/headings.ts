/** The rows or the columns of a plate, whatever its metadata leaves out. */

import * as v from "valibot";
import { range } from "../../model/numbers.ts";
import { abbreviated, lenient, Text } from "../json.ts";
import { naturalOrder } from "./members.ts";

/** How a well names its row or column: by a segment of its path, by an index, or both. */
export interface Mention {
  name?: string;
  index?: number;
}

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const LONGEST_GUESS = 100;

/** "b" is "B", and "07" is "7". */
function loosely(name: string): string {
  return name.toUpperCase().replace(/^0+(?=\d)/, "");
}

/** Letters and small numbers have their usual places, so those before them are filled in. */
function guessHeadings(mentioned: string[]): string[] {
  const names = [...new Set(mentioned)].sort(naturalOrder);
  const [first = "", last = ""] = [names[0], names.at(-1)];
  const written = new Map(names.map((name) => [loosely(name), name]));
  const asWritten = (name: string) => written.get(loosely(name)) ?? name;
  if (written.size < names.length) return names;
  if (names.every((name) => /^[A-Z]$/.test(name))) return LETTERS.slice(0, LETTERS.indexOf(last) + 1);
  if (!names.every((name) => /^\d+$/.test(name)) || Number(last) > LONGEST_GUESS) return names;
  const numbers = range(Number(last) + 1).slice(Math.min(Number(first), 1));
  return numbers.map((number) => asWritten(String(number).padStart(first.startsWith("0") ? first.length : 1, "0")));
}

function positionsBy(names: string[], key: (name: string) => string): Map<string, number> {
  return new Map(names.map((name, position): [string, number] => [key(name), position]).reverse());
}

/** Gives each mention a position. Its name counts for more than its index, and an unknown name is appended. */
export function placeMentions(declared: string[], mentions: Mention[]): { headings: string[]; positions: number[] } {
  const headings = declared.length > 0 ? [...declared] : guessHeadings(mentions.flatMap(({ name }) => name ?? []));
  const [exact, loose] = [positionsBy(headings, String), positionsBy(headings, loosely)];
  const positions = mentions.map(({ name, index }) => {
    const indexed = index !== undefined && index < declared.length ? index : undefined;
    if (indexed !== undefined && (name === undefined || declared[indexed] === name)) return indexed;
    const heading = name ?? String((index ?? 0) + 1);
    const position = exact.get(heading) ?? loose.get(loosely(heading)) ?? indexed;
    if (position !== undefined) return position;
    exact.set(heading, headings.length);
    return headings.push(heading) - 1;
  });
  return { headings, positions };
}

/** "B7" or "B07", but "2/7" where the two parts would run together. */
export function wellName(row: string, column: string): string {
  return /[a-z]$/i.test(row) && /^\d/.test(column) ? row + column : `${row}/${column}`;
}

/** A list of rows or columns may give each as a name or as `{ name }`. One without a name keeps its place. */
export const Headings = v.pipe(
  v.fallback(v.optional(v.array(lenient(abbreviated("name", v.object({ name: Text })))), []), []),
  v.transform((headings) => headings.map((heading, position) => heading?.name ?? String(position + 1))),
);

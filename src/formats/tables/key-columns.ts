/** Which columns of a table might say what each row is about. */

import { range } from "../../model/numbers.ts";
import type { Table } from "../../model/table.ts";
import { type Meaning, meaningOf } from "./headings.ts";
import { isRowName } from "./wells.ts";

export interface Candidate {
  /** One column, or those of a well's row and column. */
  columns: number[];
  /** Its headings say that it is a key. */
  named: boolean;
}

interface Field {
  position: number;
  meaning: Meaning | undefined;
  content: "numbers" | "rows" | "text";
}

/**
 * Doses and replicates look just like column numbers and series numbers, and would match. So numbers count only under
 * a fitting heading or, in a table with no other key, where they stand as a key would and tell all its rows apart.
 */
export function keyCandidates(table: Table, plate: boolean): Candidate[] {
  const fields = range(table.columns.length).map((position) => describeField(table, position));
  const singles = fields.flatMap(({ position, meaning, content }) => {
    const named = meaning === (plate ? "well" : "member");
    return content !== "numbers" || named ? [{ columns: [position], named }] : [];
  });
  const candidates = plate ? [...singles, ...namedPairs(fields)] : singles;
  if (candidates.some(({ named }) => named)) return candidates;

  const guesses = (plate ? unnamedPairs(fields) : unnamedNumbers(fields)).filter((columns) => isUnique(table, columns));
  return [...candidates, ...guesses.map((columns) => ({ columns, named: false }))];
}

function describeField({ columns, rows }: Table, position: number): Field {
  const cells = rows.map((row) => row[position] ?? "").filter(Boolean);
  const mostly = (test: (cell: string) => boolean) => cells.filter(test).length > cells.length / 2;
  const field = { position, meaning: meaningOf(columns[position] ?? "") };
  if (mostly((cell) => /^\d+([.,]\d+)?$/.test(cell))) return { ...field, content: "numbers" };
  return { ...field, content: mostly(isRowName) ? "rows" : "text" };
}

function namedPairs(fields: Field[]): Candidate[] {
  const rows = fields.filter(({ meaning, content }) => meaning === "row" || content === "rows");
  const columns = fields.filter(({ meaning }) => meaning === "column");
  return rows.flatMap((row) =>
    columns.map((column) => ({ columns: [row.position, column.position], named: row.meaning === "row" })),
  );
}

/** Row letters with numbers right after them. */
function unnamedPairs(fields: Field[]): number[][] {
  if (fields.some(({ meaning }) => meaning === "column")) return [];
  return fields.flatMap(({ position, content }) =>
    content === "rows" && mayBeKey(fields[position + 1]) ? [[position, position + 1]] : [],
  );
}

/** Numbers in the first column. */
function unnamedNumbers([first]: Field[]): number[][] {
  return mayBeKey(first) ? [[0]] : [];
}

function mayBeKey(field: Field | undefined): boolean {
  return field?.content === "numbers" && field.meaning !== "quantity";
}

function isUnique({ rows }: Table, columns: number[]): boolean {
  return new Set(rows.map((row) => columns.map((column) => row[column]).join("/"))).size === rows.length;
}

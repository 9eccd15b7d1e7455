import { ViewerError } from "../../model/problem.ts";
import type { Table } from "../../model/table.ts";
import { type Candidate, keyCandidates } from "./key-columns.ts";
import { wellKey, wellKeyOf } from "./wells.ts";

/** A member of a collection or, with the names of its row and column, a well. */
export interface Target {
  name: string;
  path: string;
  row?: string;
  column?: string;
}

export interface Match {
  /** One column, or those of the well's row and column. */
  keyColumns: number[];
  /** For each target, the first row that is about it. */
  rowOf: (number | undefined)[];
  /** The key of each row that matches nothing. A blank one reads "(blank)". */
  unmatched: string[];
  /** The key of each row whose target an earlier row has taken. */
  repeated: string[];
}

/** Gives the positions of the targets that a key names: the same array for each spelling of the same kind. */
type Lookup = (key: string[]) => number[] | undefined;

/** Joins a table to wells or members, by whichever of its columns match the most of them. */
export function matchTable(table: Table, targets: Target[]): Match {
  const plate = targets.some(({ row }) => row !== undefined);
  const lookup = indexTargets(targets);
  let best: (Candidate & { score: number }) | undefined;
  for (const candidate of keyCandidates(table, plate)) {
    const found = new Set(table.rows.map((row) => lookup(keyOf(row, candidate.columns))));
    found.delete(undefined);
    const score = found.size + (candidate.named ? 0.5 : 0);
    if (found.size > 0 && score > (best?.score ?? 0)) best = { ...candidate, score };
  }
  if (!best) throw noMatch(table, targets, plate);
  return join(table, targets, best.columns, lookup);
}

function keyOf(row: string[], columns: number[]): string[] {
  return columns.map((column) => row[column] ?? "");
}

function join(table: Table, targets: Target[], keyColumns: number[], lookup: Lookup): Match {
  const match: Match = { keyColumns, rowOf: targets.map(() => undefined), unmatched: [], repeated: [] };
  // Many members may share a name, so each list of them is walked only once.
  const seen = new Set<number[]>();
  for (const [position, row] of table.rows.entries()) {
    const key = keyOf(row, keyColumns);
    const found = lookup(key);
    const free = found && !seen.has(found) ? found.filter((target) => match.rowOf[target] === undefined) : [];
    for (const target of free) match.rowOf[target] = position;
    if (found) seen.add(found);
    if (free.length === 0) (found ? match.repeated : match.unmatched).push(key.filter(Boolean).join("/") || "(blank)");
  }
  return match;
}

/** An exact spelling comes first, because two targets may differ only in case. */
function indexTargets(targets: Target[]): Lookup {
  const exact = indexBy(targets, ({ name, path }) => [name, path]);
  const wells = indexBy(targets, ({ row, column }) => (row && column ? [wellKeyOf(row, column)] : []));
  const loose = indexBy(targets, ({ name, path }) => [fold(name), fold(path)]);
  const files = indexBy(targets, ({ path, row }) => (row ? [] : [fold(path).split("/").at(-1) ?? ""]));
  return ([first = "", second]) => {
    if (second !== undefined) return exact.get(`${first}/${second}`) ?? wells.get(wellKeyOf(first, second));
    return exact.get(first) ?? wells.get(wellKey(first) ?? "") ?? loose.get(fold(first)) ?? files.get(fold(first));
  };
}

function indexBy(targets: Target[], keysOf: (target: Target) => string[]): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const [position, target] of targets.entries()) {
    for (const key of keysOf(target).filter(Boolean)) {
      const found = index.get(key);
      if (!found) index.set(key, [position]);
      else if (found.at(-1) !== position) found.push(position);
    }
  }
  return index;
}

function fold(name: string): string {
  const path = name.normalize().trim().toLowerCase().replaceAll("\\", "/");
  return path.replace(/^\.?\/|\/$/g, "").replace(/(\.ome)?\.zarr(?=\/|$)/g, "");
}

function noMatch({ columns }: Table, targets: Target[], plate: boolean): ViewerError {
  const examples = quoteSome(targets.slice(0, 3).map(({ name }) => name));
  const wanted = plate ? "a well of this plate" : "a member of this collection";
  return new ViewerError(
    "table-unmatched",
    `No row of the table names ${wanted}. Its columns are ${quoteSome(columns)}.`,
    {
      advice: plate
        ? `It needs a column of wells such as ${examples}, or two columns headed Row and Column.`
        : `It needs a column, best headed Name, of names or paths such as ${examples}.`,
    },
  );
}

function quoteSome(names: string[]): string {
  const shown = names.slice(0, 8).map((name) => `"${name.slice(0, 40)}"`);
  return shown.join(", ") + (names.length > shown.length ? ` and ${names.length - shown.length} more` : "");
}

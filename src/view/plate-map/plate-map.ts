/** A table of annotations, matched to the wells of a plate or the members of a collection. */

import { describeColumn } from "../../formats/tables/columns.ts";
import { matchTable } from "../../formats/tables/match.ts";
import type { Table } from "../../model/table.ts";
import type { Entry } from "../scene/entry.ts";
import type { TableFilter } from "../view.ts";

export type Column = { name: string; cells: string[] } & ReturnType<typeof describeColumn>;

export class PlateMap {
  readonly table: Table;
  /** The group that it annotates. */
  readonly group: Entry;
  /** Those that do not name the well. */
  readonly columns: Column[];
  /** The keys of rows that match no member, and of those that repeat one. */
  readonly unmatched: string[];
  readonly repeated: string[];
  readonly #rows = new Map<string, number>();

  constructor(table: Table, group: Entry) {
    this.table = table;
    this.group = group;
    const { rows, columns } = group.group ?? {};
    const targets = group.children.map(({ member: { name, path, cell } }) => ({
      name,
      path,
      ...(cell && group.group?.kind === "plate" && { row: rows?.[cell[0]], column: columns?.[cell[1]] }),
    }));
    const { keyColumns, rowOf, unmatched, repeated } = matchTable(table, targets);
    this.unmatched = unmatched;
    this.repeated = repeated;
    for (const [i, { key }] of group.children.entries()) {
      const row = rowOf[i];
      if (row !== undefined) this.#rows.set(key, row);
    }
    this.columns = table.columns.flatMap((name, position) => {
      const cells = table.rows.map((row) => row[position] ?? "");
      return keyColumns.includes(position) ? [] : [{ name, cells, ...describeColumn(cells) }];
    });
  }

  /** How many members have a row. */
  get matched(): number {
    return this.#rows.size;
  }

  rowOf({ key }: Entry): number | undefined {
    return this.#rows.get(key);
  }

  column(name: string | undefined): Column | undefined {
    return this.columns.find((column) => column.name === name);
  }

  /** The keys of the members whose rows pass every filter. A filter on a column that is not there passes all. */
  matching(filters: TableFilter[]): string[] {
    const tests = filters.map(({ column: name, values, min = -Infinity, max = Infinity }) => {
      const [column, allowed] = [this.column(name), new Set(values)];
      return (row: number) => {
        if (!column) return true;
        if (values) return allowed.has(column.cells[row] ?? "");
        const value = column.kind === "number" ? column.values[row] : undefined;
        return value !== undefined && value >= min && value <= max;
      };
    });
    return [...this.#rows].flatMap(([key, row]) => (tests.every((passes) => passes(row)) ? [key] : []));
  }
}

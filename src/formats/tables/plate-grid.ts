/** Plate maps that are laid out as the plate itself: a block for each property, with 1, 2, 3 across and A, B, C down. */

import { meaningOf } from "./headings.ts";
import { isRowName, wellKey, wellKeyOf } from "./wells.ts";

interface Block {
  title: string;
  values: Map<string, string>;
}

/** One row for each well that has a value, or nothing if the records hold no such block. */
export function unfoldPlateGrid(records: string[][]): { header: string[]; body: string[][] } | undefined {
  const blocks = records.flatMap((record, line) =>
    record.flatMap((_, corner) => (startsBlock(records, line, corner) ? [readBlock(records, line, corner)] : [])),
  );
  if (blocks.length === 0) return undefined;
  const wells = new Set(blocks.flatMap(({ values }) => [...values.keys()]));
  return {
    header: ["Well", ...blocks.map(({ title }) => title)],
    body: [...wells].map((well) => [well, ...blocks.map(({ values }) => values.get(well) ?? "")]),
  };
}

function startsBlock(records: string[][], line: number, corner: number): boolean {
  const record = records[line] ?? [];
  const below = records[line + 1]?.[corner] ?? "";
  if (!isRowName(below) || below === records[line + 2]?.[corner]) return false;
  if (columnNumber(record[corner]) >= 0 || countColumns(record, corner) < 2) return false;
  // Values may count up as well, as in "A,1,2", but then a row or a well is named before them.
  return !record.slice(0, corner + 1).some((cell) => isRowName(cell) || wellKey(cell));
}

/** How many cells after the corner count up in ones. */
function countColumns(record: string[], corner: number): number {
  const first = columnNumber(record[corner + 1]);
  let count = 0;
  while (columnNumber(record[corner + 1 + count]) === first + count) count++;
  return count;
}

function columnNumber(cell = ""): number {
  return Number(/^(\d{1,3})(?:[.,]0+)?$/.exec(cell)?.[1]);
}

function readBlock(records: string[][], line: number, corner: number): Block {
  const heading = records[line] ?? [];
  const columns = heading.slice(corner + 1, corner + 1 + countColumns(heading, corner));
  const values = new Map<string, string>();
  for (let next = line + 1; next < records.length; next++) {
    const [row = "", ...cells] = records[next]?.slice(corner, corner + 1 + columns.length) ?? [];
    if (!isRowName(row)) break;
    for (const [i, cell] of cells.entries()) if (cell) values.set(wellKeyOf(row, columns[i] ?? ""), cell);
  }
  const above = records[line - 1]?.slice(corner, corner + 1 + columns.length).filter(Boolean) ?? [];
  const title = [heading[corner], above.length === 1 ? above[0] : undefined].find(isTitle);
  return { title: title?.replace(/^#\s*|:$/g, "") ?? "Value", values };
}

/** A corner often holds only a mark such as "<>" or "Row". */
function isTitle(cell = ""): boolean {
  const meaning = meaningOf(cell);
  return /\p{L}/u.test(cell) && !isRowName(cell) && meaning !== "row" && meaning !== "well";
}

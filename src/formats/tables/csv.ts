import { LIMITS, MIB } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Table } from "../../model/table.ts";
import { count, decodeText } from "../../model/text.ts";
import { splitHeader } from "./header.ts";
import { unfoldPlateGrid } from "./plate-grid.ts";
import { splitRecords } from "./records.ts";

/** Short rows are padded, so a small file can ask for a great many cells. */
const MOST_CELLS = 50_000_000;

const SAVE_AS_CSV = "In the spreadsheet, choose Save As and then CSV, and open that file.";
const CUT_DOWN = "Keep one row for each well or image, and only the columns to be shown.";

/** Reads a table as spreadsheets save it. Cells are trimmed, and otherwise stay as written. */
export function parseTable(bytes: Uint8Array, name: string): Table {
  const records = splitRecords(readText(bytes, name), name);
  const { header, body } = unfoldPlateGrid(records) ?? splitHeader(records);
  // Files that were joined end to end repeat their header.
  const rows = body.filter((row) => row.length !== header.length || row.some((cell, i) => cell !== header[i]));
  if (rows.length === 0) {
    throw new ViewerError(
      "invalid-table",
      `${name} ${records.length === 0 ? "is empty" : "has a header but no rows"}.`,
      {
        advice: "A table needs a header, such as Well,Compound, and below it a row for each well or image.",
      },
    );
  }

  const used = usedColumns([header, ...rows]);
  if (used.length * rows.length > MOST_CELLS) {
    const size = `${count(rows.length, "row")} of ${count(used.length, "column")}`;
    throw new ViewerError("limit", `${name} has ${size}; the limit is ${count(MOST_CELLS, "cell")}.`, {
      advice: CUT_DOWN,
    });
  }
  return {
    columns: makeDistinct(used.map((column, i) => header[column]?.replace(/\s+/g, " ") || `Column ${i + 1}`)),
    rows: rows.map((row) => used.map((column) => row[column] ?? "")),
  };
}

function readText(bytes: Uint8Array, name: string): string {
  if (bytes.length > LIMITS.metadataBytes) {
    throw new ViewerError(
      "limit",
      `${name} is larger than the limit of ${LIMITS.metadataBytes / MIB} MiB for a table.`,
      {
        advice: CUT_DOWN,
      },
    );
  }
  // Some old programs end a text file with Ctrl-Z.
  const text = decodeText(bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes);
  const start = text.slice(0, 1024);
  const controls = start.match(/[^\P{Cc}\s\x7f-\x9f]/gu) ?? [];
  if (controls.length > start.length / 50) {
    const what = /\.(xls[xmb]?|ods|numbers)$/i.test(name) || start.startsWith("PK") ? "a workbook" : "a binary file";
    throw new ViewerError("invalid-table", `${name} is ${what}, not a table in plain text.`, { advice: SAVE_AS_CSV });
  }
  if (/^\s*<(!doctype|!--|\?xml|html|head|body|meta|table|script)/i.test(start)) {
    throw new ViewerError("invalid-table", `${name} is a web page, not a table in plain text.`, {
      advice: "Use the address of the raw CSV file, or download the table as CSV and drop it here.",
    });
  }
  return text;
}

function usedColumns(records: string[][]): number[] {
  const used = new Set<number>();
  for (const record of records) for (const [column, cell] of record.entries()) if (cell) used.add(column);
  return [...used].sort((a, b) => a - b);
}

/** A second "Dose" becomes "Dose (2)". */
function makeDistinct(names: string[]): string[] {
  const taken = new Set(names);
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (number > 1 && taken.has(`${name} (${number})`)) number++;
    lastNumbers.set(name, number);
    return number === 1 ? name : `${name} (${number})`;
  });
}

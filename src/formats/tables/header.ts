import { meaningOf } from "./headings.ts";
import { isRowName, wellKey } from "./wells.ts";

/** The header is looked for among this many records. */
const TOP = 200;

/** Parts the header from the rows below it, and drops any titles above. A list with no header gets an empty one. */
export function splitHeader(records: string[][]): { header: string[]; body: string[][] } {
  const at = (line: number) => ({ header: records[line] ?? [], body: records.slice(line + 1) });
  const top = records.slice(0, TOP);
  const named = top.findIndex((record, line) => namesKey(record, records[line + 1]));
  if (named >= 0) return at(named);

  const width = usualWidth(records);
  const first = Math.max(
    top.findIndex((record) => record.length >= width && !isComment(record)),
    0,
  );
  const shared = sharedKinds(records[first], records[first + 1]);
  // A header whose last cells are blank is narrower than its rows.
  if (shared.length > 0 && (records[first - 1] ?? []).filter(Boolean).length > 1) return at(first - 1);
  return shared.includes("well") || shared.includes("row") ? { header: [], body: records.slice(first) } : at(first);
}

/** The median over the later half, where titles cannot outnumber rows. */
function usualWidth(records: string[][]): number {
  const widths = records.slice(records.length >> 1).map((record) => record.length);
  return widths.sort((a, b) => a - b)[(widths.length - 1) >> 1] ?? 0;
}

function isComment([first = ""]: string[]): boolean {
  return /^(#.|\/\/)/.test(first);
}

/** Whether a heading such as "Well" stands right above a well. */
function namesKey(record: string[], below: string[] = []): boolean {
  return record.some((cell, i) => {
    const meaning = meaningOf(cell);
    const kind = kindOf(below[i]);
    return meaning === "well" ? kind === "well" : meaning === "row" && (kind === "row" || kind === "number");
  });
}

/** The kinds of value that two records have in the same places: none, unless they agree wherever the lower has one. */
function sharedKinds(upper: string[] = [], lower: string[] = []) {
  const kinds = lower.map(kindOf);
  return kinds.every((kind, i) => !kind || !upper[i] || kindOf(upper[i]) === kind)
    ? kinds.filter((kind, i) => kind && upper[i])
    : [];
}

function kindOf(cell = ""): "well" | "row" | "number" | undefined {
  if (wellKey(cell)) return "well";
  if (isRowName(cell)) return "row";
  return /^-?\d[\d.,]*$/.test(cell) ? "number" : undefined;
}

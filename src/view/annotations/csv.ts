/** Measurements as CSV, for spreadsheets and data frames. */

import { namesOnPlane } from "../../model/facing.ts";
import { centerOf } from "../../model/geometry.ts";
import { messageOf } from "../../model/problem.ts";
import { boundsOf } from "../../model/shapes.ts";
import { eachLimited } from "../../workers/queue/demand.ts";
import type { Session } from "../session.ts";
import { itemsOf, titleOf } from "./items.ts";
import {
  describePlane,
  levelWithin,
  type Measurement,
  measure,
  profileUnitOf,
  targetOf,
  type Watch,
} from "./measure.ts";
import { type Item, keyOf } from "./sheets.ts";
import { SIZE_NAMES, sizesOf } from "./sizes.ts";

type Cell = string | number | undefined;

const MEASURED_AT_ONCE = 8;

/**
 * Where a spreadsheet would see a formula begin: at the start of a text, and after whatever it may take for the end of
 * a cell. One that expects semicolons heeds no quotes in the middle of a line.
 */
const FORMULA = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

function cellOf(cell: Cell): string {
  if (typeof cell === "string") {
    const text = cell.replace(FORMULA, "'");
    return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
  if (cell === undefined || Number.isNaN(cell)) return "";
  // A spreadsheet takes "-Infinity" for a formula, and data frames read both of these as numbers.
  return Number.isFinite(cell) ? String(cell) : cell > 0 ? "inf" : "-inf";
}

/** With a byte-order mark, without which Excel garbles µm. */
function csvOf(rows: Cell[][]): string {
  return `\ufeff${rows.map((row) => `${row.map(cellOf).join(",")}\r\n`).join("")}`;
}

const COLUMNS = [
  ...["id", "name", "class", "kind", "image", "axes", "plane", "x_px", "y_px"],
  ...SIZE_NAMES.flatMap((name) => [name, `${name}_unit`]),
  ...["channel", "level", "count", "mean", "min", "max", "std", "problem"],
];

type Row = Record<string, Cell>;

async function rowsOf(session: Session, state: Session["state"], item: Item, signal: AbortSignal): Promise<Row[]> {
  const [id, annotation] = item;
  const [x, y] = centerOf(boundsOf(annotation));
  const { kind, class: group } = annotation;
  const row: Row = {
    id,
    name: titleOf(item),
    class: group,
    kind,
    image: keyOf(state.scene, annotation),
    x_px: x,
    y_px: y,
  };
  try {
    const target = await targetOf(state, annotation);
    Object.assign(row, { axes: namesOnPlane(target.image).join(" "), plane: describePlane(target) });
    for (const { name, value, unit } of sizesOf(annotation, target.ruler))
      Object.assign(row, { [name]: value, [`${name}_unit`]: unit });
    if (kind === "text") return [row];
    const { level, channels } = await measure(
      session,
      target,
      { signal },
      levelWithin(target) ?? target.image.levels.at(-1),
    );
    return channels.map(({ look, summary }) => ({
      ...row,
      ...summary,
      std: summary.deviation,
      channel: look.name,
      level,
    }));
  } catch (error) {
    signal.throwIfAborted();
    return [{ ...row, problem: messageOf(error) }];
  }
}

/** A row for each channel of each annotation. One that cannot be measured has no values, and says why. */
export async function measurementsCsv(session: Session, { signal, onProgress }: Watch) {
  const { state } = session;
  const items = Object.entries(itemsOf(state.view));
  const groups: Row[][] = [];
  let done = 0;
  await eachLimited(items.entries(), MEASURED_AT_ONCE, async ([position, item]) => {
    groups[position] = await rowsOf(session, state, item, signal);
    onProgress?.(++done / items.length);
  });
  const rows = groups.flat();
  return {
    text: csvOf([COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))]),
    failed: rows.filter(({ problem }) => problem !== undefined).length,
    coarse: groups.filter(([row]) => row?.level).length,
  };
}

export function profileCsv({ target, level, channels, samples }: Measurement): string {
  const names = channels.map(({ look }) => look.name);
  return csvOf([
    [`distance (${profileUnitOf(target.ruler)})`, "x_px", "y_px", "level", ...names],
    ...samples.map(({ along, point }, i) => [along, ...point, level, ...channels.map(({ values }) => values?.[i])]),
  ]);
}

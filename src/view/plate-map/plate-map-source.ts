/** Keeps the state's plate map in step with the View's `table`. The code that reads tables loads on first use. */

import { type Problem, toProblem, ViewerError, warning } from "../../model/problem.ts";
import type { Table } from "../../model/table.ts";
import { lastSegment } from "../../stores/url.ts";
import { encodeView } from "../links/fragment.ts";
import type { Session } from "../session.ts";
import type { State } from "../state.ts";
import type { TableFilter } from "../view.ts";
import type { PlateMap } from "./plate-map.ts";

/** A dropped table travels in the link if that keeps the link short enough for mail and chat programs. */
export const LONGEST_FRAGMENT = 8000;
const CODE = "plate-map";

async function match(session: Session, table: Table): Promise<PlateMap> {
  const [{ PlateMap }] = await Promise.all([import("./plate-map.ts"), session.state.scene.ready]);
  const { principal } = session.state.layout;
  if (principal.group) return new PlateMap(table, principal);
  throw new ViewerError(CODE, "A table annotates a plate or a collection, and neither is open.");
}

function problemOf(error: unknown): Problem {
  return { ...toProblem(error), code: CODE };
}

function unmatchedNotice({ unmatched, group }: PlateMap): Problem | undefined {
  if (unmatched.length === 0) return undefined;
  const rows = unmatched.length === 1 ? "One row of the table matches" : `${unmatched.length} rows of the table match`;
  const named = `${unmatched.slice(0, 8).join(", ")}${unmatched.length > 8 ? ", …" : ""}`;
  return warning(CODE, `${rows} no ${group.group?.kind === "plate" ? "well" : "member"}: ${named}.`);
}

function report(session: Session, problem: Problem | undefined): void {
  if (problem) session.notify(problem);
  else session.withdraw(CODE);
}

const sourceOf = ({ view: { table } }: State) => table?.url ?? table?.data ?? table?.name;

export function followPlateMap(session: Session): void {
  async function load(): Promise<void> {
    const { state } = session;
    const { url, data, name } = state.view.table ?? {};
    const isCurrent = () => session.state.scene === state.scene && sourceOf(session.state) === sourceOf(state);
    try {
      const address = url === undefined ? undefined : session.resolve(url);
      const table = address
        ? await session.loader.call("table", { url: address, name: lastSegment(address) }).result
        : data;
      const plateMap = table && (await match(session, table));
      if (!isCurrent()) return;
      session.replaceView(session.state.view, plateMap ?? null);
      const missing = warning(
        CODE,
        `The table "${name}" was too large to travel in this link. Ask for the file, and drop it here.`,
      );
      report(session, plateMap ? unmatchedNotice(plateMap) : name ? missing : undefined);
    } catch (error) {
      if (!isCurrent()) return;
      session.replaceView(session.state.view, null);
      report(session, problemOf(error));
    }
  }
  session.store.subscribe((state, before) => {
    const isNew = state.scene !== before.scene ? sourceOf(state) !== undefined : sourceOf(state) !== sourceOf(before);
    // A table that was dropped comes with its plate map.
    if (isNew && (state.plateMap === before.plateMap || !state.plateMap)) void session.track(load());
  });
}

/** Takes a table from a file. One that cannot be used leaves the present one as it is. */
export async function dropTable(session: Session, name: string, bytes: Uint8Array): Promise<void> {
  try {
    const data = await session.loader.call("table", { name, bytes }).result;
    const plateMap = await match(session, data);
    const { view } = session.state;
    const settings = {
      name,
      colorBy: view.table?.colorBy,
      filters: view.table?.name === name ? view.table.filters : undefined,
    };
    const fits =
      encodeView({ ...view, annotations: undefined, table: { ...settings, data } }).length <= LONGEST_FRAGMENT;
    session.replaceView({ ...view, table: fits ? { ...settings, data } : settings }, plateMap);
    filterByTable(session, settings.filters ?? []);
    report(session, unmatchedNotice(plateMap));
  } catch (error) {
    report(session, problemOf(error));
  }
}

export function isTableInLink({ table }: State["view"]): boolean {
  return !table || table.url !== undefined || table.data !== undefined;
}

/** Where the table itself is not in the link, the members that pass are listed there instead. */
export function filterByTable(session: Session, filters: TableFilter[]): void {
  const { view, plateMap, layout } = session.state;
  const only = filters.length > 0 && !isTableInLink(view) ? plateMap?.matching(filters) : undefined;
  const reflows = layout.principal.group?.kind !== "plate";
  session.setView({
    table: { ...view.table, filters },
    layout: { ...view.layout, only },
    ...(reflows && { camera: null }),
  });
}

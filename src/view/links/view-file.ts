/** A View in a file: JSON that holds what `open` takes, under a key that marks it as ours. */

import * as v from "valibot";
import { messageOf, type Problem, ViewerError } from "../../model/problem.ts";
import { hasScheme, lastSegment, resolveSource } from "../../stores/url.ts";
import type { Session } from "../session.ts";
import { isRecord, type ViewChange } from "../view.ts";
import { portableView } from "./portable-view.ts";
import { readStoredView } from "./stored-view.ts";

export const VIEW_FILE_ENDING = ".coverslip.json";

const Sources = v.optional(
  v.union([
    v.pipe(
      v.string(),
      v.transform((source) => [source]),
    ),
    v.array(v.string()),
  ]),
  [],
);

export interface SavedView {
  /** Empty for a View that is to be laid over whatever is open. */
  sources: string[];
  change: ViewChange;
  problems: Problem[];
}

/** Sources that are relative to the page are written in full, since the file will lie elsewhere. */
export function writeViewFile(session: Session): string {
  const { state, windows } = session;
  const absolute = (source: string) => (hasScheme(source) ? source : session.resolve(source));
  const view = portableView(state, windows);
  const table = view.table?.url ? { table: { ...view.table, url: absolute(view.table.url) } } : {};
  const saved = { coverslip: "view", source: state.scene.sources.map(absolute), view: { ...view, ...table } };
  return `${JSON.stringify(saved, null, 2)}\n`;
}

/** A bare View, as `getView` gives it, counts too. Gives `undefined` for JSON of any other kind. */
export function parseViewFile(json: unknown, url: string): SavedView | undefined {
  if (!isRecord(json)) return undefined;
  const isBare = typeof json.version === "number" && isRecord(json.index);
  if (!isBare && !("coverslip" in json) && !("source" in json && isRecord(json.view))) return undefined;
  const sources = v.safeParse(Sources, isBare ? [] : json.source);
  if (!sources.success) throw new Error("its source is not an address, or a list of them");
  const beside = (source: string) => (hasScheme(source) ? source : resolveSource(source, url));
  const { change, problems } = readStoredView(isBare ? json : (json.view ?? {}), "file");
  if (change.table?.url) change.table.url = beside(change.table.url);
  return { sources: sources.output.map(beside), change, problems };
}

/** What cannot be read is an error only if its name says that it is ours. Otherwise it may be data. */
export async function readViewFile(session: Session, source: string): Promise<SavedView | undefined> {
  let name = source;
  try {
    const url = session.resolve(source);
    name = lastSegment(url);
    return parseViewFile(await session.loader.call("viewFile", url).result, url);
  } catch (error) {
    if (!name.toLowerCase().includes(".coverslip")) return undefined;
    throw new ViewerError(
      "view-file",
      `The saved view ${name} cannot be opened: ${messageOf(error).replace(/\.$/, "")}.`,
    );
  }
}

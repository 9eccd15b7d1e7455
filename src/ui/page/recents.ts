/** The sources that were last opened. Storage may be absent, denied or full, and then there are none. */

import * as v from "valibot";
import { isLocal } from "../../stores/url.ts";
import { isSigned } from "../../view/links/signed.ts";
import type { Session } from "../../view/session.ts";

const KEY = "coverslip.recent";
const MOST = 6;
/** The secret under which the command serves files, which lasts only for one run. */
const COMMAND_PREFIX = /^[\da-f]{32}\//;

const Recents = v.pipe(
  v.string(),
  v.parseJson(),
  v.array(v.object({ name: v.string(), sources: v.array(v.string()) })),
);

export type Recent = v.InferOutput<typeof Recents>[number];

export function readRecents(): Recent[] {
  try {
    return v.parse(Recents, localStorage.getItem(KEY));
  } catch {
    return [];
  }
}

export function writeRecents(recents: Recent[]): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(recents.slice(0, MOST)));
  } catch {
    // The list is only a convenience.
  }
}

/** Not kept: what an embedding page shows, dropped files and the command's, which would not open again, and signatures. */
export function rememberSources(session: Session): void {
  if (parent !== window) return;
  let last: unknown;
  session.store.subscribe(({ scene }) => {
    if (scene === last || !scene.lead) return;
    last = scene;
    const { sources, root } = scene;
    if (sources.some((source) => isLocal(source) || COMMAND_PREFIX.test(source) || isSigned(source))) return;
    writeRecents([
      { name: root.name, sources },
      ...readRecents().filter((recent) => `${recent.sources}` !== `${sources}`),
    ]);
  });
}

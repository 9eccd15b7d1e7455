import { createViewer } from "../src/embed/viewer.ts";
import { startViewer } from "./viewer.ts";

/** The public API of a viewer without a browser, which reads through this store. */
export function apiOver(store, sources) {
  const { session, director } = startViewer(undefined, sources, {}, store);
  return createViewer(session, director, { settled: async () => {}, flushAddress() {} });
}

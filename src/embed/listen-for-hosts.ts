import { once } from "../model/once.ts";
import type { Viewer } from "./contract.ts";
import { isMessage } from "./messages.ts";

/** Runs in the entry script, so that no request is missed. The bridge loads only where there is a host to talk to. */
export function listenForHosts(viewer: Viewer): void {
  const load = once(() => import("./bridge.ts").then(({ createBridge }) => createBridge(viewer)));
  if (parent !== window) void load();
  addEventListener("message", (event) => {
    if ([event.data].flat().some(isMessage)) void load().then((answer) => answer(event));
  });
}

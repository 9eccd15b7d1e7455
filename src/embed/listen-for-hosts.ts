import type { Viewer } from "./contract.ts";
import { isMessage } from "./messages.ts";

/** Runs in the entry script, so that no request is missed. The bridge loads only where there is a host to talk to. */
export function listenForHosts(viewer: Viewer): void {
  let bridge: Promise<(event: MessageEvent) => void> | undefined;
  const load = () => {
    bridge ??= import("./bridge.ts").then(({ createBridge }) => createBridge(viewer));
    return bridge;
  };
  if (parent !== window) void load();
  addEventListener("message", (event) => {
    if ([event.data].flat().some(isMessage)) void load().then((answer) => answer(event));
  });
}

/** The entry script. It stays tiny: it sets the API and starts reading, and everything else loads meanwhile. */

import type { Viewer } from "./embed/contract.ts";
import { deferredViewer } from "./embed/deferred.ts";
import { listenForHosts } from "./embed/listen-for-hosts.ts";
import { resolveSource } from "./stores/url.ts";
import { chromeIn, sourcesIn } from "./view/links/parameters.ts";
import { startLoader } from "./workers/loader.ts";

declare global {
  interface Window {
    coverslip: Viewer;
  }
}

const loader = startLoader();
window.coverslip = deferredViewer(import("./start.ts").then(({ start }) => start(loader)));
listenForHosts(window.coverslip);
document.getElementById("unstarted")?.remove();
document.body.dataset.chrome = chromeIn(location.href);

// The worker keeps what it reads here for when the scene asks, and the scene reports any failure.
for (const source of sourcesIn(location.href)) {
  (async () => loader.call("open", { url: resolveSource(source, location.href) }).result)().catch(() => {});
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import send from "send";
import { type LoopbackServer, listen } from "../../scripts/loopback.ts";
import { now } from "../time.ts";

export interface Site extends LoopbackServer {
  /** The address of `index.html`. */
  page: string;
  /** Every file that was asked for, by its path on disk. */
  served: { file: string; time: number }[];
}

/**
 * The client in Neuroglancer's wheel takes a token from a path of this form, and gets the settings of its interface
 * as an event. The other viewers work from any path, and never ask for events.
 */
const BASE = "/v/bench/";
const EVENTS = "/events/bench";
const HIDE_PANELS = { k: "c", g: "1", s: { showUIControls: false, showPanelBorders: false } };

/** Serves a built viewer, with no added latency. */
export async function serveSite(folder: string): Promise<Site> {
  if (!existsSync(join(folder, "index.html"))) {
    throw new Error(`${folder} has no index.html. Give the folder of a built viewer.`);
  }
  const served: Site["served"] = [];
  const server = await listen((request, response) => {
    const [path = ""] = (request.url ?? "").split("?");
    if (path === EVENTS) {
      response
        .writeHead(200, { "Content-Type": "text/event-stream" })
        .write(`data: ${JSON.stringify(HIDE_PANELS)}\n\n`);
    } else if (path.startsWith(BASE)) {
      send(request, path.slice(BASE.length - 1), { root: folder })
        .on("file", (file: string) => served.push({ file, time: now() }))
        .pipe(response);
    } else response.writeHead(404).end();
  });
  return { ...server, page: `${server.origin}${BASE}index.html`, served };
}

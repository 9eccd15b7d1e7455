/** The data server's own process. Its arguments name the datasets to serve. */

import type { IncomingMessage, ServerResponse } from "node:http";
import { allowCors, listen } from "../../scripts/loopback.ts";
import { DATASETS } from "../data/datasets.ts";
import { placeOf } from "../data/keys.ts";
import { metadataOf } from "../data/metadata.ts";
import { Pool } from "../data/pool.ts";
import { now } from "../time.ts";
import { type Exchange, LATENCY_MS, type News } from "./data.ts";

const readers = new Map<string, (key: string) => Uint8Array | undefined>();
for (const dataset of DATASETS.filter(({ name }) => process.argv.includes(name))) {
  const [metadata, pool] = [metadataOf(dataset), await Pool.load(dataset)];
  readers.set(`${dataset.name}.zarr`, (key) => {
    const place = placeOf(dataset, key);
    return place ? pool.at(place) : metadata.get(key);
  });
}

/** Half-open. Absent unless the header asks for one range. */
function rangeOf(header: string | undefined, size: number): [number, number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (first) return [Number(first), last ? Math.min(size, Number(last) + 1) : size];
  return last ? [Math.max(0, size - Number(last)), size] : undefined;
}

/** Sets the status and the headers, and gives the body. */
function answer(request: IncomingMessage, response: ServerResponse, file: Uint8Array | undefined) {
  const range = file && rangeOf(request.headers.range, file.length);
  const body = range ? file.subarray(...range) : file;
  const status = !body ? 404 : !range ? 200 : body.length > 0 ? 206 : 416;
  if (range && status === 206) response.setHeader("Content-Range", `bytes ${range[0]}-${range[1] - 1}/${file.length}`);
  response.writeHead(status, {
    "Content-Length": body?.length ?? 0,
    "Content-Type": "application/octet-stream",
    "Accept-Ranges": "bytes",
    // The browser's cache would hide a chunk that is fetched twice.
    "Cache-Control": "no-store",
  });
  return request.method === "HEAD" ? undefined : body;
}

let open = 0;
let finished: Exchange[] = [];

const { origin } = await listen((request, response) => {
  const [, folder = "", ...parts] = (request.url ?? "").split("/");
  const { method = "GET", headers } = request;
  const exchange: Exchange = { method, key: parts.join("/"), range: headers.range, start: now(), end: 0, bytes: 0 };
  open++;
  const timer = setTimeout(() => {
    if (allowCors(request, response)) return;
    const body = answer(request, response, readers.get(folder)?.(exchange.key));
    exchange.bytes = body?.length ?? 0;
    response.end(body);
  }, LATENCY_MS);
  response.on("close", () => {
    clearTimeout(timer);
    open--;
    finished.push({ ...exchange, end: now() });
  });
});

function report(): void {
  process.send?.({ origin, open, finished } satisfies News);
  finished = [];
}

process.on("message", report);
process.on("disconnect", () => process.exit());
report();

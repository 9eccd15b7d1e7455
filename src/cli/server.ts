import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { messageOf } from "../model/problem.ts";
import { resolveSource } from "../stores/url.ts";
import { addressWith } from "../view/links/parameters.ts";
import { Shares, type Warn } from "./disk/shares.ts";
import { encodePath, namesIn, refuse, refuseLink, sendFile, sendFromFolder } from "./http/files.ts";
import { allowCors, isOwnHost } from "./http/guards.ts";
import { listen, type RunningServer } from "./http/listen.ts";
import { type ServeOptions, USUAL_PORT } from "./options.ts";

export interface ViewerServer extends RunningServer {
  /** The page that opens the sources. */
  address: string;
  /** The URL of each path that was given. */
  data: string[];
}

/** Data has the origin of the viewer, so a web page among it must never run. Nor is it kept in the browser's cache. */
const DATA_HEADERS = {
  "Content-Type": "application/octet-stream",
  "Content-Security-Policy": "sandbox",
  "Cache-Control": "no-store",
};

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "that port is in use. Choose another with --port, or any with --port 0",
  EACCES: "that port is reserved. Choose another with --port, or any with --port 0",
  EADDRNOTAVAIL: "this machine does not have that address. Check --host",
  ENOTFOUND: "that name is unknown. Check --host",
};

/** A port that was asked for is never swapped for another. */
function listenAsAsked(listener: RequestListener, { port, host = "127.0.0.1" }: ServeOptions): Promise<RunningServer> {
  const first = listen(listener, port ?? USUAL_PORT, host);
  return (port === undefined ? first.catch(() => listen(listener, 0, host)) : first).catch((cause) => {
    const fault = LISTEN_FAULTS[cause.code] ?? messageOf(cause);
    throw new Error(`Cannot listen on ${host}:${port ?? USUAL_PORT}: ${fault}.`, { cause });
  });
}

function isSecret(name: string, secret: string): boolean {
  const [given, wanted] = [Buffer.from(name), Buffer.from(secret)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

function sendJson(response: ServerResponse, document: unknown): void {
  response.writeHead(200, { "Content-Type": "application/json", "Cache-Control": "no-store" });
  response.end(JSON.stringify(document));
}

/** Serves the site at "/", and the paths among the sources under a secret prefix. */
export async function startServer(site: string, options: ServeOptions, warn: Warn): Promise<ViewerServer> {
  const { sources, host, origins } = options;
  const secret = randomBytes(16).toString("hex");
  const urls = sources.filter((source) => /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(source));
  for (const url of urls) resolveSource(url, "about:blank");
  const paths = sources.filter((source) => !urls.includes(source));
  const shares = await Shares.of(paths, warn);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (!isOwnHost(request.headers.host, host)) {
      return refuse(response, 403, "This server answers only to its own name. Give another with --host.");
    }
    if (allowCors(request, response, origins)) return;
    if (request.method !== "GET" && request.method !== "HEAD") {
      return refuse(response.setHeader("Allow", "GET, HEAD"), 405);
    }
    const names = namesIn(request);
    if (!names) return refuse(response, 404);
    const [first = "", ...rest] = names;
    if (first === "config.json" && rest.length === 0) {
      // Any page could use a viewer that answers all to read what else this machine can reach.
      return sendJson(response, { embedOrigins: origins.filter((origin) => origin !== "*") });
    }
    if (!isSecret(first, secret)) return sendFromFolder(request, response, site, names);
    const found = await shares.find(rest);
    if ("status" in found) return found.status === 403 ? refuseLink(response) : refuse(response, found.status);
    if ("document" in found) return sendJson(response, found.document);
    for (const [name, value] of Object.entries(DATA_HEADERS)) response.setHeader(name, value);
    return sendFile(request, response, found.file);
  }

  const server = await listenAsAsked((request, response) => {
    answer(request, response).catch((error: unknown) => {
      warn(messageOf(error));
      refuse(response, 500);
    });
  }, options);

  // Addresses relative to the page still hold through a tunnel, and by any name of the machine.
  const local = new Map(paths.map((path, index) => [path, `${secret}/${encodePath(shares.opening[index] ?? "")}`]));
  const opened = new Set(sources.map((source) => local.get(source) ?? source));
  return {
    ...server,
    address: addressWith(`${server.origin}/`, [...opened], ""),
    data: [...local.values()].map((path) => `${server.origin}/${path}`),
  };
}

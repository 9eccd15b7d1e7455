/** Who is answered. */

import type { IncomingMessage, ServerResponse } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1)$/i.test(host);
}

/**
 * A stranger's page can point a name of its own at this machine, and so become of one origin with the server. It
 * cannot do that with a number, nor with the machine's own name. The port does not count, as a tunnel may change it.
 */
export function isOwnHost(header: string | undefined, listeningOn = "localhost"): boolean {
  const [, bracketed, plain] = header?.toLowerCase().match(/^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/) ?? [];
  const name = bracketed ?? plain;
  if (name === undefined) return false;
  if (isLoopback(name)) return true;
  const names = [listeningOn, hostname(), `${hostname()}.local`].map((each) => each.toLowerCase());
  return !isLoopback(listeningOn) && (isIP(name) !== 0 || names.includes(name));
}

/** Lets pages on these origins, or on any, read the response. Returns true when it has answered a preflight. */
export function allowCors(request: IncomingMessage, response: ServerResponse, origins = ["*"]): boolean {
  const allowed = origins.includes("*") ? "*" : origins.find((origin) => origin === request.headers.origin);
  if (origins.length > 0 && allowed !== "*") response.setHeader("Vary", "Origin");
  if (!allowed) return false;
  response.setHeader("Access-Control-Allow-Origin", allowed);
  response.setHeader("Access-Control-Expose-Headers", "Content-Range, *");
  if (request.method !== "OPTIONS") return false;
  response
    .writeHead(204, {
      "Access-Control-Allow-Headers": "Range, *",
      "Access-Control-Allow-Methods": "GET, HEAD",
      "Access-Control-Allow-Private-Network": "true",
    })
    .end();
  return true;
}

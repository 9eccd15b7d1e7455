/** From the path of a request to the bytes of a file. */

import { stat } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join, sep } from "node:path";
import send from "send";

/** Escapes each segment of a path for use in a URL. */
export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** Whether it can only name something in its folder. Windows also parts a path at "\", and names streams with ":". */
export function isPlainName(name: string): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name) && (sep === "/" || !/[\\:]|^[. ]+$/.test(name));
}

/** The names in a request's path, or `undefined` if one is not plain. A path that ends in "/" ends in an empty name. */
export function namesIn({ url = "" }: IncomingMessage): string[] | undefined {
  try {
    const names = url.replace(/\?.*/s, "").split("/").slice(1).map(decodeURIComponent);
    return (names.at(-1) === "" ? names.slice(0, -1) : names).every(isPlainName) ? names : undefined;
  } catch {
    return undefined;
  }
}

export function refuse(response: ServerResponse, status: number, reason = ""): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(reason);
}

/** It gives its reason, since the viewer draws a chunk that gets a bare 403 or 404 as empty. */
export function refuseLink(response: ServerResponse): void {
  const detail =
    "A symbolic link leads out of the given paths. Give the command the folder that it leads into as well.";
  response.writeHead(403, { "Content-Type": "application/problem+json" }).end(JSON.stringify({ detail, retry: false }));
}

/** The status for a file that could not be looked at. */
export function statusOf({ code = "" }: NodeJS.ErrnoException): number {
  return ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(code) ? 404 : 500;
}

/** As in object storage, a folder is not a file. Nor is a pipe or a device, which might never end. */
export async function sendFile(request: IncomingMessage, response: ServerResponse, file: string): Promise<void> {
  const found = await stat(file).catch(statusOf);
  if (typeof found === "number") return refuse(response, found);
  if (!found.isFile()) return refuse(response, 404);
  // HTTP has a suffix that is longer than the file mean all of it, but `send` refuses it.
  const [, suffix] = request.headers.range?.match(/^bytes=-(\d+)$/) ?? [];
  if (Number(suffix) > found.size) request.headers.range = "bytes=0-";
  // Zarr v2 keeps its metadata in dotfiles.
  send(request, encodeURIComponent(file), { dotfiles: "allow" })
    // Left to itself, `send` drops the CORS headers from an error, and the page could not tell what went wrong.
    .on("error", (error) => {
      if (!response.headersSent) response.removeHeader("Content-Length");
      refuse(response, error.status ?? 500);
    })
    .pipe(response);
}

/** A file of a static site, in which a path that ends in "/" means its index.html. */
export function sendFromFolder(request: IncomingMessage, response: ServerResponse, folder: string, names: string[]) {
  return sendFile(request, response, join(folder, ...names, names.at(-1) === "" ? "index.html" : ""));
}

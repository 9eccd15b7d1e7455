import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import send from "send";
import { allowCors, type LoopbackServer, listen } from "./loopback.ts";

export interface ServeOptions {
  /** Any free port unless given. */
  port?: number;
  /** Whether pages on other origins may read the files. */
  cors?: boolean;
}

/** Serves folders on loopback. `mounts` maps a URL prefix that starts and ends with "/" to a folder. */
export function serve(mounts: Record<string, string>, { port, cors }: ServeOptions = {}): Promise<LoopbackServer> {
  const longestFirst = Object.entries(mounts).sort(([a], [b]) => b.length - a.length);
  return listen((request, response) => {
    if (cors && allowCors(request, response)) return;
    const [path = ""] = (request.url ?? "").split("?");
    const mount = longestFirst.find(([prefix]) => path.startsWith(prefix));
    if (!mount) {
      response.writeHead(404).end();
      return;
    }
    const [prefix, root] = mount;
    // Zarr v2 keeps its metadata in dotfiles. As in object storage, a folder is not a file.
    send(request, path.slice(prefix.length - 1), { root, dotfiles: "allow" })
      .on("directory", () => response.writeHead(404).end())
      // Left to itself, `send` drops the CORS headers from an error, and an absent chunk would look like a refusal.
      .on("error", (error) => response.writeHead(error.status ?? 500).end())
      .pipe(response);
  }, port);
}

/** The folder of the built site. */
export function builtSite(): string {
  const folder = fileURLToPath(new URL("../dist", import.meta.url));
  if (!existsSync(join(folder, "index.html"))) throw new Error("The site is not built. Run `npm run build` first.");
  return folder;
}

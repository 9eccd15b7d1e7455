import { namesIn, refuse, sendFromFolder } from "../src/cli/http/files.ts";
import { allowCors, type LoopbackServer, listen } from "./loopback.ts";

export { builtSite } from "../src/cli/site.ts";

export interface ServeOptions {
  /** Whether pages on other origins may read the files. */
  cors?: boolean;
}

/** Serves folders on loopback, as a static host would. `mounts` maps a URL prefix such as "/a/b/" to a folder. */
export function serve(mounts: Record<string, string>, { cors }: ServeOptions = {}): Promise<LoopbackServer> {
  const longestFirst = Object.entries(mounts).sort(([a], [b]) => b.length - a.length);
  return listen((request, response) => {
    if (cors && allowCors(request, response)) return;
    const [prefix, folder] = longestFirst.find(([each]) => request.url?.startsWith(each)) ?? [];
    const names = prefix && namesIn(request)?.slice(prefix.split("/").length - 2);
    if (folder && names) void sendFromFolder(request, response, folder, names);
    else refuse(response, 404);
  });
}

import { resolve } from "node:path";
import { parseArgs } from "node:util";

const USAGE = `Usage: npm run conformance -- <folder> [--only <pattern> ...] [--skip <pattern> ...] [--screenshots <dir>]

Opens each entry of <folder>/expected.json in the built site, and compares what the viewer finds.
If there is a <folder>/spec, its metadata and transformation cases are checked too; "--only spec" chooses just those.
A pattern is a glob (*, **, ?) that matches <source>/<image> or a folder above it.
When --only names a folder inside a source, that folder is opened by itself.`;

export interface Options {
  folder: string;
  only: string[];
  skip: string[];
  screenshots?: string;
}

/** Relative paths start from `cwd`. */
export function parseOptions(args: string[], cwd: string): Options {
  const { tokens, values } = parseArgs({
    args,
    options: { only: { type: "string" }, skip: { type: "string" }, screenshots: { type: "string" } },
    allowPositionals: true,
    tokens: true,
  });

  const folders: string[] = [];
  const only: string[] = [];
  const skip: string[] = [];
  let list: string[] | undefined;
  for (const token of tokens) {
    if (token.kind === "option") {
      list = { only, skip, screenshots: undefined }[token.name];
      list?.push(token.value);
    } else if (token.kind === "positional") {
      // The first bare word is the folder; later ones continue the list of patterns before them.
      (list && folders.length > 0 ? list : folders).push(token.value);
    }
  }

  const [folder] = folders;
  if (folder === undefined || folders.length > 1) throw new Error(USAGE);
  const screenshots = values.screenshots && resolve(cwd, values.screenshots);
  return { folder: resolve(cwd, folder), only, skip, screenshots };
}

/** What a path on the command line stands for. */

import { constants } from "node:fs";
import { access, realpath, stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isZarr, ZARR_FILES } from "./zarr.ts";

export interface Given {
  /** The file or folder that is served, as an absolute path. */
  path: string;
  /** The same with every link followed. */
  real: string;
  isFolder: boolean;
  /** What is opened: the same, or a path inside an archive. */
  target: string;
  /** The folder that its URL starts from. */
  base: string;
}

/** From the parent of a path up to the root. */
export function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}

/** A well is named after its row and column, so a path inside a Zarr store keeps the folders down from its root. */
async function baseOf(path: string, known: Map<string, Promise<boolean>>): Promise<string> {
  const folders = foldersAbove(path);
  for (const folder of folders) if (!known.has(folder)) known.set(folder, isZarr(folder));
  const inStore = await Promise.all(folders.map((folder) => known.get(folder)));
  return dirname(folders[inStore.lastIndexOf(true)] ?? path);
}

async function archiveAbove(path: string): Promise<string | undefined> {
  const archive = foldersAbove(path).findLast((folder) => /\.(zip|ozx)$/i.test(folder));
  const found = archive ? await stat(archive).catch(() => undefined) : undefined;
  return found?.isFile() ? archive : undefined;
}

async function examine(argument: string, stores: Map<string, Promise<boolean>>): Promise<Given> {
  const named = resolve(/^file:\/\//i.test(argument) ? fileURLToPath(argument) : argument);
  const archive = await archiveAbove(named);
  try {
    await access(argument === "" ? "" : (archive ?? named), constants.R_OK);
  } catch (cause) {
    const isDenied = cause instanceof Error && "code" in cause && cause.code === "EACCES";
    throw new Error(`${argument || '""'} ${isDenied ? "may not be read" : "does not exist"}.`, { cause });
  }
  // A shell's completion readily ends at the metadata of a store.
  const target = ZARR_FILES.includes(basename(named)) ? dirname(named) : named;
  const path = archive ?? target;
  const [found, real, base] = await Promise.all([stat(path), realpath(path), baseOf(path, stores)]);
  if (!found.isFile() && !found.isDirectory()) throw new Error(`${argument} is neither a file nor a folder.`);
  return { path, real, isFolder: found.isDirectory(), target, base };
}

/** The thousands of paths that a shell may give share their folders, each of which is looked at once. */
export function examineAll(paths: string[]): Promise<Given[]> {
  const stores = new Map<string, Promise<boolean>>();
  return Promise.all(paths.map((path) => examine(path, stores)));
}

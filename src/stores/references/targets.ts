/** Where the files that references name are looked for. */

import { range } from "../../model/numbers.ts";
import { decodePath, isAbsolute, isLocal, joinUrl, resolveFile } from "../url.ts";
import { broken } from "./errors.ts";
import type { ReferenceTable } from "./table.ts";

const ON_DISK = /^(file:|[a-z]:[\\/]|\/(?!\/))/i;
/** How far below the reference file the folder that holds all its targets may lie. */
const MOST_FOLDERS = 3;

function segmentsOf(target: string): string[] {
  return decodePath(target.replace(/^file:/i, ""))
    .split(/[\\/]/)
    .filter(Boolean);
}

/** How many folders, from the root down, hold all of these files. */
function sharedDepth([first = [], ...others]: string[][]): number {
  const parting = first.findIndex((name, depth) => others.some((other) => other[depth] !== name));
  return parting < 0 ? first.length - 1 : parting;
}

export class Targets {
  readonly #file: string;
  readonly #table: ReferenceTable;
  #depth: number | undefined;

  constructor(file: string, table: ReferenceTable) {
    this.#file = file;
    this.#table = table;
  }

  /**
   * The paths that a target may have from the folder of the reference file. A path on the writer's disk means nothing
   * here, so such files are taken to have moved with the reference file: to lie beside it, or in folders of the same names.
   */
  nearbyPaths(target: string): string[] {
    if (!ON_DISK.test(target)) return isAbsolute(target) || target.startsWith("//") ? [] : [decodePath(target)];
    this.#depth ??= sharedDepth(
      this.#table
        .targets()
        .filter((each) => ON_DISK.test(each))
        .map(segmentsOf),
    );
    const first = Math.max(0, this.#depth - MOST_FOLDERS);
    return range(this.#depth - first + 1).map((skipped) =>
      segmentsOf(target)
        .slice(first + skipped)
        .join("/"),
    );
  }

  /** Likeliest first. Only those near the reference file get its query, which may be a signature. */
  addresses(target: string): string[] {
    const nearby = this.nearbyPaths(target).map((path) => joinUrl(this.#file, `../${path}`));
    if (nearby.length > 0 && !target.startsWith("/")) return nearby;
    const url = resolveFile(target, this.#file);
    if (isLocal(url) && !isLocal(this.#file)) throw broken(this.#file, "it refers to a file on this computer");
    return [url, ...nearby];
  }
}

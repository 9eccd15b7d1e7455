import { realpath } from "node:fs/promises";
import { basename, dirname, join, relative, sep } from "node:path";
import { count } from "../../model/text.ts";
import { statusOf } from "../http/files.ts";
import { companionsOf } from "./companions.ts";
import { examineAll, foldersAbove, type Given } from "./given.ts";
import { findImages } from "./images.ts";
import { kindOf } from "./zarr.ts";

export type Warn = (message: string) => void;
export type Answer = { file: string } | { document: unknown } | { status: number };

/** Enough to tell one image from several without delaying the start. */
const GLANCE = { images: 2, folders: 300 };
const FULL_SEARCH = { images: 100_000, folders: 20_000 };

function liesIn(roots: Set<string>, path: string): boolean {
  return [path, ...foldersAbove(path)].some((each) => roots.has(each));
}

/**
 * The files that are served, and their URL paths: `<number of a base folder>/<path from that folder>`. So paths that
 * are neighbours on disk are neighbours on the server, and the folders above them stay unnamed.
 */
export class Shares {
  /** For each path that was given, the URL path to open. */
  readonly opening: string[] = [];
  readonly #given: Given[];
  readonly #warn: Warn;
  readonly #bases: string[];
  /** A file is served if it lies in one of each: by the name that it is asked for by, and with its links followed. */
  readonly #named: Set<string>;
  readonly #real: Set<string>;
  readonly #collections = new Set<string>();
  #companions: Promise<unknown> | undefined;
  #hasWarnedOfLink = false;

  private constructor(given: Given[], warn: Warn) {
    this.#given = given;
    this.#warn = warn;
    this.#bases = [...new Set(given.map(({ base }) => base))];
    this.#named = new Set(given.map(({ path }) => path));
    this.#real = new Set(given.map(({ real }) => real));
  }

  static async of(paths: string[], warn: Warn): Promise<Shares> {
    const shares = new Shares(await examineAll(paths), warn);
    for (const given of shares.#given) {
      const target = given.isFolder ? await shares.#enter(given.path) : given.target;
      shares.opening.push([shares.#bases.indexOf(given.base), ...relative(given.base, target).split(sep)].join("/"));
    }
    return shares;
  }

  /** `names` are plain: none is ".." or holds a separator. */
  async find([number = "", ...names]: string[]): Promise<Answer> {
    const base = /^\d+$/.test(number) ? this.#bases[Number(number)] : undefined;
    if (base === undefined || names.includes("")) return { status: 404 };
    const path = join(base, ...names);
    if (basename(path) === "zarr.json" && this.#collections.has(dirname(path))) {
      return { document: await this.#describe(dirname(path)) };
    }
    if (!liesIn(this.#named, path)) await this.#addCompanions();
    if (!liesIn(this.#named, path)) return { status: 404 };
    const real = await realpath(path).catch(statusOf);
    if (typeof real === "number") return { status: real };
    return this.#admits(path, real) ? { file: real } : { status: 403 };
  }

  /** What to open for a folder: its only image, or itself. */
  async #enter(folder: string): Promise<string> {
    if ((await kindOf(folder)) !== "folder") return folder;
    const { paths, isComplete } = await this.#search(folder, GLANCE);
    const [first, second] = paths;
    if (isComplete && first && !second) return join(folder, first);
    if (isComplete && !first) this.#warn(`No image was found in ${folder}.`);
    this.#collections.add(folder);
    return folder;
  }

  #search(folder: string, most: typeof GLANCE) {
    return findImages(folder, { most, admits: async (link) => this.#admits(link, await realpath(link)) });
  }

  /** The folder as a Zarr group that is a collection. It is listed afresh each time, so a reload shows new images. */
  async #describe(folder: string): Promise<unknown> {
    const { paths, isComplete } = await this.#search(folder, FULL_SEARCH);
    if (!isComplete) {
      const limits = `${count(FULL_SEARCH.images, "image")} or ${count(FULL_SEARCH.folders, "folder")}`;
      this.#warn(`The search of ${folder} stopped at the limit of ${limits}. Give a folder inside it.`);
    }
    // A caption has little room, so it names the folders only where they are needed to tell images apart.
    const areDistinct = new Set(paths.map((path) => basename(path))).size === paths.length;
    const images = paths.map((path) => ({ path, name: areDistinct ? basename(path) : path }));
    const collection = { name: basename(folder), images };
    return { zarr_format: 3, node_type: "group", attributes: { collection } };
  }

  #admits(path: string, real: string): boolean {
    if (liesIn(this.#real, real)) return true;
    if (!this.#hasWarnedOfLink) {
      this.#warn(`${path} leads to ${real}, which was not given. It is not served, nor is any other such link.`);
    }
    this.#hasWarnedOfLink = true;
    return false;
  }

  /** Files are read for the names of their companions only once something else is asked for. */
  #addCompanions(): Promise<unknown> {
    const add = async () => {
      for (const { path } of this.#given.filter(({ isFolder }) => !isFolder)) {
        const realFolder = await realpath(dirname(path));
        for (const companion of await companionsOf(path)) {
          this.#named.add(companion);
          // Not its own real path: a companion that is a link does not lead out either.
          this.#real.add(join(realFolder, relative(dirname(path), companion)));
        }
      }
    };
    this.#companions ??= add();
    return this.#companions;
  }
}

import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { ViewerError } from "../../model/problem.ts";
import { cut, limitOf, pastLimit, spanIn } from "../bounds.ts";
import { InFlight } from "../in-flight.ts";
import type { ReadOptions, Store } from "../store.ts";
import { decodePath } from "../url.ts";
import { splitAtArchives } from "./address.ts";
import { Archive } from "./archive.ts";
import { type Entry, readDirectory } from "./directory.ts";
import { damaged, tooLargeToInflate, unsupported } from "./errors.ts";
import { inflate } from "./inflate.ts";

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ" };

const DIRECTORIES_BYTES = 512 * MIB;
const BYTES_PER_ENTRY = 256;
const INFLATED_BYTES = 256 * MIB;

/** How a server may answer when a folder is asked for as a file. */
const FOLDER_SIGNS = ["access-denied", "unauthorized", "cors", "redirected", "bad-archive"];

/** Reads inside the zip archives that another store holds. */
export class ZipStore implements Store {
  readonly #files: Store;
  readonly #known = new Lru<Archive | "folder">(DIRECTORIES_BYTES);
  readonly #opening = new InFlight<Archive | undefined>();
  /** Compressed entries that are read in parts. */
  readonly #inflated = new Lru<Uint8Array>(INFLATED_BYTES);
  readonly #inflating = new InFlight<Uint8Array>();

  constructor(files: Store) {
    this.#files = files;
  }

  async read(url: string, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    const unopened: string[] = [];
    let failure: ViewerError | undefined;
    for (const { archive: address, inside } of splitAtArchives(url)) {
      const archive = await this.#open(address, options.signal).catch((error: unknown) => {
        if (!(error instanceof ViewerError && FOLDER_SIGNS.includes(error.code))) throw error;
        failure = error;
      });
      if (archive instanceof Archive) {
        this.#markAsFolders(unopened);
        const entry = archive.find(decodePath(inside));
        return entry && this.#readEntry(url, archive, entry, options);
      }
      if (archive !== "folder") unopened.push(address);
    }
    // Only a file that is found proves a folder. Until then, the failure of the archive is the better explanation.
    const bytes = await this.#files.read(url, options).catch((error: unknown) => {
      throw error instanceof ViewerError ? (failure ?? error) : error;
    });
    if (bytes) this.#markAsFolders(unopened);
    else if (failure) throw failure;
    return bytes;
  }

  /** Only for an archive that has been read from. */
  async size(url: string, signal?: AbortSignal): Promise<number | undefined> {
    for (const { archive: address, inside } of splitAtArchives(url)) {
      const archive = this.#known.get(address);
      if (archive !== "folder") return archive?.find(decodePath(inside))?.size;
    }
    return this.#files.size?.(url, signal);
  }

  #markAsFolders(urls: string[]): void {
    for (const url of urls) this.#known.set(url, "folder", url.length);
  }

  async #open(url: string, signal: AbortSignal | undefined): Promise<Archive | "folder" | undefined> {
    return (
      this.#known.get(url) ??
      this.#opening.join(url, signal, async (shared) => {
        const directory = await readDirectory(this.#files, url, shared);
        const archive = directory && new Archive(this.#files, url, directory);
        if (archive) this.#known.set(url, archive, archive.entryCount * BYTES_PER_ENTRY);
        return archive;
      })
    );
  }

  async #readEntry(url: string, archive: Archive, entry: Entry, options: ReadOptions): Promise<Uint8Array> {
    const { range, signal } = options;
    const { method, size, storedSize } = entry;
    if (entry.isEncrypted) throw unsupported(url, "is encrypted in its zip archive");
    if (method !== STORED && method !== DEFLATED) {
      throw unsupported(url, `is compressed in its zip archive by ${OTHER_METHODS[method] ?? `method ${method}`}`);
    }
    const span = spanIn(url, size, range);
    if (span.length > limitOf(options).bytes) throw pastLimit(url, limitOf(options));
    if (span.length === 0) return new Uint8Array();
    if (method === STORED) {
      if (storedSize !== size) throw damaged(url, "its zip archive gives it two different sizes");
      return archive.read(entry, span, signal);
    }

    const unpack = async (signal?: AbortSignal) =>
      inflate(url, await archive.read(entry, { offset: 0, length: storedSize }, signal), entry, signal);
    if (!range) return unpack(signal);
    if (size > INFLATED_BYTES) throw tooLargeToInflate(url, INFLATED_BYTES / MIB);
    const whole = this.#inflated.get(url) ?? (await this.#inflating.join(url, signal, unpack));
    this.#inflated.set(url, whole, whole.length + url.length);
    return cut(url, whole, span);
  }
}

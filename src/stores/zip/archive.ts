import type { Span, Store } from "../store.ts";
import { type Directory, type Entry, readPart } from "./directory.ts";
import { damaged } from "./errors.ts";
import { Fields } from "./fields.ts";
import { normalName, wrappingFolders } from "./names.ts";

const LOCAL_HEADER = { signature: 0x04034b50, length: 30 };
/** Room for the extra field of a local header, whose length the directory does not give. */
const EXTRA_BYTES = 256;
/** Reading through this much to reach a part costs less than a request of its own for the header. */
const NEAR_BYTES = 32_768;

/** One zip file: finds its entries, and reads their bytes as they are stored. */
export class Archive {
  readonly #files: Store;
  readonly #url: string;
  readonly #directory: Directory;
  readonly #roots: string[];

  constructor(files: Store, url: string, directory: Directory) {
    this.#files = files;
    this.#url = url;
    this.#directory = directory;
    this.#roots = wrappingFolders([...directory.entries.keys()]);
  }

  get entryCount(): number {
    return this.#directory.entries.size;
  }

  /** The path may name the folders that wrap the data, or leave them out. */
  find(path: string): Entry | undefined {
    const name = normalName(path);
    const { entries } = this.#directory;
    const root = this.#roots.find((each) => entries.has(each + name));
    return root === undefined ? undefined : entries.get(root + name);
  }

  async read(entry: Entry, { offset, length }: Span, signal?: AbortSignal): Promise<Uint8Array> {
    if (entry.dataOffset === undefined) {
      const wanted = LOCAL_HEADER.length + entry.nameLength + EXTRA_BYTES + (offset < NEAR_BYTES ? offset + length : 0);
      const room = this.#directory.offset - entry.offset;
      if (room < LOCAL_HEADER.length) throw this.#misplaced();
      const bytes = await this.#readPart({ offset: entry.offset, length: Math.min(wanted, room) }, signal);
      const header = new Fields(bytes);
      if (!header.is(LOCAL_HEADER.signature, LOCAL_HEADER.length)) throw this.#misplaced();
      const headerLength = LOCAL_HEADER.length + header.u16(26) + header.u16(28);
      if (header.u16(26) !== entry.nameLength || headerLength + entry.storedSize > room) throw this.#misplaced();
      entry.dataOffset = entry.offset + headerLength;
      const start = headerLength + offset;
      if (start + length <= bytes.length) return bytes.slice(start, start + length);
    }
    return this.#readPart({ offset: entry.dataOffset + offset, length }, signal);
  }

  #readPart(span: Span, signal: AbortSignal | undefined): Promise<Uint8Array> {
    return readPart(this.#files, this.#url, span, signal);
  }

  #misplaced(): Error {
    return damaged(this.#url, "a file is not where its directory says");
  }
}

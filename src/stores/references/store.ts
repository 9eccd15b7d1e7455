import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { ViewerError } from "../../model/problem.ts";
import { decodeText } from "../../model/text.ts";
import { cut, limitOf, pastLimit, spanIn } from "../bounds.ts";
import { InFlight } from "../in-flight.ts";
import { quoteUnsafeNumbers } from "../json-text.ts";
import { deniedAsAbsent, type ReadOptions, type Span, type Store } from "../store.ts";
import { decodePath } from "../url.ts";
import type { ReferenceAddress } from "./address.ts";
import { broken, missingTarget, viewFile } from "./errors.ts";
import { holdsReferences, ReferenceTable } from "./table.ts";
import { Targets } from "./targets.ts";

const TABLES_BYTES = 512 * MIB;
const BYTES_PER_ENTRY = 200;

/** How a server may answer when a folder is asked for as a file. */
const FOLDER_SIGNS = ["access-denied", "unauthorized", "cors", "redirected"];

interface References {
  table: ReferenceTable;
  targets: Targets;
  /** Which of its addresses the last target was found at. The others are likely to lie alike. */
  lastFound: number;
}

/** Text that is not JSON is left for its reader to explain. */
function parseJson(bytes: Uint8Array, url: string): unknown {
  const text = quoteUnsafeNumbers(decodeText(bytes), url);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A reference file lists its keys, so it can give consolidated metadata, by which a plain group's images are found. */
function consolidate(table: ReferenceTable, file: string): Uint8Array {
  const documents = table.metadataKeys().map((key) => ({ key, reference: table.get(key) }));
  const inline = documents.flatMap(({ key, reference }) =>
    reference instanceof Uint8Array ? [[key, parseJson(reference, file)]] : [],
  );
  const isWhole = inline.length === documents.length && inline.every(([, document]) => document !== undefined);
  return new TextEncoder().encode(JSON.stringify({ metadata: isWhole ? Object.fromEntries(inline) : {} }));
}

/** Reads through the kerchunk reference files that another store holds. */
export class ReferenceStore {
  readonly #files: Store;
  readonly #known = new Lru<References | "folder">(TABLES_BYTES);
  readonly #loading = new InFlight<References | Uint8Array | undefined>();

  constructor(files: Store) {
    this.#files = files;
  }

  async read(url: string, address: ReferenceAddress, options: ReadOptions): Promise<Uint8Array | undefined> {
    const { file, key, declared } = address;
    if (key === "") {
      // A reference file is a folder, which has no bytes. Any other JSON is given as it is.
      const loaded = await this.#load(address, options.signal);
      return loaded instanceof Uint8Array ? loaded.slice() : undefined;
    }
    const loaded =
      this.#known.get(file) ??
      (await this.#load(address, options.signal).catch((error: unknown) => {
        if (declared || !(error instanceof ViewerError && FOLDER_SIGNS.includes(error.code))) throw error;
      }));
    if (typeof loaded === "object" && "table" in loaded) return this.#readKey(url, address, loaded, options);
    if (declared) return undefined;
    const bytes = await this.#files.read(url, options);
    if (bytes) this.#known.set(file, "folder", file.length);
    return bytes;
  }

  #load({ file, declared }: ReferenceAddress, signal?: AbortSignal): Promise<References | Uint8Array | undefined> {
    return this.#loading.join(`${declared} ${file}`, signal, async (shared) => {
      const bytes = await this.#files.read(file, { shared: true, signal: shared });
      if (!bytes) return undefined;
      const document = parseJson(bytes, file);
      if (typeof document === "object" && document && "coverslip" in document) throw viewFile(file);
      if (!holdsReferences(document)) {
        if (declared) throw broken(file, document === undefined ? "it is not JSON" : "it lists no Zarr metadata");
        return bytes;
      }
      const table = new ReferenceTable(file, document);
      const references = { table, targets: new Targets(file, table), lastFound: 0 };
      this.#known.set(file, references, bytes.length + table.size * BYTES_PER_ENTRY);
      return references;
    });
  }

  async #readKey(url: string, { file, key }: ReferenceAddress, references: References, options: ReadOptions) {
    const { table, targets, lastFound } = references;
    const reference = table.get(decodePath(key)) ?? (key === ".zmetadata" ? consolidate(table, file) : undefined);
    if (!reference) return undefined;
    if (reference instanceof Uint8Array) return options.range ? cut(url, reference, options.range) : reference;

    const { target, span } = reference;
    const range = span ? partOf(url, span, options) : options.range;
    const addresses = targets.addresses(target);
    for (const address of new Set([...addresses.slice(lastFound, lastFound + 1), ...addresses])) {
      const bytes = await this.#files.read(address, { ...options, range }).catch(deniedAsAbsent);
      if (!bytes) continue;
      if (bytes.length > 0) references.lastFound = addresses.indexOf(address);
      return bytes;
    }
    throw missingTarget(file, target);
  }
}

/** Where the range that is asked of a key lies in its target. */
function partOf(url: string, span: Span, options: ReadOptions): Span {
  const { offset, length } = spanIn(url, span.length, options.range);
  if (length > limitOf(options).bytes) throw pastLimit(url, limitOf(options));
  return { offset: span.offset + offset, length };
}

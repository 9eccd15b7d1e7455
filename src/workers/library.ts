import type { Shelf } from "../formats/reader.ts";
import { join, open, openAsStored, readerOf } from "../formats/readers.ts";
import { formatsSuggestedBy } from "../formats/table.ts";
import { type FormatName, type Image, type Level, ZARR } from "../model/image.ts";
import { MIB } from "../model/limits.ts";
import { product } from "../model/numbers.ts";
import { type Chunk, DATA_TYPES } from "../model/pixels.ts";
import { messageOf, ViewerError } from "../model/problem.ts";
import { levelKey, type Stored } from "../model/raster.ts";
import type { Address, Ancestor, Opened, OpenRequest, Reading } from "../model/scene.ts";
import type { Store } from "../stores/store.ts";
import { joinUrl, showUrl } from "../stores/url.ts";
import type { Demand } from "./queue/demand.ts";
import { Gate } from "./queue/gate.ts";
import { SharedCache } from "./queue/shared-cache.ts";
import { Wire } from "./queue/wire.ts";

/** Wherever chunks get decoded: other workers in the browser, the same thread in tests. */
export interface Decoding {
  prepare(format: FormatName, level: Level): Promise<void>;
  decode(format: FormatName, level: Level, bytes: Uint8Array): Promise<Chunk>;
}

const CHUNK_CACHE_BYTES = 256 * MIB;
const METADATA_CACHE_BYTES = 32 * MIB;
const PARSED_CACHE_BYTES = 128 * MIB;

/**
 * Chunks between request and decoding. A large one takes a slot for each `SLOT_BYTES`, which bounds the memory in
 * flight. A small one in a shard takes only a part of one, so that its neighbours can be fetched with it.
 */
const SLOTS = 32;
const SLOT_BYTES = 4 * MIB;
const LEAST_IN_SHARD = 1 / 32;

/** Metadata and decoded chunks on demand: one queue and one cache for everything that the viewer reads. */
export class Library {
  readonly #store: Store;
  readonly #wire: Wire;
  readonly #decoding: Decoding;
  readonly #gate = new Gate(SLOTS);
  readonly #chunks = new SharedCache<Chunk | undefined>(CHUNK_CACHE_BYTES, (chunk) => chunk?.data.byteLength ?? 0);
  readonly #documents = new SharedCache<Uint8Array | undefined>(METADATA_CACHE_BYTES, (bytes) => bytes?.length ?? 0);
  readonly #parsed = new SharedCache<{ bytes: number }>(PARSED_CACHE_BYTES, ({ bytes }) => bytes);

  constructor(store: Store, decoding: Decoding) {
    this.#store = store;
    this.#wire = new Wire(store);
    this.#decoding = decoding;
  }

  open(request: OpenRequest, demand: Demand): Promise<Opened> {
    return open(this.#shelfFor(demand), request);
  }

  join(urls: string[], reading: Reading, demand: Demand): Promise<Address | undefined> {
    return join(this.#shelfFor(demand), urls, reading);
  }

  forgetDocuments(): void {
    this.#documents.clear();
    this.#parsed.clear();
  }

  async ancestors(url: string, demand: Demand): Promise<Ancestor[]> {
    if (formatsSuggestedBy(url).length > 0) return [];
    const reader = await readerOf(ZARR);
    return (await reader.ancestors?.(this.#shelfFor(demand), url)) ?? [];
  }

  async documents({ reader, url, levels }: Pick<Image, "reader" | "url" | "levels">, demand: Demand) {
    return (await (await readerOf(reader)).documents?.(this.#shelfFor(demand), url, levels)) ?? [];
  }

  /** The whole of a file that must be there. */
  async file(url: string, demand: Demand): Promise<Uint8Array> {
    const bytes = await this.#shelfFor(demand).read(url);
    if (bytes) return bytes;
    throw new ViewerError("not-found", `There is no file at ${showUrl(url)}.`, { advice: "Check the address." });
  }

  /** Gives `undefined` for a chunk that is not stored. */
  chunk(plane: Stored, coords: number[], demand: Demand): Promise<Chunk | undefined> {
    const { chunks, dtype, shards } = plane.level;
    const least = shards ? LEAST_IN_SHARD : 1;
    const weight = least * Math.ceil((product(chunks) * DATA_TYPES[dtype].bytes) / SLOT_BYTES / least);
    return this.#chunks.get(`${levelKey(plane)} ${coords}`, demand, async (shared) => {
      const inlays = await (await readerOf(plane.reader)).inlays?.(
        this.#shelfFor(shared),
        plane.url,
        plane.level,
        coords,
      );
      if (inlays) {
        const { compose } = await import("./compose.ts");
        return compose(plane.level, coords, inlays, (inlay, at) => this.chunk(inlay, at, shared));
      }
      const read = () => this.#readChunk(plane, coords, shared);
      // The bytes went down with the decoder that died, so they are fetched again.
      const again = (error: unknown) =>
        error instanceof ViewerError && error.code === "worker" ? read() : Promise.reject(error);
      return this.#gate.run(shared, weight, () => read().catch(again));
    });
  }

  async #readChunk({ reader, url, level }: Stored, coords: number[], demand: Demand): Promise<Chunk | undefined> {
    const [bytes] = await Promise.all([
      readerOf(reader).then(({ fetchChunk }) => fetchChunk(this.#shelfFor(demand), url, level, coords)),
      this.#decoding.prepare(reader, level),
    ]);
    if (!bytes) return undefined;
    return this.#decoding.decode(reader, level, bytes).catch((cause: unknown) => {
      if (cause instanceof ViewerError && cause.code !== "internal") throw cause;
      const chunk = `Chunk ${coords.join(", ")} of ${showUrl(joinUrl(url, level.path))}`;
      throw new ViewerError("corrupt-chunk", `${chunk} cannot be decoded (${messageOf(cause)}).`, {
        advice: "The file is damaged or cut short; copy it to the server again.",
        cause,
      });
    });
  }

  #shelfFor(demand: Demand): Shelf {
    return {
      size: (url) => this.#wire.size(url, demand),
      list: async (url) => this.#store.list?.(url),
      open: (request) => this.open(request, demand),
      openAsStored: (request) => openAsStored(this.#shelfFor(demand), request),
      documents: (image) => this.documents(image, demand),
      keep: (key, work) => this.#parsed.get(key, demand, (shared) => work(this.#shelfFor(shared))),
      read: (url, options = {}) => {
        const read = (reader: Demand) => this.#wire.read(url, options, reader);
        return options.shared
          ? this.#documents.get(`${url} ${JSON.stringify(options.range)}`, demand, read)
          : read(demand);
      },
    };
  }
}

import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { isDocument, lengthOf, limitOf, pastLimit } from "../bounds.ts";
import type { Access, ReadOptions, Store } from "../store.ts";
import { Client } from "./client.ts";
import { StatusError } from "./errors.ts";
import { Lapses } from "./lapses.ts";
import { Ranges } from "./ranges.ts";
import { REAL_TIME, type Timing } from "./timing.ts";
import { isWebPage, WEB_PAGE, type WebPage } from "./web-page.ts";

const WHOLE_FILES_BYTES = 256 * MIB;

/** The files of one origin. */
class Origin implements Store {
  readonly #client: Client;
  readonly #ranges: Ranges;
  readonly #lapses: Lapses;

  constructor(client: Client, wholeFiles: Lru<Uint8Array>) {
    this.#client = client;
    this.#ranges = new Ranges(client, wholeFiles);
    this.#lapses = new Lapses(client);
  }

  async read(url: string, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    const found = await this.#fetch(url, options).catch(async (error: unknown) => {
      if (error instanceof StatusError && error.status === 403) await this.#lapses.ruleOut(url, options);
      throw error;
    });
    if (found === WEB_PAGE) {
      await this.#lapses.ruleOut(url, options);
      return undefined;
    }
    if (found) this.#lapses.noteGiven(url, options);
    return found;
  }

  size(url: string, signal?: AbortSignal): Promise<number | undefined> {
    return this.#ranges.size(url, signal);
  }

  async #fetch(url: string, options: ReadOptions): Promise<Uint8Array | WebPage | undefined> {
    const { range, signal } = options;
    const limit = limitOf(options);
    if (range) {
      if (lengthOf(range) > limit.bytes) throw pastLimit(url, limit);
      // HTTP has no way to ask for no bytes.
      return lengthOf(range) === 0 ? new Uint8Array() : this.#ranges.read(url, range, signal);
    }
    return this.#client.send({ url, signal, isProbe: isDocument(options) }, async (reply) => {
      // A page in place of a chunk may well be larger than the chunk.
      const bytes = await reply.whole(reply.isLabelledHtml ? Math.max(limit.bytes, MIB) : limit.bytes);
      if (bytes && isWebPage(bytes, reply)) return WEB_PAGE;
      if (!bytes || bytes.length > limit.bytes) throw pastLimit(url, limit);
      return bytes;
    });
  }
}

export function createHttpStore(access: Access[] = [], timing: Timing = REAL_TIME): Store {
  const origins = new Map<string, Origin>();
  const wholeFiles = new Lru<Uint8Array>(WHOLE_FILES_BYTES);
  const originOf = (url: string) => {
    const name = new URL(url).origin;
    let origin = origins.get(name);
    if (!origin) {
      const own = access.findLast((each) => URL.canParse(each.origin) && new URL(each.origin).origin === name);
      origin = new Origin(new Client(own ?? {}, timing), wholeFiles);
      origins.set(name, origin);
    }
    return origin;
  };
  return {
    read: async (url, options) => originOf(url).read(url, options),
    size: async (url, signal) => originOf(url).size(url, signal),
  };
}

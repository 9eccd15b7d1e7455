/**
 * A 403 or a web page may mean that a key is absent, or that access has lapsed. An absent chunk is drawn as its fill
 * value, so the two must not be confused.
 */

import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { isDocument } from "../bounds.ts";
import { unlessAborted } from "../in-flight.ts";
import type { ReadOptions } from "../store.ts";
import type { Client } from "./client.ts";
import { accessLapsed, StatusError } from "./errors.ts";
import { servesWebPage } from "./web-page.ts";

const PAUSE_MS = 50;

/** A file that the server has given, and will give again for as long as access lasts. */
class Witness {
  url: string;
  /** What the latest check found. */
  hasLapsed = false;
  readonly #client: Client;
  #running: Promise<unknown> = Promise.resolve();
  #next: Promise<boolean> | undefined;

  constructor(client: Client, url: string) {
    this.#client = client;
    this.url = url;
  }

  /**
   * Only a check that starts after a refusal can vouch for it, so no verdict is reused. Checks run one at a time,
   * with a pause after each, and all the refusals that arrive meanwhile share the next.
   */
  isStillGiven(signal: AbortSignal | undefined): Promise<boolean> {
    if (!this.#next) {
      this.#next = this.#running.then(() => this.#check());
      this.#running = this.#next.catch(() => {}).then(() => this.#client.timing.wait(PAUSE_MS));
    }
    return unlessAborted(this.#next, signal);
  }

  async #check(): Promise<boolean> {
    this.#next = undefined;
    const isRefused = await servesWebPage(this.#client, this.url).catch((error: unknown) => {
      if (error instanceof StatusError && (error.status === 401 || error.status === 403)) return true;
      throw error;
    });
    this.hasLapsed = isRefused === true;
    return !this.hasLapsed;
  }
}

function queryOf(url: string): string {
  return url.includes("?") ? url.slice(url.indexOf("?")) : "";
}

/** Watches over the access to one origin. */
export class Lapses {
  readonly #client: Client;
  /** By query, since each signature lapses on its own. */
  readonly #witnesses = new Lru<Witness>(MIB);
  /** Files of which a part has been given, and whose other parts therefore cannot be absent. */
  readonly #begun = new Lru<true>(4 * MIB);

  constructor(client: Client) {
    this.#client = client;
  }

  noteGiven(url: string, { range }: ReadOptions): void {
    if (range) this.#begun.set(url, true, url.length);
    const witness = this.#witnesses.get(queryOf(url));
    if (witness) witness.url = url;
    else this.#witnesses.set(queryOf(url), new Witness(this.#client, url), url.length);
  }

  /** Throws unless the refusal of this read may be taken for absence. */
  async ruleOut(url: string, options: ReadOptions): Promise<void> {
    const witness = this.#witnesses.get(queryOf(url));
    // Probes for metadata are refused all the time, hold up the first picture, and paint nothing.
    if (!witness || (isDocument(options) && !witness.hasLapsed)) return;
    if (this.#begun.get(url) || !(await witness.isStillGiven(options.signal))) throw accessLapsed(url);
  }
}

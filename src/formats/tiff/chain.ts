/**
 * The pages of a file. Each directory only points to the next, so finding a far one by one request for each is slow.
 * The chain is therefore followed no further than is needed, and in as few round trips as the file allows.
 */

import { LIMITS, MIB } from "../../model/limits.ts";
import { nth, range } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import { type ByteFile, requireFile } from "../file/byte-file.ts";
import { remembered } from "../remembered.ts";
import { DIRECTORY_BYTES, Directory, type Header, readHeader, type Source } from "./directory.ts";
import { isUncompressed, kindOf, tablesOf } from "./layout.ts";
import { listedOffsets } from "./listed-offsets.ts";
import { planReadAhead, ReadAhead } from "./read-ahead.ts";
import { isTiff } from "./signature.ts";

/** A page further off than this is looked up in a list, if there is one. */
const NEAR_PAGES = 8;
/** A leap checks so many of the pages that it passes, at once. Over fewer bytes than this, walking is cheaper. */
const LEAP = { checks: 12, leastBytes: 64 * 1024 };

/** How much may be spent on following the chain. The last round trip may go past the bytes. */
export interface Budget {
  rounds: number;
  bytes: number;
}

const UNLIMITED: Budget = { rounds: Infinity, bytes: Infinity };

interface Page {
  offset: number;
  kind: string;
  /** Where its pixels begin, if they are uncompressed. */
  pixels: number | undefined;
}

/** A page's tags being unreadable ends the chain; a failed request does not. */
export function damageAsAbsent(error: unknown): undefined {
  if (error instanceof ViewerError && ["truncated", "invalid-file"].includes(error.code)) return undefined;
  throw error;
}

export class Chain {
  readonly header: Header;
  /** Those found so far, from the first. */
  readonly pages: Page[] = [];
  /** How the chain ends, once it has been followed that far: as it should, outside the file, or in nonsense. */
  end: "whole" | "cut" | "broken" | undefined;
  #next: number;
  readonly #seen = new Set<number>();
  readonly #kinds = new Map<string, string>();
  #listed: number[] | undefined;
  #step: Promise<void> | undefined;
  /** How many of the last pages are alike and evenly spaced, and how many must be before the next leap. */
  #run = 0;
  #patience = 3;
  /** The first page that a leap found out of step. */
  #irregular = 0;

  constructor(header: Header) {
    this.header = header;
    this.#next = header.first;
  }

  /** `undefined` if the chain ends sooner, or if the page is not reached within the budget. */
  async page(file: ByteFile, number: number, budget = UNLIMITED): Promise<Directory | undefined> {
    const listed = await this.#lookUp(file, number);
    if (listed) return listed;
    await this.follow(file, number + 1, budget);
    const page = this.pages[number];
    return page && Directory.read(file, this.header, page.offset);
  }

  /** Goes on until so many pages are known. Callers take turns, each reading through its own `file`. */
  async follow(file: ByteFile, count = Infinity, { rounds, bytes } = UNLIMITED): Promise<void> {
    const mostBytes = file.metadataBytes + bytes;
    for (
      let round = 0;
      this.pages.length < count && !this.end && round < rounds && file.metadataBytes < mostBytes;
      round++
    ) {
      if (this.#step) await this.#step.catch(() => {});
      else {
        this.#step = this.#advance(file, count - this.pages.length).finally(() => {
          this.#step = undefined;
        });
        await this.#step;
      }
    }
  }

  /** A list is believed while it agrees with the pages that are known, and with each that is read by it. */
  async #lookUp(file: ByteFile, number: number): Promise<Directory | undefined> {
    if (this.end || number < this.pages.length) return undefined;
    if (number > this.pages.length + NEAR_PAGES && file.size > file.head.length && !this.#listed) {
      const agrees = (list: number[]) =>
        list[this.pages.length] === this.#next && this.pages.every(({ offset }, i) => list[i] === offset);
      const lists = await listedOffsets(file);
      this.#listed ??= lists.find(agrees) ?? [];
    }
    const [offset, next = 0] = this.#listed?.slice(number, number + 2) ?? [];
    if (offset === undefined) return undefined;
    const page = await Directory.read(file, this.header, offset).catch(damageAsAbsent);
    if (page?.next === next) return page;
    this.#listed = [];
    return undefined;
  }

  async #advance(file: ByteFile, wanted: number): Promise<void> {
    if (await this.#leap(file, wanted)) return;
    const offsets = [...this.pages.slice(-32).map(({ offset }) => offset), this.#next];
    const ahead = await ReadAhead.of(file, planReadAhead(offsets, wanted, this.pages.length));
    do {
      const found = await this.#read(ahead, this.#next);
      if (found) this.#add(found.page, found.next);
      else this.end = file.holds(this.#next, DIRECTORY_BYTES) ? "broken" : "cut";
    } while (!this.end && ahead.covers(this.#next, DIRECTORY_BYTES));
  }

  async #read(source: Source, offset: number): Promise<{ page: Page; next: number } | undefined> {
    try {
      const directory = await Directory.read(source, this.header, offset);
      const [table] = tablesOf(directory);
      if (!directory.field(table)) return undefined;
      const kind = await kindOf(directory);
      if (!this.#kinds.has(kind)) this.#kinds.set(kind, kind);
      const pixels = isUncompressed(directory)
        ? (directory.scalar(table) ?? directory.field(table)?.offset)
        : undefined;
      return { page: { offset, kind: this.#kinds.get(kind) ?? kind, pixels }, next: directory.next };
    } catch (error) {
      return damageAsAbsent(error);
    }
  }

  #add(page: Page, next: number): void {
    this.#run = isSame(page, this.#expected(1)) ? this.#run + 1 : Math.min(2, this.pages.length + 1);
    this.pages.push(page);
    this.#seen.add(page.offset);
    this.#next = next;
    if (next === 0) this.end = "whole";
    else if (this.#seen.has(next) || this.pages.length >= LIMITS.images) this.end = "broken";
  }

  /** The page so many after the last, were all spaced like the last two. */
  #expected(steps: number): Page | undefined {
    const [before, last] = [this.pages.at(-2), this.pages.at(-1)];
    if (before?.pixels === undefined || last?.pixels === undefined || before.kind !== last.kind) return undefined;
    return {
      offset: last.offset + steps * (last.offset - before.offset),
      kind: last.kind,
      pixels: last.pixels + steps * (last.pixels - before.pixels),
    };
  }

  /**
   * Uncompressed pages of one size lie at equal distances, so most need not be read: it is enough that some, spread
   * over the stretch, lie to the byte where they should. Gives whether any were found so.
   */
  async #leap(file: ByteFile, wanted: number): Promise<boolean> {
    const known = this.pages.length;
    if (this.#run < this.#patience || this.#expected(1)?.offset !== this.#next) return false;
    const last = nth(this.pages, known - 1).offset;
    const stride = this.#next - last;
    const regular = this.#irregular >= known ? this.#irregular - known : Infinity;
    const length = Math.min(wanted, regular, Math.floor((file.size - this.#next) / stride), LIMITS.images - known);
    if (stride <= 0 || length < 2 || length * stride < LEAP.leastBytes) return false;

    const checks = Math.min(LEAP.checks, length);
    const steps = range(checks).map((i) => Math.ceil(((i + 1) * length) / checks));
    const found = await Promise.all(steps.map((step) => this.#read(file, last + step * stride)));
    const failed = steps.findIndex(
      (step, i) =>
        !isSame(found[i]?.page, this.#expected(step)) ||
        (i > 0 && found[i - 1]?.next !== last + (nth(steps, i - 1) + 1) * stride),
    );
    if (failed >= 0) {
      this.#irregular = known - 1 + nth(steps, failed);
      this.#patience *= failed === 0 && length <= LEAP.checks ? 2 : 1;
    }
    const passed = failed < 0 ? checks : failed;
    for (let left = steps[passed - 1] ?? 0; left > 0 && !this.end; left--) {
      const page = this.#expected(1);
      if (page) this.#add(page, left > 1 ? page.offset + stride : (found[passed - 1]?.next ?? 0));
    }
    return true;
  }
}

function isSame(a: Page | undefined, b: Page | undefined): boolean {
  return a !== undefined && a.offset === b?.offset && a.kind === b.kind && a.pixels === b.pixels;
}

/** A chain grows after it has been counted, so each is counted as if it were long. */
const CHAIN_BYTES = MIB / 16;

const chainAt = remembered(
  async (shelf, url) => {
    const file = await requireFile(shelf, url);
    if (!isTiff(file.head) || file.size < 16) throw file.damaged("it has no TIFF header");
    return new Chain(readHeader(file.head));
  },
  () => CHAIN_BYTES,
);

export function chainOf(file: ByteFile): Promise<Chain> {
  return chainAt(file.shelf, file.url);
}

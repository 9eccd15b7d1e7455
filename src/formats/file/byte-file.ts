/** One file, read by range. No offset or length is believed until it has been checked against the file's size. */

import { viewOf } from "../../codecs/codec.ts";
import { LIMITS, MIB } from "../../model/limits.ts";
import { range } from "../../model/numbers.ts";
import { ViewerError } from "../../model/problem.ts";
import { CHUNK, pastLimit } from "../../stores/bounds.ts";
import type { SizeLimit } from "../../stores/store.ts";
import { joinUrl, lastSegment, showUrl } from "../../stores/url.ts";
import { failedAsAbsent, refusedAsAbsent } from "../absence.ts";
import type { Shelf } from "../reader.ts";
import { remembered } from "../remembered.ts";

const HEAD_BYTES = 16 * 1024;
/** Metadata is read in whole blocks, since the next thing wanted usually lies just behind the last. */
const BLOCK_BYTES = 8 * 1024;
const METADATA: SizeLimit = { bytes: LIMITS.metadataBytes, name: "a metadata document" };

interface Opening {
  head: Uint8Array;
  size: number;
}

export class ByteFile {
  readonly shelf: Shelf;
  readonly url: string;
  /** The first 16 KiB, or all of a shorter file. It is shared, and must not be changed. */
  readonly head: Uint8Array;
  readonly size: number;
  /** How much has been asked of `metadata`. */
  metadataBytes = 0;

  constructor(shelf: Shelf, url: string, { head, size }: Opening) {
    this.shelf = shelf;
    this.url = url;
    this.head = head;
    this.size = size;
  }

  get name(): string {
    return lastSegment(this.url);
  }

  holds(offset: number, length: number): boolean {
    return isCount(offset) && isCount(length) && offset + length <= this.size;
  }

  /** Pixels. They are the caller's own, and neighbouring reads go out as one. `what` is as in "plane z 4/10". */
  async read(offset: number, length: number, what: string): Promise<Uint8Array> {
    this.#check(offset, length, what, CHUNK);
    if (offset + length <= this.head.length) return this.head.slice(offset, offset + length);
    return (await this.shelf.read(this.url, { range: { offset, length } })) ?? absent(this.url);
  }

  /** Headers and indexes, which are cached. The bytes are shared, and must be neither changed nor transferred. */
  async metadata(offset: number, length: number, what: string): Promise<Uint8Array> {
    this.#check(offset, length, what, METADATA);
    this.metadataBytes += length;
    if (offset + length <= this.head.length) return this.head.subarray(offset, offset + length);
    const start = offset - (offset % BLOCK_BYTES);
    const end = Math.min(this.size, Math.ceil((offset + length) / BLOCK_BYTES) * BLOCK_BYTES);
    const blocks = await this.shelf.read(this.url, { range: { offset: start, length: end - start }, shared: true });
    return (blocks ?? absent(this.url)).subarray(offset - start, offset - start + length);
  }

  /** As `metadata`. Reading past the end of the view is reported as damage to the file. */
  async view(offset: number, length: number, what: string): Promise<DataView> {
    return viewOf(await this.metadata(offset, length, what));
  }

  /** A file by its path from this one's folder, or `undefined` if it is not there. */
  sibling(path: string): Promise<ByteFile | undefined> {
    return openFile(this.shelf, joinUrl(this.url, `../${path}`)).catch(refusedAsAbsent);
  }

  /** `fault` is as in "its directory lists no images". */
  damaged(fault: string, cause?: unknown): ViewerError {
    return new ViewerError("invalid-file", `${showUrl(this.url)} is damaged: ${fault}.`, {
      advice: "Copy or export it again.",
      cause,
    });
  }

  #check(offset: number, length: number, what: string, limit: SizeLimit): void {
    if (!isCount(offset) || !isCount(length)) throw this.damaged(`it gives an impossible place for ${what}`);
    if (offset + length > this.size) {
      const message = `${showUrl(this.url)} ends at byte ${this.size.toLocaleString("en")}, before the end of ${what}.`;
      throw new ViewerError("truncated", message, { advice: "The file is cut short or damaged; copy it again." });
    }
    if (length > limit.bytes) throw pastLimit(this.url, limit);
  }
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

function absent(url: string): never {
  throw new ViewerError("not-found", `There is no file at ${showUrl(url)}.`, { advice: "Check the address." });
}

/** For a server that does not tell sizes: narrows down where the file ends, by asking for single bytes. */
async function searchForEnd(shelf: Shelf, url: string): Promise<number> {
  let [least, most] = [HEAD_BYTES, 2 ** 24 * MIB];
  while (least < most) {
    const sizes = range(7).map((i) => Math.min(most, Math.floor(least * (most / least) ** ((i + 1) / 8)) + 1));
    await Promise.all(
      [...new Set(sizes)].map(async (size) => {
        const last = await shelf.read(url, { range: { offset: size - 1, length: 1, atMost: true } });
        if (last?.length) least = Math.max(least, size);
        else most = Math.min(most, size - 1);
      }),
    );
  }
  return least;
}

const openingOf = remembered(
  async (shelf, url): Promise<Opening | undefined> => {
    const head = await shelf.read(url, { range: { offset: 0, length: HEAD_BYTES, atMost: true } });
    if (!head || head.length < HEAD_BYTES) return head && { head, size: head.length };
    const told = await shelf.size?.(url).catch(failedAsAbsent);
    return { head, size: told && told >= HEAD_BYTES ? told : await searchForEnd(shelf, url) };
  },
  (opening) => opening?.head.length ?? 0,
);

/** Gives `undefined` for a file that is not there. Only the first opening of a file costs a request. */
export async function openFile(shelf: Shelf, url: string): Promise<ByteFile | undefined> {
  const opening = await openingOf(shelf, url);
  return opening && new ByteFile(shelf, url, opening);
}

export async function requireFile(shelf: Shelf, url: string): Promise<ByteFile> {
  return (await openFile(shelf, url)) ?? absent(url);
}

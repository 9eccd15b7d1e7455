/** How much a read gives: no less than its range, and no more than its limit. */

import { LIMITS, MIB } from "../model/limits.ts";
import { ViewerError } from "../model/problem.ts";
import type { ByteRange, ReadOptions, SizeLimit, Span } from "./store.ts";
import { showUrl } from "./url.ts";

const DOCUMENT: SizeLimit = { bytes: LIMITS.metadataBytes, name: "a metadata document" };
/** Data that does not compress comes out of a codec a little larger than it went in. */
export const CHUNK: SizeLimit = { bytes: LIMITS.chunkBytes + 16 * MIB, name: "a chunk" };

export function isDocument({ shared, range, limit }: ReadOptions): boolean {
  return shared === true && !range && !limit;
}

export function limitOf(options: ReadOptions): SizeLimit {
  return options.limit ?? (isDocument(options) ? DOCUMENT : CHUNK);
}

export function pastLimit(url: string, { bytes, name }: SizeLimit): ViewerError {
  const size = bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} bytes`;
  return new ViewerError("limit", `${showUrl(url)} is larger than the limit of ${size} for ${name}.`, {
    advice: "Check that it is the right file, or write the data again in smaller pieces.",
  });
}

export function lengthOf(range: ByteRange): number {
  return "suffix" in range ? range.suffix : range.length;
}

export function pastEnd(url: string, range: ByteRange): ViewerError {
  const needed = "suffix" in range ? range.suffix : range.offset + range.length;
  return new ViewerError("truncated", `${showUrl(url)} should have at least ${needed} bytes, but has fewer.`, {
    advice: "The file is cut short; copy it again.",
  });
}

/** Where a range lies in a file of this size. No range is all of it. */
export function spanIn(url: string, size: number, range: ByteRange = { offset: 0, length: size }): Span {
  const room = "suffix" in range ? size : Math.max(0, size - range.offset);
  const length = range.atMost ? Math.min(lengthOf(range), room) : lengthOf(range);
  const offset = "suffix" in range ? size - length : range.atMost ? size - room : range.offset;
  if (offset < 0 || offset + length > size) throw pastEnd(url, range);
  return { offset, length };
}

/** A copy of a range of a whole file. */
export function cut(url: string, file: Uint8Array, range: ByteRange): Uint8Array {
  const { offset, length } = spanIn(url, file.length, range);
  return file.slice(offset, offset + length);
}

/** Fetches the places where the next directories probably lie, so that one round trip finds several. */

import { MIB } from "../../model/limits.ts";
import { clamp, nth, range } from "../../model/numbers.ts";
import type { Span } from "../../stores/store.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { DIRECTORY_BYTES, type Source } from "./directory.ts";

/** Directories this close together are read with all that lies between them. */
const DENSE = { strideBytes: 16 * 1024, mostBytes: 4 * MIB };
/** Others are looked for in windows, as many as can be placed with this margin. */
const SPARSE = { windows: 12, marginBytes: 16 * 1024 };

/**
 * `offsets` are those of the latest directories and, last, of the next one. The reach grows with the pages `known`,
 * so that a short chain costs few bytes.
 */
export function planReadAhead(offsets: number[], wanted: number, known: number): Span[] {
  const next = nth(offsets, offsets.length - 1);
  const own = { offset: next, length: 8 * DIRECTORY_BYTES };
  // The first directory often lies apart from the rest.
  const recent = offsets.slice(known < offsets.length ? 1 : 0);
  const strides = recent.slice(1).map((offset, i) => offset - nth(recent, i));
  const mean = strides.reduce((sum, stride) => sum + stride, 0) / strides.length;
  const pages = Math.min(wanted, 8 * known);
  if (!(mean > 0) || pages < 2) return [own];
  if (mean <= DENSE.strideBytes)
    return [{ offset: next, length: clamp(Math.ceil(pages * mean), own.length, DENSE.mostBytes) }];
  if (strides.length < 4) return [own];
  const deviation = Math.sqrt(strides.reduce((sum, stride) => sum + (stride - mean) ** 2, 0) / strides.length);
  return range(Math.min(pages, SPARSE.windows)).flatMap((step) => {
    const margin = Math.ceil(3 * deviation * Math.sqrt(step));
    const window = { offset: Math.round(next + step * mean) - margin, length: 2 * margin + DIRECTORY_BYTES };
    return margin <= SPARSE.marginBytes ? window : [];
  });
}

/** A file, some windows of which are at hand. */
export class ReadAhead implements Source {
  readonly #file: ByteFile;
  readonly #windows: { offset: number; bytes: Uint8Array }[];

  static async of(file: ByteFile, spans: Span[]): Promise<ReadAhead> {
    const windows = spans
      .filter(({ offset }) => file.holds(offset, 1))
      .map(async ({ offset, length }) => ({
        offset,
        bytes: await file.metadata(offset, Math.min(length, file.size - offset), "the tags of a page"),
      }));
    return new ReadAhead(file, [{ offset: 0, bytes: file.head }, ...(await Promise.all(windows))]);
  }

  private constructor(file: ByteFile, windows: { offset: number; bytes: Uint8Array }[]) {
    this.#file = file;
    this.#windows = windows;
  }

  get size(): number {
    return this.#file.size;
  }

  holds(offset: number, length: number): boolean {
    return this.#file.holds(offset, length);
  }

  damaged(fault: string) {
    return this.#file.damaged(fault);
  }

  /** Whether as much of a span as the file has is at hand. */
  covers(offset: number, length: number): boolean {
    return this.#atHand(offset, Math.min(length, this.size - offset)) !== undefined;
  }

  async metadata(offset: number, length: number, what: string): Promise<Uint8Array> {
    return this.#atHand(offset, length) ?? this.#file.metadata(offset, length, what);
  }

  #atHand(offset: number, length: number): Uint8Array | undefined {
    const window = this.#windows.find(
      (each) => offset >= each.offset && offset + length <= each.offset + each.bytes.length,
    );
    return window?.bytes.subarray(offset - window.offset, offset - window.offset + length);
  }
}

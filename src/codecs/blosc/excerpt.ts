/**
 * Part of what a frame holds, without reading or decoding the rest. An excerpt is a smaller frame of the blocks that
 * hold the part, behind the number of its decoded bytes that come before the part.
 */

import { nth, range } from "../../model/numbers.ts";
import { concatenate } from "../../stores/collect.ts";
import type { Span } from "../../stores/store.ts";
import { viewOf } from "../codec.ts";
import { type Header, isStored, longestEncoding, readStarts, sizeOfBlock, writeFrame } from "./frame.ts";

/** Reads bytes of a frame. They are `shared` if other parts of it need the very same ones. */
export type ReadFrame = (span: Span, shared: boolean) => Promise<Uint8Array>;

const PREFIX_BYTES = 4;

function pack(skip: number, frame: Uint8Array): Uint8Array {
  const excerpt = concatenate([new Uint8Array(PREFIX_BYTES), frame]);
  viewOf(excerpt).setUint32(0, skip, true);
  return excerpt;
}

export function unpackExcerpt(excerpt: Uint8Array): { skip: number; frame: Uint8Array } {
  return { skip: viewOf(excerpt).getUint32(0, true), frame: excerpt.subarray(PREFIX_BYTES) };
}

/** Where these blocks lie in the frame. Threads write blocks as they finish, so each ends at the next larger start. */
function spansOf(header: Header, starts: Uint32Array, blocks: number[]): Span[] {
  const sorted = starts.toSorted();
  const ends = new Map(Array.from(sorted, (start, i) => [start, sorted[i + 1] ?? header.length]));
  return blocks.map((block) => {
    const offset = nth(starts, block);
    const room = (ends.get(offset) ?? header.length) - offset;
    return { offset, length: Math.min(room, longestEncoding(sizeOfBlock(header, block))) };
  });
}

/** The runs in which to read some spans, and where each span begins once those are laid end to end. */
function runsOf(spans: Span[], merge: boolean): { runs: Span[]; starts: number[] } {
  const runs: Span[] = [];
  const starts = spans.map(() => 0);
  let at = 0;
  for (const [i, span] of [...spans.entries()].sort(([, a], [, b]) => a.offset - b.offset)) {
    const run = runs.at(-1);
    if (merge && run && run.offset + run.length === span.offset) run.length += span.length;
    else runs.push({ ...span });
    starts[i] = at;
    at += span.length;
  }
  return { runs, starts };
}

/** `part` counts decoded bytes, and lies within the frame's `size`. */
export async function readExcerpt(header: Header, part: Span, read: ReadFrame): Promise<Uint8Array> {
  const { size, blockSize, tableEnd } = header;
  if (isStored(header)) {
    const bytes = await read({ offset: tableEnd + part.offset, length: part.length }, false);
    return pack(0, writeFrame(header, part.length, [], [bytes]));
  }
  const table = readStarts(await read({ offset: 0, length: tableEnd }, true), header);
  const [first, end] = [Math.floor(part.offset / blockSize), Math.ceil((part.offset + part.length) / blockSize)];
  const blocks = range(end - first).map((i) => first + i);
  const shared = blockSize > part.length;
  const { runs, starts } = runsOf(spansOf(header, table, blocks), !shared);
  const data = await Promise.all(runs.map((run) => read(run, shared)));
  const from = first * blockSize;
  return pack(part.offset - from, writeFrame(header, Math.min(end * blockSize, size) - from, starts, data));
}

/** What Micro-Manager puts behind the TIFF header: a summary of the acquisition, and an index of its planes. */

import { viewOf } from "../../codecs/codec.ts";
import { range } from "../../model/numbers.ts";
import { decodeText } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { readHeader } from "./directory.ts";

const MARKS = { indexOffset: 54773648, index: 3453623, summary: 2355492 };
const SUMMARY_AT = 40;
const ENTRY_BYTES = 20;

export interface IndexEntry {
  c: number;
  z: number;
  t: number;
  position: number;
  /** Of the page's directory. */
  offset: number;
}

function wordsOf(file: ByteFile, bytes: Uint8Array): (at: number) => number {
  const [view, { little }] = [viewOf(bytes), readHeader(file.head)];
  return (at) => (at + 4 <= bytes.length ? view.getUint32(at, little) : 0);
}

/** In the order of the pages. Room that was set aside and never filled is left out. */
export async function readIndexMap(file: ByteFile): Promise<IndexEntry[] | undefined> {
  const what = "Micro-Manager's index";
  const header = wordsOf(file, file.head);
  const start = header(12);
  if (header(8) !== MARKS.indexOffset || !file.holds(start, 8)) return undefined;
  const lead = wordsOf(file, await file.metadata(start, 8, what));
  const count = lead(4);
  if (lead(0) !== MARKS.index || !file.holds(start + 8, count * ENTRY_BYTES)) return undefined;
  const word = wordsOf(file, await file.metadata(start + 8, count * ENTRY_BYTES, what));
  const entries = range(count)
    .map((i) => i * ENTRY_BYTES)
    .map((at) => ({ c: word(at), z: word(at + 4), t: word(at + 8), position: word(at + 12), offset: word(at + 16) }))
    .filter(({ offset }) => offset > 0);
  return entries.length > 0 ? entries.sort((a, b) => a.offset - b.offset) : undefined;
}

/** It is JSON. */
export async function readSummary(file: ByteFile): Promise<string | undefined> {
  const header = wordsOf(file, file.head);
  const length = header(SUMMARY_AT - 4);
  if (header(SUMMARY_AT - 8) !== MARKS.summary || !file.holds(SUMMARY_AT, length)) return undefined;
  return decodeText(await file.metadata(SUMMARY_AT, length, "Micro-Manager's summary"));
}

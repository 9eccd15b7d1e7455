/** The central directory, at the end of an archive, which says where each file lies. */

import { LIMITS } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import { deniedAsAbsent, type SizeLimit, type Span, type Store } from "../store.ts";
import { showUrl } from "../url.ts";
import { damaged, notAnArchive, unsupported } from "./errors.ts";
import { Fields } from "./fields.ts";
import { decodeName } from "./names.ts";

export interface Entry {
  /** Where its local header starts. */
  offset: number;
  nameLength: number;
  storedSize: number;
  size: number;
  method: number;
  crc32: number;
  isEncrypted: boolean;
  /** Where its data starts, once the local header has been read. */
  dataOffset?: number;
}

export interface Directory {
  entries: Map<string, Entry>;
  /** Where the directory starts, and so the data of the files ends. */
  offset: number;
}

const END = { signature: 0x06054b50, length: 22 };
const LOCATOR = { signature: 0x07064b50, length: 20 };
const END_64 = { signature: 0x06064b50, length: 56 };
const HEADER = { signature: 0x02014b50, length: 46 };
const ZIP64_FIELD = 0x0001;
const UNICODE_NAME_FIELD = 0x7075;
/** In place of a number that the ZIP64 records hold. */
const SEE_ZIP64 = 0xffffffff;

/** A comment of up to 65,535 bytes follows the end record. */
const TAIL_BYTES = END_64.length + LOCATOR.length + END.length + 0xffff;
const LIMIT: SizeLimit = { bytes: LIMITS.metadataBytes, name: "the directory of a zip archive" };

/** A comment may hold the signature too, so a record that ends with the file wins over one that is followed by more. */
function findEnd(tail: Uint8Array): number | undefined {
  let padded: number | undefined;
  for (const end = new Fields(tail, tail.length - END.length); end.at >= 0; end.at--) {
    if (!end.is(END.signature, END.length)) continue;
    const after = tail.length - end.at - END.length - end.u16(20);
    if (after === 0) return end.at;
    if (after > 0) padded ??= end.at;
  }
  return padded;
}

type Read = (span: Span) => Promise<Uint8Array>;

/** Where the directory lies in the archive, and where the record that follows it lies in the tail. */
async function locate(url: string, tail: Uint8Array, read: Read): Promise<{ span: Span; endInTail: number }> {
  const at = findEnd(tail);
  if (at === undefined) throw notAnArchive(url);
  const split = () => unsupported(url, "is one part of a zip archive in several parts");
  const locator = new Fields(tail, at - LOCATOR.length);
  if (!locator.is(LOCATOR.signature, LOCATOR.length)) {
    const end = new Fields(tail, at);
    if (end.u16(4) !== 0) throw split();
    return { span: { offset: end.u32(16), length: end.u32(12) }, endInTail: at };
  }
  if (locator.u32(16) > 1) throw split();
  const near = new Fields(tail, locator.at - END_64.length);
  const isNear = near.is(END_64.signature, END_64.length);
  const end = isNear ? near : new Fields(await read({ offset: locator.u64(8), length: END_64.length }));
  if (!end.is(END_64.signature, END_64.length)) throw damaged(url, "its ZIP64 record is missing");
  return { span: { offset: end.u64(48), length: end.u64(40) }, endInTail: isNear ? near.at : -1 };
}

function extraField(extra: Uint8Array, id: number): Uint8Array | undefined {
  if (extra.length === 0) return undefined;
  for (const field = new Fields(extra); field.at + 4 <= extra.length; field.at += 4 + field.u16(2)) {
    if (field.u16(0) === id) return extra.subarray(field.at + 4, field.at + 4 + field.u16(2));
  }
  return undefined;
}

function parseEntry(url: string, header: Fields, extra: Uint8Array): Entry {
  const entry: Entry = {
    offset: header.u32(42),
    nameLength: header.u16(28),
    storedSize: header.u32(20),
    size: header.u32(24),
    method: header.u16(10),
    crc32: header.u32(16),
    isEncrypted: (header.u16(8) & 1) !== 0,
  };
  let at = 0;
  for (const key of ["size", "storedSize", "offset"] as const) {
    if (entry[key] !== SEE_ZIP64) continue;
    const wide = extraField(extra, ZIP64_FIELD);
    if (!wide || at + 8 > wide.length) throw damaged(url, "an entry lacks its ZIP64 sizes");
    entry[key] = new Fields(wide).u64(at);
    at += 8;
  }
  return entry;
}

/** The count in the end record is not used, since some writers let it wrap at 65,536. */
function parseEntries(url: string, bytes: Uint8Array): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const header = new Fields(bytes); header.at < bytes.length; ) {
    if (!header.is(HEADER.signature, HEADER.length)) throw damaged(url, "its directory cannot be read");
    const nameAt = header.at + HEADER.length;
    const extraAt = nameAt + header.u16(28);
    const commentAt = extraAt + header.u16(30);
    if (commentAt > bytes.length) throw damaged(url, "its directory is cut short");
    const extra = bytes.subarray(extraAt, commentAt);
    // That field has a version and a checksum before the name.
    const name = decodeName(extraField(extra, UNICODE_NAME_FIELD)?.subarray(5) ?? bytes.subarray(nameAt, extraAt));
    if (name !== undefined) entries.set(name, parseEntry(url, header, extra));
    header.at = commentAt + header.u16(32);
  }
  return entries;
}

/** Reads a part of an archive that is known to be there. A refusal must not pass for the absence of a chunk. */
export async function readPart(files: Store, url: string, range: Span, signal?: AbortSignal, limit?: SizeLimit) {
  const bytes = await files.read(url, { range, signal, limit }).catch(deniedAsAbsent);
  if (bytes) return bytes;
  throw new ViewerError("not-found", `The archive ${showUrl(url)} went missing while it was being read.`, {
    advice: "Check that it is still there and that you still have access, then open it again.",
  });
}

/** Gives `undefined` when there is no such file. */
export async function readDirectory(files: Store, url: string, signal: AbortSignal): Promise<Directory | undefined> {
  const tail = await files.read(url, { range: { suffix: TAIL_BYTES, atMost: true }, signal });
  if (!tail) return undefined;
  const read: Read = (span) => readPart(files, url, span, signal, LIMIT);
  const { span, endInTail } = await locate(url, tail, read);
  const start = endInTail - span.length;
  const isInTail = span.length === 0 || new Fields(tail, start).is(HEADER.signature, HEADER.length);
  const bytes = isInTail ? tail.subarray(start, start + span.length) : await read(span);
  return { entries: parseEntries(url, bytes), offset: span.offset };
}

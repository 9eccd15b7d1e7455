/** A CZI file is a row of segments. Its header says where the directory of sub-blocks and the metadata are. */

import { viewOf } from "../../codecs/codec.ts";
import { range } from "../../model/numbers.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { hasSignature } from "../file/signature.ts";
import { walk } from "../file/walk.ts";
import { entryLength, MOST_ENTRY_BYTES, parseEntry, type SubBlock } from "./sub-block.ts";

const SEGMENT_HEAD = 32;
const [SUB_BLOCK, DIRECTORY, METADATA] = ["ZISRAWSUBBLOCK", "ZISRAWDIRECTORY", "ZISRAWMETADATA"];
const [ATTACHMENTS, ATTACHMENT] = ["ZISRAWATTDIR", "ZISRAWATTACH\0"];
/** The fixed part of a sub-block, of the metadata, of an attachment, and of their directory. */
const FIXED_BYTES = 256;
const ENTRY_AT = SEGMENT_HEAD + 16;
export const SUB_BLOCK_HEAD = { least: SEGMENT_HEAD + FIXED_BYTES, most: ENTRY_AT + MOST_ENTRY_BYTES };

export interface Contents {
  blocks: SubBlock[];
  /** How many entries were left out as impossible. */
  invalid: number;
  /** The directory was lost, and these are the sub-blocks whose headers can be reached. */
  recovered: boolean;
  filePart: number;
  metadataAt: number;
  attachmentsAt: number;
}

/** The first bytes of a segment's content, if that segment is there and the file is long enough. */
async function contentAt(file: ByteFile, at: number, id: string, length: number): Promise<Uint8Array | undefined> {
  if (at === 0 || !file.holds(at, SEGMENT_HEAD + length)) return undefined;
  const bytes = await file.metadata(at, SEGMENT_HEAD + length, "its index");
  return hasSignature(bytes, id) ? bytes.subarray(SEGMENT_HEAD) : undefined;
}

async function readDirectory(file: ByteFile, at: number): Promise<(SubBlock | undefined)[] | undefined> {
  if (at === 0 || !file.holds(at, SEGMENT_HEAD)) return undefined;
  const head = await file.metadata(at, SEGMENT_HEAD, "its directory");
  const length = Number(viewOf(head).getBigUint64(24, true) || viewOf(head).getBigUint64(16, true));
  const bytes = hasSignature(head, DIRECTORY) && length >= 128 && (await contentAt(file, at, DIRECTORY, length));
  if (!bytes) return undefined;
  const view = viewOf(bytes);
  const entries: (SubBlock | undefined)[] = [];
  for (let [left, offset] = [view.getUint32(0, true), 128]; left > 0; left--) {
    const size = entryLength(view, offset);
    if (!size) return undefined;
    entries.push(parseEntry(view, offset, size));
    offset += size;
  }
  return entries.length > 0 ? entries : undefined;
}

function parseSegment(head: Uint8Array, at: number) {
  if (head.length < SEGMENT_HEAD || !["ZISRAW", "DELETED"].some((id) => hasSignature(head, id))) return undefined;
  const view = viewOf(head);
  const length = hasSignature(head, SUB_BLOCK) && entryLength(view, ENTRY_AT);
  const block = length ? parseEntry(view, ENTRY_AT, length) : undefined;
  const next = at + SEGMENT_HEAD + Number(view.getBigUint64(16, true));
  return { at, next, isMetadata: hasSignature(head, METADATA), block: block && { ...block, at } };
}

export async function readContents(file: ByteFile): Promise<Contents> {
  const header = await file.view(SEGMENT_HEAD, 80, "its header");
  const [directoryAt = 0, metadataAt = 0, attachmentsAt = 0] = [52, 60, 72].map((at) =>
    Number(header.getBigUint64(at, true)),
  );
  const places = { filePart: header.getInt32(48, true), metadataAt, attachmentsAt };
  const entries = await readDirectory(file, directoryAt);
  if (entries) {
    const blocks = entries.filter((entry) => entry !== undefined);
    return { ...places, blocks, invalid: entries.length - blocks.length, recovered: false };
  }
  const segments = await walk(file, 0, SUB_BLOCK_HEAD.most, parseSegment);
  return {
    ...places,
    metadataAt: segments.findLast(({ isMetadata }) => isMetadata)?.at ?? metadataAt,
    blocks: segments.flatMap(({ block }) => block ?? []),
    invalid: 0,
    recovered: true,
  };
}

export async function readXml(file: ByteFile, { metadataAt }: Contents): Promise<string | undefined> {
  const head = await contentAt(file, metadataAt, METADATA, 4);
  const [offset, length] = [metadataAt + SEGMENT_HEAD + FIXED_BYTES, head ? viewOf(head).getUint32(0, true) : 0];
  if (!head || !file.holds(offset, length)) return undefined;
  return new TextDecoder().decode(await file.metadata(offset, length, "its metadata"));
}

/** The time of each of the first time points, in seconds; none if the file has too few. */
export async function readTimeStamps(file: ByteFile, { attachmentsAt }: Contents, count: number): Promise<number[]> {
  const head = await contentAt(file, attachmentsAt, ATTACHMENTS, 4);
  const length = FIXED_BYTES + 128 * Math.min(64, head ? viewOf(head).getUint32(0, true) : 0);
  const list = await contentAt(file, attachmentsAt, ATTACHMENTS, length);
  for (let entry = FIXED_BYTES; list && entry < length; entry += 128) {
    if (!hasSignature(list, "CZTIMS", entry + 40)) continue;
    const at = Number(viewOf(list).getBigUint64(entry + 12, true));
    const stamps = await contentAt(file, at, ATTACHMENT, FIXED_BYTES + 8 + 8 * count);
    const view = stamps && viewOf(stamps.subarray(FIXED_BYTES));
    if (view && view.getUint32(4, true) >= count) return range(count).map((t) => view.getFloat64(8 + 8 * t, true));
  }
  return [];
}

/** Where the pixels of a sub-block lie, counting from the start of its segment, which `head` begins with. */
export function pixelsIn(file: ByteFile, head: Uint8Array, at: number): { offset: number; length: number } {
  const view = viewOf(head);
  const entry = hasSignature(head, SUB_BLOCK) && entryLength(view, ENTRY_AT);
  if (!entry)
    throw file.damaged(`there is no sub-block at byte ${at.toLocaleString("en")}, where its directory has one`);
  return {
    offset: SEGMENT_HEAD + Math.max(FIXED_BYTES, 16 + entry) + view.getUint32(SEGMENT_HEAD, true),
    length: Number(view.getBigUint64(SEGMENT_HEAD + 8, true)),
  };
}

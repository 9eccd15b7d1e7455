/** An ND2 file is a row of named sections, with a map of them at its end. */

import { viewOf } from "../../codecs/codec.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { hasSignature } from "../file/signature.ts";
import { walk } from "../file/walk.ts";

const MAGIC = "\xda\xce\xbe\x0a";
const MAP_NAME = "ND2 FILEMAP SIGNATURE NAME 0001";
const MAP_END = "ND2 CHUNK MAP SIGNATURE 0000001!";
const FRAME = /^ImageDataSeq\|(\d+)$/;
const NAME_AT = 16;
const HEAD_BYTES = 128;
const NAME_END = 0x21;
export const ALIGNMENT = 4096;
/** A section that has shrunk or moved leaves a gap, which is searched this far for the next. */
const WIDEST_GAP = 256 * ALIGNMENT;

export interface Section {
  name: string;
  at: number;
  /** Of its content. */
  offset: number;
  length: number;
  next: number;
}

export interface Sections {
  /** Where each section begins, by its name without the closing "!". */
  named: Map<string, number>;
  /** The same for frames, by their number. A frame is one plane of every channel. */
  frames: Map<number, number>;
  /** The map was lost, and these are the sections that are there in full. */
  recovered: boolean;
}

const latin = new TextDecoder("latin1");

function parseSection(head: Uint8Array, at: number): Section | undefined {
  if (head.length < NAME_AT || !hasSignature(head, MAGIC)) return undefined;
  const view = viewOf(head);
  const [offset, length] = [at + NAME_AT + view.getUint32(4, true), Number(view.getBigUint64(8, true))];
  const [name = ""] = latin.decode(head.subarray(NAME_AT)).split("!", 1);
  return { name, at, offset, length, next: Math.ceil((offset + length) / ALIGNMENT) * ALIGNMENT };
}

/** Checks that the section at an offset is the one that it is said to be. */
export async function sectionAt(file: ByteFile, at: number, name: string, what: string): Promise<Section> {
  const section = parseSection(await file.metadata(at, NAME_AT + name.length + 1, what), at);
  if (section?.name === name) return section;
  throw file.damaged(`${what} is not where the file's map says`);
}

async function readMap(file: ByteFile): Promise<[string, number][] | undefined> {
  const tail = await file.metadata(Math.max(0, file.size - 40), 40, "its header");
  if (!hasSignature(tail, MAP_END)) return undefined;
  const at = Number(viewOf(tail).getBigUint64(32, true));
  if (!file.holds(at, NAME_AT)) return undefined;
  const section = parseSection(await file.metadata(at, Math.min(HEAD_BYTES, file.size - at), "its map"), at);
  if (section?.name !== MAP_NAME || !file.holds(section.offset, section.length)) return undefined;
  const map = await file.metadata(section.offset, section.length, "its map");
  const view = viewOf(map);
  const entries: [string, number][] = [];
  for (let start = 0; !hasSignature(map, MAP_END, start); ) {
    const end = map.indexOf(NAME_END, start);
    if (end < 0 || end + 17 > map.length) return undefined;
    entries.push([latin.decode(map.subarray(start, end)), Number(view.getBigUint64(end + 1, true))]);
    start = end + 17;
  }
  return entries;
}

async function recoverMap(file: ByteFile): Promise<[string, number][]> {
  let reached = 0;
  const sections = await walk(file, 0, HEAD_BYTES, (head, at) => {
    const section = parseSection(head, at);
    if (section) reached = section.next;
    const gap = { name: "", at, offset: at, length: 0, next: at + ALIGNMENT };
    return section ?? (at - reached < WIDEST_GAP ? gap : undefined);
  });
  return sections
    .filter(({ name, offset, length }) => name && file.holds(offset, length))
    .map(({ name, at }) => [name, at]);
}

export async function readSections(file: ByteFile): Promise<Sections> {
  const map = await readMap(file);
  const sections: Sections = { named: new Map(), frames: new Map(), recovered: !map };
  for (const [name, at] of map ?? (await recoverMap(file))) {
    const number = FRAME.exec(name)?.[1];
    if (number === undefined) sections.named.set(name, at);
    else sections.frames.set(Number(number), at);
  }
  return sections;
}

/** A frame begins with its time, in eight bytes that are left out here. */
export async function frameAt(file: ByteFile, at: number, number: number): Promise<{ offset: number; length: number }> {
  const { offset, length } = await sectionAt(file, at, `ImageDataSeq|${number}`, `frame ${number}`);
  return { offset: offset + 8, length: length - 8 };
}

export async function contentOf(file: ByteFile, { named }: Sections, name: string): Promise<Uint8Array | undefined> {
  const at = named.get(name);
  if (at === undefined) return undefined;
  const { offset, length } = await sectionAt(file, at, name, `its section ${name}`);
  return file.metadata(offset, length, `its section ${name}`);
}

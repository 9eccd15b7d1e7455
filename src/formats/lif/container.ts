/** A LIF file is one XML header, and then a block of pixels for each element of it. It has no table of offsets. */

import { viewOf } from "../../codecs/codec.ts";
import { type ByteFile, requireFile } from "../file/byte-file.ts";
import { walk } from "../file/walk.ts";
import { remembered } from "../remembered.ts";
import { type Element, find, findAll, numberIn, parseXml } from "../xml.ts";

const XML_AT = 13;
const [BLOCK_MARK, FIELD_MARK] = [0x70, 0x2a];
/** Room for a block's header with any id that is seen in practice. */
const HEAD_BYTES = 512;

export interface Block {
  id: string;
  /** Of its pixels. */
  offset: number;
  length: number;
  next: number;
}

export interface Entry {
  element: Element;
  name: string;
  /** The folders that it lies in, outermost first. */
  folders: string[];
  /** Its block, and where that would begin if blocks followed the order of the XML. They usually do. */
  memory?: { id: string; length: number; expectedAt: number };
}

export interface Container {
  xml: string;
  version: number;
  entries: Entry[];
  firstBlockAt: number;
  expectedSize: number;
}

/** Version 1 gives the length of a block in 32 bits, and later ones in 64. */
function idOffset(version: number): number {
  return version === 1 ? 18 : 22;
}

function parseBlock(head: Uint8Array, at: number, version: number): Block | undefined {
  const [view, idAt] = [viewOf(head), idOffset(version)];
  if (head.length < idAt || view.getUint32(0, true) !== BLOCK_MARK) return undefined;
  if (head[8] !== FIELD_MARK || head[idAt - 5] !== FIELD_MARK) return undefined;
  const length = version === 1 ? view.getUint32(9, true) : Number(view.getBigUint64(9, true));
  const end = idAt + 2 * view.getUint32(idAt - 4, true);
  const id = new TextDecoder("utf-16le").decode(head.subarray(idAt, end));
  return { id, offset: at + end, length, next: at + end + length };
}

export async function readContainer(file: ByteFile): Promise<Container> {
  const xmlBytes = 2 * (await file.view(0, XML_AT, "its header")).getUint32(9, true);
  const xml = new TextDecoder("utf-16le").decode(await file.metadata(XML_AT, xmlBytes, "its list of series"));
  const root = parseXml(xml, `The header of ${file.name}`);
  const version = numberIn(root.attributes.Version) ?? 1;
  const entries: Entry[] = [];
  let at = XML_AT + xmlBytes;
  const visit = (element: Element, folders: string[], isProject: boolean) => {
    const name = element.attributes.Name ?? "";
    const { MemoryBlockID: id, Size } = find(element, "Memory")?.attributes ?? {};
    const memory = id === undefined ? undefined : { id, length: numberIn(Size) ?? 0, expectedAt: at };
    entries.push({ element, name, folders, memory });
    if (memory) at += idOffset(version) + 2 * memory.id.length + memory.length;
    const inner = isProject ? [] : [...folders, name];
    for (const child of findAll(element, "Children/Element")) visit(child, inner, false);
  };
  for (const project of findAll(root, "Element")) visit(project, [], true);
  return { xml, version, entries, firstBlockAt: XML_AT + xmlBytes, expectedSize: at };
}

const walked = remembered(
  async (shelf, key) => {
    const [version, start, ...url] = key.split(" ");
    const file = await requireFile(shelf, url.join(" "));
    const blocks = await walk(file, Number(start), HEAD_BYTES, (head, at) => parseBlock(head, at, Number(version)));
    return new Map(blocks.map((block) => [block.id, block]));
  },
  (blocks) => 128 * blocks.size,
);

/** Every block that can be reached, by its id. */
export function allBlocks(file: ByteFile, { version, firstBlockAt }: Container): Promise<Map<string, Block>> {
  return walked(file.shelf, `${version} ${firstBlockAt} ${file.url}`);
}

export async function locate(file: ByteFile, container: Container, { memory }: Entry): Promise<Block | undefined> {
  if (!memory) return undefined;
  const { id, expectedAt } = memory;
  const length = idOffset(container.version) + 2 * id.length;
  if (file.holds(expectedAt, length)) {
    const block = parseBlock(await file.metadata(expectedAt, length, "a header"), expectedAt, container.version);
    if (block?.id === id && block.offset === expectedAt + length) return block;
  }
  return (await allBlocks(file, container)).get(id);
}

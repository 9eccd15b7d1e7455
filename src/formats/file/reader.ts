/** Makes a Reader of a format that has an index. */

import type { FormatName, Level } from "../../model/image.ts";
import type { Opened, OpenRequest, SceneNode } from "../../model/scene.ts";
import { failedAsAbsent } from "../absence.ts";
import type { Document, Inlay, Reader, Shelf } from "../reader.ts";
import { remembered } from "../remembered.ts";
import { type ByteFile, openFile, requireFile } from "./byte-file.ts";

/** Parsed metadata takes about this much more room than it did in the file. */
const SWELLING = 4;

/** The index is parsed once and stays in the loading worker. It must not hold the file, which serves one call. */
export interface FileReader<Index> {
  index(file: ByteFile): Promise<Index>;
  open(file: ByteFile, index: Index, request: OpenRequest): Opened | Promise<Opened>;
  documents(file: ByteFile, index: Index, levels: Level[]): Document[] | Promise<Document[]>;
  inlays?(file: ByteFile, index: Index, level: Level, coords: number[]): Inlay[] | undefined;
  fetchChunk(file: ByteFile, index: Index, level: Level, coords: number[]): Promise<Uint8Array | undefined>;
}

/** Members go back to the reader that listed them. */
function signed(node: SceneNode, name: FormatName): SceneNode {
  if (node.kind === "image") return node;
  const members = node.members.map((member) => ({
    ...member,
    address: { listedBy: name, ...member.address },
    ...(member.node && { node: signed(member.node, name) }),
  }));
  return { ...node, members };
}

async function parsing<T>(file: ByteFile, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RangeError ? file.damaged("its metadata points outside itself", error) : error;
  }
}

export function fileReader<Index>(name: FormatName, format: FileReader<Index>): Reader {
  const indexOf = remembered(
    async (shelf, url) => {
      const file = await requireFile(shelf, url);
      return { index: await parsing(file, () => format.index(file)), bytes: SWELLING * file.metadataBytes };
    },
    ({ bytes }) => bytes,
  );
  const using = async <T>(shelf: Shelf, url: string, work: (file: ByteFile, index: Index) => T | Promise<T>) => {
    const [file, { index }] = await Promise.all([requireFile(shelf, url), indexOf(shelf, url)]);
    return parsing(file, () => work(file, index));
  };
  return {
    async open(shelf, request) {
      const opened = await using(shelf, request.url, (file, index) => format.open(file, index, request));
      return { ...opened, node: signed(opened.node, name) };
    },
    // The group that an image is in may be a folder.
    documents: async (shelf, url, levels) =>
      levels.length > 0 || (await openFile(shelf, url).catch(failedAsAbsent))
        ? using(shelf, url, (file, index) => format.documents(file, index, levels))
        : [],
    inlays:
      format.inlays &&
      ((shelf, url, level, coords) => using(shelf, url, (file, index) => format.inlays?.(file, index, level, coords))),
    fetchChunk: (shelf, url, level, coords) =>
      using(shelf, url, (file, index) => format.fetchChunk(file, index, level, coords)),
  };
}

/** Files and folders from a drop or a picker. Nothing is listed or read until the workers ask for it. */

import { naturalOrder } from "../../model/text.ts";
import type { LocalItem } from "../../view/connection.ts";
import type { Session } from "../../view/session.ts";

export function fileItem(file: File): LocalItem {
  return { name: file.name, fileAt: async (path) => (path.length === 0 ? file : undefined) };
}

function absentOnly(error: unknown): undefined {
  if (error instanceof DOMException && /^(NotFound|TypeMismatch|Encoding)Error$/.test(error.name)) return undefined;
  throw error;
}

const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;
const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;

function droppedFolderItem(folder: FileSystemDirectoryEntry): LocalItem {
  const fileAt = (path: string[]) =>
    new Promise<File | undefined>((resolve, reject) => {
      folder.getFile(
        path.join("/"),
        {},
        (entry) => (isFile(entry) ? entry.file(resolve, reject) : resolve(undefined)),
        reject,
      );
    }).catch(absentOnly);
  const namesAt = async (path: string[]) => {
    const inner = await new Promise<FileSystemEntry>((resolve, reject) =>
      path.length > 0 ? folder.getDirectory(path.join("/"), {}, resolve, reject) : resolve(folder),
    );
    if (!isFolder(inner)) return undefined;
    const [reader, entries]: [FileSystemDirectoryReader, FileSystemEntry[]] = [inner.createReader(), []];
    // They come a hundred at a time.
    for (;;) {
      const more = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      if (more.length === 0) return entries.map(({ name, isDirectory }) => (isDirectory ? `${name}/` : name));
      entries.push(...more);
    }
  };
  return {
    name: folder.name,
    fileAt: async (path) => (path.length > 0 ? fileAt(path) : undefined),
    namesAt: (path) => namesAt(path).catch(absentOnly),
  };
}

/** Must be called during the drop event, after which the browser empties the transfer. */
export function droppedItems({ items }: DataTransfer): LocalItem[] {
  return [...items].flatMap((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry && isFolder(entry) ? [droppedFolderItem(entry)] : file ? [fileItem(file)] : [];
  });
}

export function pickedFolderItem(root: FileSystemDirectoryHandle): LocalItem {
  async function fileAt(folder: FileSystemDirectoryHandle, [name, ...rest]: string[]): Promise<File | undefined> {
    if (name === undefined) return undefined;
    return rest.length > 0
      ? fileAt(await folder.getDirectoryHandle(name), rest)
      : (await folder.getFileHandle(name)).getFile();
  }
  async function namesAt(folder: FileSystemDirectoryHandle, [name, ...rest]: string[]): Promise<string[]> {
    if (name !== undefined) return namesAt(await folder.getDirectoryHandle(name), rest);
    const names: string[] = [];
    for await (const [own, { kind }] of folder) names.push(kind === "directory" ? `${own}/` : own);
    return names;
  }
  return {
    name: root.name,
    fileAt: (path) => fileAt(root, path).catch(absentOnly),
    namesAt: (path) => namesAt(root, path).catch(absentOnly),
  };
}

/** A folder from an `<input webkitdirectory>`, which lists all its files up front. */
export function listedFolderItem(files: File[]): LocalItem {
  const byPath = new Map(files.map((file) => [file.webkitRelativePath, file]));
  const [name = ""] = files[0]?.webkitRelativePath.split("/") ?? [];
  const namesAt = async (path: string[]) => {
    const prefix = [name, ...path, ""].join("/");
    const within = [...byPath.keys()].filter((own) => own.startsWith(prefix));
    return [...new Set(within.map((own) => own.slice(prefix.length).replace(/\/.*/, "/")))];
  };
  return { name, fileAt: async (path) => byPath.get([name, ...path].join("/")), namesAt };
}

/** The View is kept if these are the files that the present link asks for. A saved view among them says what to open. */
export function openLocal(session: Session, items: LocalItem[]): void {
  const { scene } = session.state;
  const inOrder = items.toSorted((a, b) => naturalOrder(a.name, b.name));
  const sources = inOrder.map((item) => session.connection.mount(item));
  const isAwaited =
    !scene.lead && scene.sources.every((source) => sources.some((own) => `${source}/`.startsWith(`${own}/`)));
  const [saved] = sources.filter((source) => /\.coverslip[^/]*\.json$/i.test(source));
  if (saved) void session.open([saved]);
  else if (isAwaited && scene.sources.length > 0) void session.opener.reopen();
  else if (sources.length > 0) void session.open(sources);
}

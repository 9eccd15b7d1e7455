import { FileImage, FolderOpen } from "lucide-react";
import { type ChangeEvent, useRef } from "react";
import type { LocalItem } from "../../view/connection.ts";
import { useSession } from "../context.ts";
import { takeFiles } from "../page/drops.ts";
import { fileItem, listedFolderItem, pickedFolderItem } from "../page/local-items.ts";

declare global {
  interface Window {
    showDirectoryPicker?(): Promise<FileSystemDirectoryHandle>;
  }
}

export function FilePickers({ onOpen }: { onOpen?(): void }) {
  const session = useSession();
  const [fileInput, folderInput] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const open = (items: LocalItem[], files: File[] = []) => {
    void takeFiles(session, files, items);
    onOpen?.();
  };
  const take =
    (itemsOf: (files: File[]) => LocalItem[]) =>
    ({ target }: ChangeEvent<HTMLInputElement>) => {
      const files = [...(target.files ?? [])];
      target.value = "";
      if (files.length > 0) open(itemsOf(files), target === fileInput.current ? files : []);
    };
  // This picker does not list the folder first, which for a large image takes minutes. Frames may not use it.
  const pickFolder = async () => {
    try {
      if (!window.showDirectoryPicker) throw new Error("No such picker.");
      open([pickedFolderItem(await window.showDirectoryPicker())]);
    } catch (error) {
      if (!(error instanceof DOMException && error.name === "AbortError")) folderInput.current?.click();
    }
  };
  return (
    <div className="pickers">
      <p className="note">Or drop files, a folder or a zip. They are read on this computer, and never uploaded.</p>
      <button type="button" className="button" onClick={pickFolder}>
        <FolderOpen />
        Choose a folder
      </button>
      <button type="button" className="button" onClick={() => fileInput.current?.click()}>
        <FileImage />
        Choose files
      </button>
      <input ref={fileInput} hidden type="file" multiple onChange={take((files) => files.map(fileItem))} />
      <input
        ref={folderInput}
        hidden
        type="file"
        {...{ webkitdirectory: "" }}
        onChange={take((files) => [listedFolderItem(files)])}
      />
    </div>
  );
}

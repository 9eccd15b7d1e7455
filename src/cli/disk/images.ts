/** Finds the images in a folder. */

import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { naturalOrder } from "../../formats/ome-zarr/members.ts";
import { IMAGE_FILE, partsOf } from "./companions.ts";
import { kindOf } from "./zarr.ts";

const SKIPPED = /^(\..*|__MACOSX|node_modules|@eaDir|\$RECYCLE\.BIN)$/;

export interface Search {
  /** It stops at this many images, or when it has looked into this many folders. */
  most: { images: number; folders: number };
  /** Whether a link may be followed. */
  admits(link: string): Promise<boolean>;
}

export interface Found {
  /** From the folder, with "/" between names. */
  paths: string[];
  isComplete: boolean;
}

/** A companion file comes before the TIFF files that it stands for. */
async function entriesOf(folder: string) {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const rank = (name: string) => Number(!/\.ome$/i.test(name));
  return entries
    .filter((entry) => !SKIPPED.test(entry.name) && (!entry.isFile() || IMAGE_FILE.test(entry.name)))
    .sort((a, b) => rank(a.name) - rank(b.name) || naturalOrder(a.name, b.name));
}

/** The nearest are found first. Files that make up one image count once. */
export async function findImages(root: string, { most, admits }: Search): Promise<Found> {
  const paths: string[] = [];
  const parts = new Set<string>();
  const queue = [""];
  let folders = 0;
  const found = (isComplete: boolean) => ({ paths: paths.sort(naturalOrder), isComplete });
  for (const prefix of queue) {
    for (const entry of await entriesOf(join(root, prefix))) {
      if (paths.length >= most.images || folders >= most.folders) return found(false);
      const [path, file] = [prefix + entry.name, join(root, prefix, entry.name)];
      const isLink = entry.isSymbolicLink();
      const type = isLink ? await stat(file).catch(() => undefined) : entry;
      const isImageFile = type?.isFile() && IMAGE_FILE.test(entry.name) && !parts.has(file);
      const kind = type?.isDirectory() ? await kindOf(file) : isImageFile ? "image" : undefined;
      if (kind === "image" && (!isLink || (await admits(file)))) {
        paths.push(path);
        if (isImageFile) for (const part of await partsOf(file)) parts.add(part);
      }
      // A link to a folder may lead in a circle, and what it leads to is found anyway if it is served.
      if (kind === "folder" && !isLink) queue.push(`${path}/`);
      if (kind === "folder") folders++;
    }
  }
  return found(true);
}

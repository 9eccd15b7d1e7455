import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** A store in memory. Keys are separated by "/" and have no leading slash. */
export type Files = Map<string, Uint8Array>;

export function joinKey(...parts: string[]): string {
  return parts
    .flatMap((part) => part.split("/"))
    .filter(Boolean)
    .join("/");
}

export function writeJson(files: Files, key: string, document: unknown): void {
  files.set(key, new TextEncoder().encode(JSON.stringify(document, null, 2)));
}

export async function saveFiles(files: Files, folder: string): Promise<void> {
  for (const [key, bytes] of files) {
    const file = join(folder, key);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, bytes);
  }
}

/** Run by `write.ts` with the name of a sample and a folder. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Files } from "../zarr/write.ts";
import { writeCells } from "./cells.ts";
import { writeCollection } from "./collection.ts";
import { writePlate } from "./plate.ts";

const WRITERS: Record<string, (files: Files) => Promise<void>> = {
  cells: writeCells,
  plate: writePlate,
  collection: writeCollection,
};

const [name = "", folder] = process.argv.slice(2);
const write = WRITERS[name];
if (!write || !folder) throw new Error(`Give one of ${Object.keys(WRITERS).join(", ")}, and then a folder.`);

const files: Files = new Map();
await write(files);
// For thousands of small files, blocking calls are several times as fast as `saveFiles`.
for (const parent of new Set([...files.keys()].map(dirname))) mkdirSync(join(folder, parent), { recursive: true });
for (const [key, bytes] of files) writeFileSync(join(folder, key), bytes);

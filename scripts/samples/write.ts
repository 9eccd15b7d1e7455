import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Files, saveFiles } from "../zarr/write.ts";
import { writeCells } from "./cells.ts";

const SAMPLES = [writeCells];

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OUTPUT = join(ROOT, "public", "samples");
const STAMP = join(OUTPUT, ".stamp");

/** The samples are seeded, so they change only when the code that writes them does. */
function hashSources(): string {
  const hash = createHash("sha256");
  for (const folder of [join(ROOT, "scripts", "samples"), join(ROOT, "scripts", "zarr")]) {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    for (const name of names.filter((name) => /(?<!\.test)\.ts$/.test(name)).sort()) {
      hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest("hex");
}

const stamp = hashSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== stamp) {
  console.log("Writing the synthetic samples...");
  const files: Files = new Map();
  for (const write of SAMPLES) await write(files);
  rmSync(OUTPUT, { recursive: true, force: true });
  await saveFiles(files, OUTPUT);
  // The stamp comes last, so an interrupted run is repeated.
  writeFileSync(STAMP, stamp);
}

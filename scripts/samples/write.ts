import { fork } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SAMPLES = ["cells", "plate", "collection"];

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

async function writeInOwnProcess(sample: string): Promise<void> {
  // Drawing makes millions of short-lived points, and a roomy young heap collects them less often.
  const execArgv = [...process.execArgv, "--min-semi-space-size=64", "--max-semi-space-size=64"];
  const [code] = await once(fork(new URL("write-one.ts", import.meta.url), [sample, OUTPUT], { execArgv }), "exit");
  if (code !== 0) throw new Error(`The sample "${sample}" could not be written.`);
}

const stamp = hashSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== stamp) {
  console.log("Writing the synthetic samples...");
  rmSync(OUTPUT, { recursive: true, force: true });
  await Promise.all(SAMPLES.map(writeInOwnProcess));
  // The stamp comes last, so an interrupted run is repeated.
  writeFileSync(STAMP, stamp);
}

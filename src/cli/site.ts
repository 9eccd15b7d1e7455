/** The package's own files. This one lies two folders below its root, in src/ as in lib/. */

import { existsSync, readFileSync } from "node:fs";
import { cp, mkdir, readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as v from "valibot";

const ROOT = join(fileURLToPath(import.meta.url), "..", "..", "..");

/** Settings, which belong to whoever hosts the site. */
const KEPT = ["config.json", ".nojekyll"];

export function version(): string {
  const manifest = readFileSync(join(ROOT, "package.json"), "utf8");
  return v.parse(v.object({ version: v.string() }), JSON.parse(manifest)).version;
}

/** The folder of the built site. */
export function builtSite(): string {
  const folder = join(ROOT, "dist");
  if (!existsSync(join(folder, "index.html"))) throw new Error("The site is not built. Run `npm run build` first.");
  return folder;
}

/** An earlier copy is brought up to date. Nothing else is ever overwritten. */
export async function copySite(site: string, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`The folder ${folder} cannot be made (${cause.code === "EEXIST" ? "it is a file" : cause.code}).`);
  });
  const page = await readFile(join(folder, "index.html"), "utf8").catch(() => "");
  const isEarlierCopy = page.includes("<title>Coverslip</title>") && page.includes('id="stage"');
  const taken = (await readdir(site)).filter((name) => !KEPT.includes(name) && existsSync(join(folder, name)));
  if (!isEarlierCopy && taken.length > 0) {
    throw new Error(`${folder} already has ${taken.join(", ")}, which would be overwritten. Choose another folder.`);
  }
  const isKept = (target: string) => KEPT.includes(basename(target)) && existsSync(target);
  await cp(site, folder, { recursive: true, filter: (_, target) => !isKept(target) });
}

import { statSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../browser.ts";
import { encodePath } from "../loopback.ts";
import { builtSite, serve } from "../serve.ts";
import { checkEntry } from "./check-entry.ts";
import { type Entry, readExpected } from "./expected.ts";
import { type Options, parseOptions } from "./options.ts";
import { select } from "./select.ts";

function chooseEntries({ folder, only, skip }: Options): Entry[] {
  const isFolder = (path: string) => {
    try {
      return statSync(join(folder, path)).isDirectory();
    } catch {
      return false;
    }
  };
  const entries = select(readExpected(folder), { only, skip, isFolder });
  if (entries.length === 0) throw new Error("No entry is left to check.");
  return entries;
}

/** Returns how many entries failed. */
async function checkAll(entries: Entry[], { folder, screenshots }: Options): Promise<number> {
  const site = await serve({ "/": builtSite() });
  const data = await serve({ "/": folder }, { cors: true });
  const browser = await chromium.launch(launchOptions());
  let failed = 0;
  for (const entry of entries) {
    const start = performance.now();
    const failures = await checkEntry(browser, entry, {
      site: site.origin,
      source: `${data.origin}/${encodePath(entry.source)}`,
      screenshot: screenshots && join(screenshots, `${entry.source.replaceAll("/", "_")}.png`),
    });
    report(entry, failures, (performance.now() - start) / 1000);
    if (failures.length > 0) failed++;
  }
  await Promise.all([browser.close(), site.close(), data.close()]);
  return failed;
}

function report(entry: Entry, failures: string[], seconds: number): void {
  console.log(`${failures.length > 0 ? "FAIL" : "ok  "} ${entry.source} (${seconds.toFixed(1)} s)`);
  for (const failure of failures) console.log(failure.replace(/^/gm, "       "));
}

try {
  // npm runs scripts from the package's root, and keeps the user's own folder in INIT_CWD.
  const options = parseOptions(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  const entries = chooseEntries(options);
  const failed = await checkAll(entries, options);
  console.log(`${entries.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

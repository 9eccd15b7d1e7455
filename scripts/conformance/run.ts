import { statSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../browser.ts";
import { encodePath } from "../loopback.ts";
import { builtSite, serve } from "../serve.ts";
import { checkEntry } from "./check-entry.ts";
import { type Entry, readExpected } from "./expected.ts";
import { type Options, parseOptions } from "./options.ts";
import { matches, select } from "./select.ts";
import { type SpecCheck, specChecks } from "./spec/checks.ts";

function chooseEntries({ folder, only, skip }: Options): Entry[] {
  const isFolder = (path: string) => {
    try {
      return statSync(join(folder, path)).isDirectory();
    } catch {
      return false;
    }
  };
  return select(readExpected(folder), { only, skip, isFolder });
}

/** A pattern in `only` that matches nothing but the specification's cases is not looked for in expected.json. */
function choose(options: Options): { checks: SpecCheck[]; entries: Entry[] } {
  const { folder, only, skip } = options;
  const all = specChecks(folder);
  const anyOf = (patterns: string[], name: string) => patterns.some((pattern) => matches(pattern, name));
  const checks = all.filter(({ name }) => (only.length === 0 || anyOf(only, name)) && !anyOf(skip, name));
  const sources = readExpected(folder).map(({ source }) => source);
  const others = only.filter(
    (pattern) => !all.some(({ name }) => matches(pattern, name)) || sources.some((source) => matches(pattern, source)),
  );
  const entries = only.length > 0 && others.length === 0 ? [] : chooseEntries({ ...options, only: others });
  if (checks.length + entries.length === 0) throw new Error("No entry is left to check.");
  return { checks, entries };
}

/** Returns how many failed. There are hundreds, so only those are listed. */
async function checkSpec(checks: SpecCheck[]): Promise<number> {
  let failed = 0;
  for (const { name, run } of checks) {
    const failures = await run().catch((error: unknown) => [String(error)]);
    if (failures.length === 0) continue;
    report(name, failures);
    failed++;
  }
  if (checks.length > failed) report(`${checks.length - failed} cases of the specification`, []);
  return failed;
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
    report(`${entry.source} (${((performance.now() - start) / 1000).toFixed(1)} s)`, failures);
    if (failures.length > 0) failed++;
  }
  await Promise.all([browser.close(), site.close(), data.close()]);
  return failed;
}

function report(name: string, failures: string[]): void {
  console.log(`${failures.length > 0 ? "FAIL" : "ok  "} ${name}`);
  for (const failure of failures) console.log(failure.replace(/^/gm, "       "));
}

try {
  // npm runs scripts from the package's root, and keeps the user's own folder in INIT_CWD.
  const options = parseOptions(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  const { checks, entries } = choose(options);
  const failed = (await checkSpec(checks)) + (entries.length > 0 ? await checkAll(entries, options) : 0);
  console.log(`${checks.length + entries.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

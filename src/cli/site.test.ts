import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { copySite } from "./site.ts";

const ROOT = mkdtempSync(join(tmpdir(), "coverslip-"));
const PAGE = readFileSync(new URL("../../index.html", import.meta.url), "utf8");
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const copyTo = (folder) => copySite(join(ROOT, "site"), join(ROOT, folder));

function put(files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(ROOT, path)), { recursive: true });
    writeFileSync(join(ROOT, path), text);
  }
}

put({ "site/index.html": PAGE, "site/assets/a.js": "code", "site/config.json": "built" });
afterAll(() => rmSync(ROOT, { recursive: true }));

test("the site is copied to a new folder, and later brought up to date but for its settings", async () => {
  await copyTo("www/viewer");
  expect([read("www/viewer/index.html"), read("www/viewer/assets/a.js")]).toEqual([PAGE, "code"]);
  put({ "www/viewer/assets/a.js": "old", "www/viewer/config.json": "edited", "www/viewer/data/0": "pixels" });
  await copyTo("www/viewer");
  const kept = ["assets/a.js", "config.json", "data/0"].map((path) => read(`www/viewer/${path}`));
  expect(kept).toEqual(["code", "edited", "pixels"]);
});

test("another site is not overwritten", async () => {
  put({ "blog/index.html": "mine" });
  await expect(copyTo("blog")).rejects.toThrow("already has index.html");
  await expect(copyTo("blog/index.html")).rejects.toThrow("it is a file");
  expect(read("blog/index.html")).toBe("mine");
});

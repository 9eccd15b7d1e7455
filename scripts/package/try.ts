/** Installs the package outside the checkout, from its tarball or with `--git` from the last commit, and uses it. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const IMAGE = join(ROOT, "fixtures", "written", "ome-zarr-0.4.zarr");
const MOST_BYTES = 10e6;

/** The lines that must fail show that the types have not decayed to `any`. */
const CONSUMER = `
import { embed, type View } from "coverslip/embed";
import "coverslip/element";

const viewer = embed(document.body, { site: "/viewer/", source: "a.zarr", view: { index: { z: 1 } } });
const view: View = await document.createElement("coverslip-viewer").viewer.getView();
await viewer.setView(view);
// @ts-expect-error
await viewer.setView({ index: { z: "one" } });
// @ts-expect-error
const version: string = view.version;
`;

const project = mkdtempSync(join(tmpdir(), "coverslip-package-"));
const command = join(project, "node_modules", ".bin", "coverslip");

function run(program: string, args: string[], cwd = project): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

function pack(): string {
  run("npm", ["pack", "--silent", "--pack-destination", project], ROOT);
  const tarball = join(project, readdirSync(project).find((name) => name.endsWith(".tgz")) ?? "no tarball");
  const { size } = statSync(tarball);
  assert(size < MOST_BYTES, `The tarball has ${size} bytes.`);
  console.log(`The tarball has ${(size / 1e6).toFixed(1)} MB.`);
  return tarball;
}

function install(): void {
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  const from = process.argv.includes("--git") ? `git+${pathToFileURL(ROOT)}` : pack();
  run("npm", ["install", "--no-audit", "--no-fund", from]);
  const installed = readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."));
  assert.deepEqual(installed, ["coverslip"]);
}

async function tryServing(): Promise<void> {
  const server = spawn(command, [IMAGE, "--port", "0", "--no-open"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const lines = createInterface(server.stdout);
    const [line] = await once(lines, "line", { signal: AbortSignal.timeout(30_000) });
    const page = new URL(String(line).replace(/.* /, ""));
    const text = async (path: string) => (await fetch(new URL(path, page))).text();
    const [, script = ""] = (await text("")).match(/<script [^>]*src="([^"]+)"/) ?? [];
    assert.match(await text(script), /coverslip/);
    assert.equal(
      await text(`${page.searchParams.get("source")}/.zattrs`),
      readFileSync(join(IMAGE, ".zattrs"), "utf8"),
    );
  } finally {
    server.kill("SIGINT");
  }
}

function trySite(): void {
  run(command, ["site", "site"]);
  for (const name of ["index.html", "embed.js", "element.js"]) assert(existsSync(join(project, "site", name)), name);
  const notices = readFileSync(join(project, "site", "licenses.txt"), "utf8");
  // One of the page, one of the workers alone, and one that is compiled into WebAssembly.
  for (const name of [/^react-dom \d/m, /^zarrita \d/m, /^Contains Blosc/m]) assert.match(notices, name);
}

function tryClient(): void {
  const script = 'import "coverslip/element"; import { embed } from "coverslip/embed"; console.log(typeof embed);';
  assert.equal(run(process.execPath, ["--input-type=module", "--eval", script]), "function\n");
  writeFileSync(join(project, "consumer.ts"), CONSUMER);
  const tsc = join(ROOT, "node_modules", ".bin", "tsc");
  for (const module of ["nodenext", "preserve"]) {
    const options = ["--noEmit", "--strict", "--target", "es2022", "--module", module];
    execFileSync(tsc, [...options, "consumer.ts"], { cwd: project, stdio: "inherit" });
  }
}

try {
  install();
  assert.equal(
    run(command, ["--version"]).trim(),
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
  );
  await tryServing();
  trySite();
  tryClient();
  console.log("The command, the site and the client work.");
} finally {
  rmSync(project, { recursive: true, force: true });
}

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { listen } from "../scripts/loopback.ts";
import { saveFiles, writeImage } from "../scripts/zarr/write.ts";
import { flat } from "./support/images.ts";
import { middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const COMMAND = fileURLToPath(new URL("../lib/cli/main.js", import.meta.url));
const run = (...args) =>
  spawnSync(process.execPath, ["--no-warnings", COMMAND, ...args], { encoding: "utf8", timeout: 60_000 });

test("the command gives a browser the address of a folder's images, and stops at Ctrl+C", async ({
  page,
  viewer,
}, info) => {
  test.skip(process.platform === "win32", "The browser is replaced by a shell script.");
  const files = new Map();
  await writeImage(files, "50% µ #1/a+b & c.zarr", flat(60));
  await writeImage(files, "50% µ #1/day 2/d.zarr", flat(90, { version: "0.5" }));
  await saveFiles(files, info.outputPath());
  const [openers, opened] = [info.outputPath("bin"), info.outputPath("opened")];
  mkdirSync(openers);
  for (const name of ["xdg-open", "open"]) {
    writeFileSync(`${openers}/${name}`, '#!/bin/sh\nprintf %s "$1" > "$OPENED"\n', { mode: 0o755 });
  }
  const env = { ...process.env, PATH: openers + delimiter + process.env.PATH, OPENED: opened };
  const command = spawn(process.execPath, [COMMAND, "50% µ #1", "--port", "0"], { cwd: info.outputPath(), env });
  const exit = once(command, "exit");
  try {
    const [line] = await once(createInterface(command.stdout), "line");
    const [address] = line.match(/http:\/\/127\.0\.0\.1:\S+/);
    await expect.poll(() => existsSync(opened) && readFileSync(opened, "utf8")).toBe(address);
    await page.goto(address);
    expect(await viewer.call("describe")).toMatchObject({ kind: "collection", name: "50% µ #1", problems: [] });
    for (const [image, grey] of Object.entries({ "a+b & c.zarr": 60, "day 2/d.zarr": 90 })) {
      await viewer.call("focus", { image });
      expect(middleOf(await settled(viewer))).toBeColor([grey, grey, grey]);
    }
  } finally {
    command.kill("SIGINT");
  }
  expect(await exit).toEqual([0, null]);
});

test("a mistake gets one line and a non-zero exit", async () => {
  const busy = await listen(() => {});
  const { port } = new URL(busy.origin);
  const mistakes = [
    [["no such.zarr"], "no such.zarr does not exist"],
    [["ftp://data.test/a.zarr"], "ftp: address cannot be opened"],
    [["--port", port], `${port}: that port is in use`],
    [["--port", "eighty"], "should be a number"],
    [["--allow-origin", "portal.test"], "needs an origin"],
    [["--colour"], "--colour"],
    [["site"], "needs one folder"],
  ];
  const results = mistakes.map(([args, reason]) => ({ reason, ...run(...args, "--no-open") }));
  await busy.close();
  for (const { reason, status, stdout, stderr } of results) {
    expect([status, stdout, stderr.split("\n")]).toEqual([1, "", [expect.stringContaining(reason), ""]]);
  }
  expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--allow-origin") });
});

test("where the samples are left out, the landing page does not offer them", async ({ page, viewer }) => {
  await page.route("**/samples/**", (route) => route.fulfill({ status: 404 }));
  await viewer.goto(undefined, {});
  await expect(page.getByRole("link", { name: /Confocal stack/ })).toBeVisible();
  await expect(page.getByRole("link", { name: /Synthetic/ })).toHaveCount(0);
});

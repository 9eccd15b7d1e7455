/** The built site behind real nginx, reading from nginx and from a real S3-compatible server. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { zipSync } from "fflate";
import { ViewerPage } from "../viewer-page.ts";
import { type Files, type ImageOptions, saveFiles, writeImage } from "../zarr/write.ts";
import { type Moto, startMoto } from "./moto.ts";
import { type Nginx, startNginx } from "./nginx.ts";

/** The grey of each chunk of a synthetic image. Those of 0 have the fill value, and so may be left out. */
const GREYS = [
  [40, 60, 0, 0],
  [90, 120, 0, 0],
  [160, 180, 200, 220],
];
const SIDE = 10;
const ODD_NAME = "día 2 + 50% #1.zarr";

function image(version: "0.4" | "0.5"): ImageOptions {
  const shards = version === "0.5" ? [2 * SIDE, 2 * SIDE] : undefined;
  return {
    version,
    axes: "yx",
    codec: "zstd",
    levels: [{ shape: [3 * SIDE, 4 * SIDE], chunks: [SIDE, SIDE], shards }],
    omero: { channels: [{ color: "FFFFFF", window: { start: 0, end: 255 } }] },
    value: ([y = 0, x = 0]) => GREYS[Math.floor(y / SIDE)]?.[Math.floor(x / SIDE)] ?? 0,
  };
}

async function writeData(folder: string): Promise<void> {
  const files: Files = new Map();
  await writeImage(files, "sharded.zarr", image("0.5"));
  files.delete("sharded.zarr/0/c/0/1");
  const archive = zipSync(Object.fromEntries(files), { level: 0 });
  for (const name of ["v2.zarr", ODD_NAME]) {
    await writeImage(files, name, image("0.4"));
    for (const key of ["0/2", "0/3", "1/2", "1/3"]) files.delete(`${name}/0/${key}`);
  }
  await writeImage(files, "complete.zarr", image("0.4"));
  await saveFiles(files.set("image.ozx", archive).set("private.zip", archive), folder);
}

let folder: string;
let nginx: Nginx;
let moto: Moto;
let motoByRule: Moto;
let viewer: ViewerPage;

test.beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "coverslip-servers-"));
  await writeData(join(folder, "data"));
  nginx = await startNginx(folder);
  moto = await startMoto(join(folder, "data"), "everything");
  motoByRule = await startMoto(join(folder, "data"), "by rule");
});

test.afterAll(async () => {
  await Promise.all([nginx?.close(), moto?.close(), motoByRule?.close()]);
  await rm(folder, { recursive: true });
});

test.beforeEach(async ({ page }) => {
  viewer = new ViewerPage(page, nginx.site);
  await viewer.goto();
});

async function open(source: string): Promise<unknown> {
  await viewer.call("open", { source });
  await viewer.call("idle");
  return viewer.call("describe");
}

async function expectImage(source: string): Promise<void> {
  expect(await open(source), source).toMatchObject({ problems: [] });
  const screen = await viewer.screen();
  const greys = GREYS.map((row, y) => row.map((_, x) => screen.at(100 * x + 50, 100 * y + 50)[0]));
  expect(greys, source).toEqual(GREYS);
}

async function expectProblem(source: string, code: string, says: RegExp): Promise<void> {
  expect(await open(source), source).toMatchObject({ problems: [{ code, message: expect.stringMatching(says) }] });
}

const IMAGES = ["v2.zarr", "sharded.zarr", "image.ozx", ODD_NAME];

test("nginx with the documented settings serves every image", async () => {
  for (const name of IMAGES) await expectImage(`${nginx.origin}/data/${name}`);
});

test("nginx that answers absent files with the viewer's own page serves every image", async () => {
  for (const name of IMAGES) await expectImage(`/data/${name}`);
});

test("S3 with the documented rule serves whole files and their parts", async () => {
  for (const name of ["complete.zarr", "image.ozx"]) await expectImage(`${motoByRule.origin}/images/${name}`);
});

test("S3 serves every image, absent chunks included", async () => {
  for (const name of IMAGES) await expectImage(`s3+${moto.origin}/images/${name}`);
});

test("a private object is denied, and opens by a presigned URL", async () => {
  await expectProblem(`${moto.origin}/images/private.zip`, "access-denied", /403.*private\.zip/);
  await expectImage(motoByRule.signedUrl);
});

test("a missing image is told from a missing CORS setting", async () => {
  for (const place of [`${nginx.origin}/data`, `${moto.origin}/images`]) {
    await expectProblem(`${place}/none.zarr`, "not-found", /none\.zarr/);
  }
  for (const { origin } of [nginx, motoByRule]) {
    await expectProblem(`${origin}/no-cors/v2.zarr`, "cors", /Access-Control-Allow-Origin/);
  }
});

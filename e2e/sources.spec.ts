import { writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { saveFiles, writeImage } from "../scripts/zarr/write.ts";
import { chunkRequests, flat, publish } from "./support/images.ts";
import { middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const grey = (value) => [value, value, value];

test("a local folder or zip opens by drop or picker, and its link asks for it again", async ({
  page,
  viewer,
  data,
}, info) => {
  const files = new Map();
  await writeImage(
    files,
    "my µ#1.zarr",
    flat(60, { version: "0.5", levels: [{ shape: [30, 40], chunks: [10, 10], shards: [30, 20] }] }),
  );
  await saveFiles(files, info.outputPath());
  const folder = info.outputPath("my µ#1.zarr");
  const zipped = new Map();
  await writeImage(zipped, "inner.zarr", flat(90));
  writeFileSync(info.outputPath("a.zip"), zipSync(Object.fromEntries(zipped)));

  await viewer.goto(undefined, {});
  const devtools = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devtools.send("Input.dispatchDragEvent", {
      type,
      x: 50,
      y: 50,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  await expect(page.getByRole("heading", { name: "my µ#1.zarr" })).toBeVisible();
  expect(middleOf(await settled(viewer))).toBeColor(grey(60));

  await viewer.call("setView", { channels: [{ color: "#00ff00" }] });
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("Drop them here");
  await page.locator("input[webkitdirectory]").setInputFiles(folder);
  expect(middleOf(await settled(viewer))).toBeColor([0, 60, 0]);

  await page.getByRole("button", { name: "Open another image" }).click();
  await page.locator("input[type=file][multiple]").setInputFiles(info.outputPath("a.zip"));
  expect(middleOf(await settled(viewer))).toBeColor(grey(90));
  expect(data.requests).toEqual([]);
});

test("a token opens private data, goes to no other origin, and stays out of the link", async ({
  page,
  viewer,
  data,
}) => {
  const source = await publish(data, "private", flat(70));
  const elsewhere = (await publish(data, "public", flat(30))).replace("127.0.0.1", "localhost");
  const leaks = [];
  data.intercept((path, { headers }, response) => {
    if (path.startsWith("public") && headers.authorization) leaks.push(path);
    if (path.startsWith("private") && headers.authorization !== "Bearer s3cret")
      return Boolean(response.writeHead(401).end());
  });
  await viewer.goto(source, {});
  await expect(page.getByRole("alert")).toContainText("Access denied");
  await page.getByLabel("Header value").fill("Bearer s3cret");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  expect(middleOf(await settled(viewer))).toBeColor(grey(70));
  await viewer.call("open", { source: [source, elsewhere] });
  expect(middleOf(await settled(viewer))).toBeColor(grey(100));
  expect(leaks).toEqual([]);
  expect(JSON.stringify([page.url(), await viewer.call("getView")])).not.toContain("s3cret");

  await page.reload();
  await viewer.call("open", { source, access: { headers: { Authorization: "Bearer s3cret" } } });
  expect(middleOf(await settled(viewer))).toBeColor(grey(70));
});

test("a view that would cost gigabytes waits for a yes, and a part of it loads by itself", async ({
  page,
  viewer,
  data,
}) => {
  const source = await publish(data, "huge", flat(80, { fill: 80, levels: [{ shape: [8, 8] }] }));
  const array = JSON.parse(new TextDecoder().decode(data.files.get("huge/0/.zarray")));
  data.files.set(
    "huge/0/.zarray",
    Buffer.from(JSON.stringify({ ...array, shape: [200_000, 200_000], chunks: [500, 500] })),
  );
  data.files.delete("huge/0/0/0");
  await viewer.goto(source);
  await expect(page.getByRole("alert")).toContainText("40 GB");
  expect(chunkRequests(data)).toEqual([]);
  await page.getByRole("button", { name: "Zoom in to 1:1" }).click();
  expect(middleOf(await settled(viewer))).toBeColor(grey(80));
  expect(chunkRequests(data).length).toBeLessThanOrEqual(4);

  await page.keyboard.press("f");
  await page.getByRole("button", { name: "Load it anyway" }).click();
  await expect.poll(() => chunkRequests(data).length).toBeGreaterThan(50);
});

test("the viewer carries on after a worker dies, and after being offline", async ({ page, viewer, data }) => {
  // Chunks this large are decoded by the pool.
  const levels = [{ shape: [9, 400, 400] }];
  await viewer.goto(
    await publish(data, "a", flat(0, { axes: "zyx", codec: "blosc", levels, value: ([z]) => 10 + 10 * z })),
  );
  for (const [kind, z] of [
    ["decoder", 0],
    ["loader", 8],
  ]) {
    const worker = page.workers().find((candidate) => candidate.url().includes(kind));
    await Promise.all([worker.waitForEvent("close"), worker.evaluate(() => void setTimeout(() => self.close()))]);
    await viewer.call("setView", { index: { z } });
    expect(middleOf(await settled(viewer))).toBeColor(grey(10 + 10 * z));
  }

  await page.context().setOffline(true);
  await viewer.call("setView", { index: { z: 2 } });
  await expect(page.getByRole("alert")).toContainText("offline");
  await page.context().setOffline(false);
  await expect(page.getByRole("alert")).toBeHidden();
  expect(middleOf(await settled(viewer))).toBeColor(grey(30));
});

test("the page runs no script but its own, and refuses a source that is code", async ({ page, viewer }) => {
  await viewer.goto("javascript:alert(1)", {});
  await expect(page.getByRole("alert")).toContainText("javascript:");
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    return "ran" in window;
  });
  expect(ran).toBe(false);
});

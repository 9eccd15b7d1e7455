import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { mrcFile } from "../test/mrc-file.ts";
import { middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));
const WHITE_AT_255 = { channels: [0, 1].map(() => ({ window: [0, 255] })) };

test("a file opens by its content, keeps its reader in the link, and has its metadata searched", async ({
  page,
  viewer,
  data,
}) => {
  data.files.set("download", fixture("protocol5.jpkl"));
  await viewer.goto(data.url("download"), { reader: "zarr,png,jpkl" });
  // The first value is the red of the top left pixel, and the opening plane is the middle one.
  await viewer.call("setView", { index: { z: 0 } });
  const red = JSON.parse(`${fixture("expected.json")}`)["protocol5.jpkl"].values[0];
  const screen = await settled(viewer);
  const side = Math.min(screen.width / 10, screen.height / 8);
  const [shown] = screen.at(screen.width / 2 - 4.4 * side, screen.height / 2 - 3.4 * side);
  expect(Math.abs(shown - red)).toBeLessThanOrEqual(3);

  await page.goto(await viewer.call("getLink"));
  expect(await viewer.call("getView")).toMatchObject({ reader: ["zarr", "png", "jpkl"] });
  await page.getByRole("tab", { name: "Info" }).click();
  await page.getByText("Metadata of the image").click();
  await page.getByRole("searchbox", { name: "Search the metadata of the image" }).fill("STAGE");
  await expect(page.locator(".raw pre")).toHaveText("metadata.stage.x = -1.5");
});

test("files that are dropped together, or in a folder, become one image", async ({ page, viewer }, info) => {
  const folder = info.outputPath("run 1");
  mkdirSync(folder, { recursive: true });
  const write = (name, content) => {
    writeFileSync(`${folder}/${name}`, content);
    return `${folder}/${name}`;
  };
  const flat = (name, value) =>
    write(
      name,
      mrcFile([40, 30], () => value),
    );
  const files = [flat("a_c2.mrc", 90), flat("a_c1.mrc", 200), write("notes.txt", "Two channels")];

  await viewer.goto(undefined, {});
  const devtools = await page.context().newCDPSession(page);
  const drop = async (files) => {
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await devtools.send("Input.dispatchDragEvent", {
        type,
        x: 50,
        y: 50,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
  };
  await drop(files);
  await expect(page.getByRole("heading", { name: "a_c*.mrc" })).toBeVisible();
  await viewer.call("setView", WHITE_AT_255);
  expect(middleOf(await settled(viewer))).toBeColor([90, 200, 90]);

  flat("a_c2.mrc", 40);
  await drop([folder]);
  await page.waitForURL(/run%2520|run%20/);
  await viewer.call("idle");
  await viewer.call("setView", WHITE_AT_255);
  expect(middleOf(await settled(viewer))).toBeColor([40, 200, 40]);
});

import { writeCollection, writeFlat } from "../test/plates.ts";
import { channel } from "./support/images.ts";
import { blobsOf, middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test("a collection is a grid, an overlay or one at a time, and each member keeps its own look", async ({
  page,
  viewer,
  data,
}) => {
  const images = { red: { name: "<i>Red</i>" }, green: {}, grey: {} };
  writeCollection(data.files, "c", { images, groups: { coloured: ["red", "green"] } });
  await writeFlat(data.files, "c/red", 200, { omero: { channels: [channel("FF0000")] } });
  await writeFlat(data.files, "c/green", 3000, {
    dtype: "uint16",
    omero: { channels: [channel("00FF00", [0, 6000], { label: "GFP" })] },
  });
  await writeFlat(data.files, "c/grey", 40, { size: 32 });
  await viewer.goto(data.url("c"), {});

  const screen = await viewer.screen();
  for (const [i, color] of [
    [200, 0, 0],
    [0, 128, 0],
    [40, 40, 40],
  ].entries()) {
    const caption = await page.locator(".member-caption").nth(i).boundingBox();
    expect(screen.at(caption.x + caption.width / 2, screen.height / 2)).toBeColor(color);
  }
  await expect(page.locator(".member-caption")).toHaveText(["<i>Red</i>", "green", "grey"]);

  await page.getByRole("tab", { name: "Layout" }).click();
  await page.getByRole("combobox", { name: "Group" }).selectOption("coloured");
  await page.getByRole("button", { name: "Overlay" }).click();
  expect(middleOf(await settled(viewer))).toBeColor([200, 128, 0]);
  await page.getByRole("button", { name: "Covers", exact: true }).click();
  await page.getByRole("slider", { name: "Opacity of green" }).fill("25");
  expect(middleOf(await settled(viewer))).toBeColor([150, 32, 0]);
  await page.getByRole("button", { name: "Show <i>Red</i>" }).click();
  expect(middleOf(await settled(viewer))).toBeColor([0, 32, 0]);

  await page.getByRole("button", { name: "One at a time" }).click();
  expect(middleOf(await settled(viewer))).toBeColor([200, 0, 0]);
  await page.getByRole("button", { name: "Next member" }).click();
  await viewer.call("idle");
  await page.reload();
  expect(middleOf(await settled(viewer))).toBeColor([0, 128, 0]);
});

test("a list of 100,000 members scrolls, filters and leads to any of them", async ({ page, viewer, data }) => {
  writeCollection(data.files, "c", { images: Array.from({ length: 100_000 }, (_, i) => ({ path: `m${i}` })) });
  await writeFlat(data.files, "c/m0", 10);
  await writeFlat(data.files, "c/m99998", 99);
  await viewer.goto(data.url("c"), {});
  await expect(page.getByText("Zoom in to see the images")).toBeVisible();
  await page.getByRole("tab", { name: "Layout" }).click();
  const list = page.getByRole("list", { name: "Members" });
  await list.evaluate(({ parentElement }) => parentElement.scrollTo(0, parentElement.scrollHeight));
  await list.getByRole("button", { name: "m99998" }).click();
  expect(middleOf(await settled(viewer))).toBeColor([99, 99, 99]);
  expect(await list.getByRole("listitem").count()).toBeLessThan(40);
  await page.getByRole("searchbox", { name: "Filter members" }).fill("m0");
  expect([...blobsOf(await settled(viewer)).keys()]).toEqual([10]);
});

import { writeFlat, writeLabels } from "../test/plates.ts";
import { fitted, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const GREY = [100, 100, 100];

test("labels are found, outlined or filled in the file's colours, named under the pointer, and highlighted", async ({
  page,
  viewer,
  data,
}) => {
  // Neighbours that no float32 or float64 could tell apart, on a grid twice as fine as the image's.
  const [first, second] = [2n ** 60n + 1n, 2n ** 60n + 2n];
  await writeFlat(data.files, "a", 100, { size: 8 });
  await writeLabels(data.files, "a", "cells", {
    dtype: "uint64",
    levels: [{ shape: [16, 16], scale: [0.5, 0.5] }],
    style: {
      colors: [{ "label-value": `${first}`, rgba: [255, 0, 0, 255] }],
      properties: [{ "label-value": `${second}`, class: "<b>mitotic</b>" }],
    },
    value: ([y, x]) => (y < 4 || y >= 12 || x < 4 || x >= 12 ? 0n : x < 8 ? first : second),
  });
  await viewer.goto(data.url("a"), {});
  let screen = await viewer.screen();
  const { corner, zoom } = fitted([16, 16], screen);
  const pointOf = (x, y) => ({ x: corner[0] + x * zoom, y: corner[1] + y * zoom });
  const at = (x, y, shift = 0) => screen.at(pointOf(x, y).x + shift, pointOf(x, y).y);

  expect([at(2, 8), at(6, 8), at(10, 8)]).toEqual([GREY, GREY, GREY]);
  expect(at(8, 8, -0.6)).toBeColor([255, 0, 0]);
  const generated = at(8, 8, 0.6);
  expect(Math.max(...generated) - Math.min(...generated)).toBeGreaterThan(100);
  expect(generated).not.toBeColor([255, 0, 0], 30);

  await page.getByRole("tab", { name: "Labels" }).click();
  await page.getByRole("button", { name: "Filled" }).click();
  await page.getByRole("slider", { name: "Opacity of cells" }).fill("40");
  screen = await settled(viewer);
  expect(at(2, 8)).toBeColor(GREY);
  expect(at(6, 8)).toBeColor([162, 60, 60]);
  expect(at(10, 8)).toBeColor(generated.map((part) => 0.4 * part + 60));

  await page.locator("#stage").click({ position: pointOf(10, 8) });
  await expect(page.getByRole("region", { name: "Under the pointer" })).toContainText(
    `cells${second}class<b>mitotic</b>`,
  );
  await viewer.call("idle");
  await page.reload();
  screen = await settled(viewer);
  expect(at(8, 8, 1)).toBeColor([255, 255, 255]);
  expect(at(8, 8, -1)).toBeColor([162, 60, 60]);

  await page.keyboard.press("l");
  screen = await settled(viewer);
  expect([at(6, 8), at(8, 8, 1)]).toEqual([GREY, GREY]);
});

import { readFileSync } from "node:fs";
import { decode } from "fast-png";
import Papa from "papaparse";
import { writePlate } from "../test/plates.ts";
import { activate, expectNoViolations } from "./support/accessibility.ts";
import { channel, publish, space } from "./support/images.ts";
import { cameraFor, fitted, SMALL } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const YELLOW = [255, 210, 63];
const GREY = [100, 100, 100];

/** 40 by 30 pixels of 0.5 µm, drawn flat grey whatever they hold. Pixel (x, y) of plane z holds 1000 z + 10 y + x + 1. */
const STACK = {
  axes: [space("z"), space("y"), space("x")],
  dtype: "uint16",
  levels: [{ shape: [2, 30, 40], chunks: [1, 16, 16], scale: [1, 0.5, 0.5] }],
  omero: { channels: [channel("646464", [0, 1], { label: "DNA" })] },
  value: ([z, y, x]) => 1000 * z + 10 * y + x + 1,
};

async function openTools(page, viewer, data) {
  await viewer.goto(await publish(data, "a", STACK), {});
  await viewer.call("setView", { panel: true });
  await page.getByRole("tab", { name: "Measure" }).click();
  await expect(page.getByRole("button", { name: "Polygon" })).toBeVisible();
  await viewer.call("idle");
  const stage = await page.locator("#stage").boundingBox();
  const { corner, zoom } = fitted([40, 30], stage);
  const onStage = (x, y) => [corner[0] + x * zoom, corner[1] + y * zoom];
  return {
    onPage: (x, y) => [stage.x + onStage(x, y)[0], stage.y + onStage(x, y)[1]],
    colorsAt: async (...points) => {
      const screen = await viewer.screen({ overlays: true });
      return points.map((point) => screen.at(...onStage(...point)));
    },
    shapes: async () => Object.values((await viewer.call("getView")).annotations.items),
    button: (name) => page.getByRole("button", { name, exact: true }),
    details: page.getByRole("region", { name: "Selected annotation" }),
  };
}

test.use({ viewport: { width: 860, height: 560 }, hasTouch: true, contextOptions: { reducedMotion: "reduce" } });

test("the mouse draws and moves shapes, which are measured, saved, loaded and kept in the link", async ({
  page,
  viewer,
  data,
}) => {
  const { onPage, colorsAt, shapes, button, details } = await openTools(page, viewer, data);
  const drag = async (from, to) => {
    await page.mouse.move(...onPage(...from));
    await page.mouse.down();
    await page.mouse.move(...onPage(...to), { steps: 2 });
    await page.mouse.up();
  };
  const saved = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
    return readFileSync(await file.path(), "utf8");
  };

  await button("Rectangle").click();
  await drag([20, 8], [30, 14]);
  await expect(details).toContainText("Area15 µm²");
  await expect(details.getByRole("row", { name: "DNA" })).toHaveText("DNA1130.51101116017.318");
  await drag([25, 11], [25, 21]);
  expect(await colorsAt([25, 24], [25, 8], [25, 21])).toEqual([YELLOW, GREY, GREY]);
  await page.keyboard.press("Control+z");
  expect(await colorsAt([25, 24], [25, 8])).toEqual([GREY, YELLOW]);
  await page.getByRole("textbox", { name: "Name" }).fill("=cmd()");

  await button("Line").click();
  await drag([12, 12], [18, 20]);
  await expect(details).toContainText(/Length(5|4\.99\d|5\.00\d) µm/);
  await expect(page.getByRole("img", { name: /Intensity profile of Line 2/ })).toBeVisible();
  await details.getByText("Position").click();
  await expectNoViolations(page, "a line with its profile");

  const [row] = Papa.parse(await saved("Save measurements as CSV"), { header: true }).data;
  expect(row).toMatchObject({ name: "'=cmd()", area: "15", area_unit: "µm²", count: "60", mean: "1130.5" });
  const [drawn, geoJson] = [await shapes(), await saved("Save GeoJSON")];
  await button("Delete all").click();
  expect(await colorsAt([25, 14])).toEqual([GREY]);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "shapes.json"));
    return transfer;
  }, geoJson);
  await page.dispatchEvent("#stage", "drop", { dataTransfer });
  await expect.poll(shapes).toEqual(drawn);

  await page.setViewportSize(SMALL);
  await viewer.call("setView", { camera: cameraFor({ corner: [0, 0], zoom: 10 }, { pixelSize: 0.5 }) });
  await page.goto((await viewer.call("getLink")).replace("?", "?ui=none&"));
  await viewer.call("idle");
  const screen = await viewer.screen({ overlays: true });
  expect([screen.at(250, 140), screen.at(300, 110), screen.at(250, 110)]).toEqual([YELLOW, YELLOW, GREY]);
  const { data: bytes, channels } = decode(Buffer.from((await viewer.call("snapshot")).split(",")[1], "base64"));
  expect([...bytes.slice((140 * SMALL.width + 250) * channels).slice(0, 3)]).toEqual(YELLOW);
  await viewer.call("setView", { index: { z: 0 } });
  await viewer.call("idle");
  expect((await viewer.screen({ overlays: true })).at(250, 140)).toEqual(GREY);
});

test("the keyboard alone, and fingers on a phone, draw and reshape", async ({ page, viewer, data }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  const { onPage, colorsAt, shapes, button, details } = await openTools(page, viewer, data);
  const press = async (keys) => {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
  };

  await activate(page, "button", "Rectangle");
  await press("Enter ArrowRight ArrowRight ArrowDown ArrowDown Enter");
  await press("ArrowLeft v ArrowUp");
  expect(await shapes()).toMatchObject([
    {
      kind: "rectangle",
      points: [
        [19, 14],
        [21, 17],
      ],
    },
  ]);
  await press("Delete");
  await activate(page, "button", "Text");
  await press("Enter");
  await expect(page.getByRole("textbox", { name: "Text" })).toBeFocused();
  await press("h i Enter");
  expect(await shapes()).toEqual([{ kind: "text", points: [[20, 15]], name: "hi", index: { z: 1 } }]);
  await press("Delete");

  await button("Polygon").tap();
  for (const point of [
    [8, 8],
    [24, 8],
    [24, 20],
  ])
    await page.touchscreen.tap(...onPage(...point));
  await button("Finish").tap();
  await expect(details).toContainText(/Area2[34]/);
  const devtools = await page.context().newCDPSession(page);
  for (const [type, point] of [
    ["touchStart", [24, 20]],
    ["touchMove", [16, 20]],
    ["touchMove", [8, 20]],
    ["touchEnd"],
  ]) {
    const [x, y] = point ? onPage(...point) : [];
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [{ x, y }] : [] });
  }
  expect(await colorsAt([8, 14], [24, 14])).toEqual([YELLOW, GREY]);
  await expectNoViolations(page, "a polygon on a phone");
});

test("Back from a well keeps what was drawn in it, and another link brings its own", async ({ page, viewer, data }) => {
  await writePlate(data.files, "p", { "A/1": [{ value: 100 }], "A/2": [{ value: 100 }] }, { rows: 1, columns: 2 });
  await page.setViewportSize(SMALL);
  await viewer.goto(data.url("p"));
  const bare = page.url();
  await page.mouse.click(300, 150);
  await viewer.call("idle");
  const items = {
    1: {
      kind: "line",
      points: [
        [0, 32],
        [64, 32],
      ],
      image: "A/2/0",
    },
  };
  await viewer.call("setView", { annotations: { items } });
  await page.goBack();
  await viewer.call("idle");
  const screen = await viewer.screen({ overlays: true });
  expect([screen.at(100, 150), screen.at(300, 150)]).toEqual([GREY, YELLOW]);
  await page.goto(bare);
  await expect.poll(async () => (await viewer.call("getView")).annotations.items).toEqual({});
});

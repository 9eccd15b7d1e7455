import type { Locator, Page } from "@playwright/test";
import type { ImageOptions } from "../scripts/zarr/write.ts";
import { channel, publish, space } from "./support/images.ts";
import { cameraFor, change, middleOf, settled } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

/** Red rises across and green rises down, in steps of ten pixels. */
const RAMPS: ImageOptions = {
  name: "Ramps",
  axes: [{ name: "c", type: "channel" }, space("z"), space("y"), space("x")],
  dtype: "uint16",
  levels: [{ shape: [2, 2, 200, 250], scale: [1, 2, 0.25, 0.25], translation: [0, 0, 0, 100] }],
  omero: { channels: ["Across", "Down"].map((label, c) => channel(c ? "00FF00" : "FF0000", [0, 2550], { label })) },
  value: ([c, , y, x]) => 100 * Math.floor((c ? y : x) / 10),
};

async function boxOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) throw new Error(`${locator} is not visible.`);
  return box;
}

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

test("the scale bar, the readout, the overview and the zoom buttons agree with the picture", async ({
  page,
  viewer,
  data,
}) => {
  await page.setViewportSize({ width: 640, height: 480 });
  await viewer.goto(await publish(data, "a", RAMPS), {});
  const stage = await boxOf(page.locator("#stage"));
  const place = (zoom: number) =>
    change(viewer, { camera: cameraFor({ corner: [0, 0], zoom }, { stage, pixelSize: 0.25, origin: [100, 0] }) });
  const overview = page.getByRole("img", { name: "Overview map" });
  await expect(overview, "while all is in view there is no map").toBeHidden();

  await test.step("scale bar", async () => {
    for (const [zoom, label, micrometres] of [
      [0.03, "1 mm", 1000],
      [60, "500 nm", 0.5],
      [8, "5 µm", 5],
    ] as const) {
      await place(zoom);
      const bar = page.getByRole("img", { name: `Scale bar: ${label}` });
      expect((await boxOf(bar.locator("i"))).width).toBeCloseTo((micrometres / 0.25) * zoom, 0);
    }
  });

  await test.step("readout", async () => {
    await page.mouse.move(stage.x + 8 * 34.5, stage.y + 8 * 12.5);
    const readout = page.getByLabel("Under the pointer");
    await expect(readout.getByRole("term")).toHaveText(["x", "y", "Across", "Down"]);
    await expect(readout.getByRole("definition")).toHaveText(["108.50 µm 34", "3.00 µm 12", "300", "100"]);
    await page.mouse.move(stage.x + 300, stage.y - 5);
    await expect(readout).toBeHidden();
  });

  await test.step("overview", async () => {
    const [map, mark] = [await boxOf(overview), await boxOf(overview.locator(".overview-mark"))];
    expect(Math.abs(mark.width - (map.width * stage.width) / (8 * 250))).toBeLessThan(3);
    expect(Math.hypot(mark.x - map.x, mark.y - map.y)).toBeLessThan(3);
    const thumbnail = () =>
      overview.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
        const pixel = canvas.getContext("2d")?.getImageData(canvas.width * 0.82, canvas.height * 0.625, 1, 1);
        return [...(pixel?.data ?? [])].slice(0, 3);
      });
    await expect.poll(thumbnail).toBeColor([200, 120, 0]);
    await overview.click({ position: { x: map.width * 0.82, y: map.height * 0.625 } });
    expect(middleOf(await settled(viewer))).toBeColor([200, 120, 0]);
  });

  await test.step("zoom buttons", async () => {
    const magnification = page.locator(".magnification");
    await button(page, "1:1, original size").click();
    await expect(magnification).toHaveText("100%");
    await button(page, "Zoom in").click({ clickCount: 3 });
    await button(page, "Zoom out").click();
    await expect(magnification).toHaveText("200%");
    await button(page, "Fit").click();
    const screen = await settled(viewer);
    expect(screen.at(screen.width / 2, screen.height - 1)).toBeColor([120, 190, 0]);
  });
});

test("loading, empty and loaded look different; info and shortcuts are at hand", async ({ page, viewer, data }) => {
  await page.setViewportSize({ width: 760, height: 560 });
  const [releaseMetadata, releaseChunk] = [data.hold(/\.zattrs/), data.hold(/^a\/0\/1\//)];
  await viewer.visit(await publish(data, "a", RAMPS), {});
  const progress = page.getByRole("progressbar");
  await expect(page.getByText("Reading metadata")).toBeVisible();
  releaseMetadata();
  await expect(progress).toHaveAttribute("aria-valuenow", "50");
  releaseChunk();
  await expect(progress).toBeHidden();

  for (const c of [0, 1]) data.files.delete(`a/0/${c}/0/0/0`);
  await button(page, "Previous z").click();
  await expect(page.getByText("No data is stored for this part")).toBeVisible();

  await expect(page).toHaveTitle("Ramps · Coverslip");
  await page.getByRole("tab", { name: "Info" }).click();
  for (const fact of ["OME-Zarr 0.4", "uint16", "400 kB", data.url("a"), "2×2×200×250"]) {
    await expect(page.getByRole("tabpanel")).toContainText(fact);
  }
  await expect(page.getByRole("row", { name: "x 250 0.25 µm 62.5 µm" })).toBeVisible();

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Shortcuts" })).toContainText(/F\s*Fit everything/);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
});

test.describe("at 360 pixels wide", () => {
  test.use({ viewport: { width: 360, height: 640 } });

  /** The controls that the window cuts off at either side, or that have been squeezed too small to tap. */
  const outOfReach = (page: Page) =>
    page.locator("button:visible, a:visible, input.field:visible").evaluateAll((controls) =>
      controls.flatMap((control) => {
        const { left, right, width } = control.getBoundingClientRect();
        return left < 0 || right > innerWidth || width < 24 ? [control.ariaLabel ?? control.textContent] : [];
      }),
    );

  test("the landing page opens its sample, and every control is within reach", async ({ page, viewer }) => {
    await viewer.goto([], {});
    await expect(page.getByText("needs the internet")).toBeVisible();
    await expect(page.locator('a[href*="idr0062A/6001240.zarr"]')).toBeVisible();
    const sample = page.getByRole("link", { name: /Cultured cells Synthetic/ });
    await expect(sample.locator("img")).not.toHaveJSProperty("naturalWidth", 0);
    expect(await outOfReach(page)).toEqual([]);

    await sample.click();
    const screen = await settled(viewer);
    const row = Array.from({ length: screen.width }, (_, x) => String(screen.at(x, screen.height / 2)));
    expect(screen.width).toBe(360);
    expect(new Set(row).size, "colours along the middle row").toBeGreaterThan(100);
    await expect(page.getByRole("slider")).toHaveCount(2);
    expect(await outOfReach(page)).toEqual([]);

    await button(page, "Side panel").click();
    await expect(page.getByRole("list", { name: "Channels" }).getByRole("listitem")).toHaveCount(3);
    await page
      .getByRole("button", { name: /^Colour, gamma/ })
      .first()
      .click();
    await expect(button(page, "viridis")).toBeVisible();
    expect(await outOfReach(page)).toEqual([]);

    await button(page, "Coverslip home").click();
    await expect(sample).toBeVisible();
  });

  test("long names that look like HTML stay text, and push nothing aside", async ({ page, viewer, data }) => {
    const name = `<b id="markup">${"long".repeat(30)}</b>`;
    const source = await publish(data, "a", {
      name,
      axes: [{ name, type: "time", unit: name }, space("y", name), space("x", name)],
      levels: [{ shape: [2, 30, 40] }],
      omero: { channels: [channel("FFFFFF", [0, 255], { label: name })] },
      value: () => 90,
    });
    await viewer.goto(source, {});
    await page.mouse.move(180, 300);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
    await expect(page.getByLabel("Under the pointer")).toContainText(name);
    expect(await outOfReach(page)).toEqual([]);
    expect((await boxOf(page.locator(".slider-control"))).width).toBeGreaterThan(40);

    await button(page, "Side panel").click();
    await expect(page.getByRole("list", { name: "Channels" })).toContainText(name);
    expect(await outOfReach(page)).toEqual([]);
    await expect(page.locator("#markup")).toHaveCount(0);
    await page.getByRole("tab", { name: "Info" }).click();
    await expect(page.getByRole("tabpanel")).toContainText(name);
    await expect(page.locator("#markup")).toHaveCount(0);
  });
});

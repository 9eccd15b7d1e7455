import type { Page } from "@playwright/test";
import type { Rgb, ViewerPage } from "../scripts/viewer-page.ts";
import type { ImageOptions } from "../scripts/zarr/write.ts";
import { channel, chunkRequests, publish, speckle } from "./support/images.ts";
import { change, expectPicture, fitted, middleOf, SMALL, settled, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

/** Channels of 40 by 30 pixels. */
function stained(count: number, value: ImageOptions["value"], more: Partial<ImageOptions> = {}): ImageOptions {
  return { axes: "cyx", levels: [{ shape: [count, 30, 40] }], value, ...more };
}

const picture = (colorAt: (x: number, y: number) => Rgb | number) => squares([40, 30], fitted([40, 30]), colorAt);

test.describe("the first picture", () => {
  test.use({ viewport: SMALL });

  test("follows omero, and is good without it", async ({ viewer, data }) => {
    await viewer.goto();

    await test.step("colours, windows, active flags, and the default z and t", async () => {
      const channels = [
        channel("FF8000", [1000, 1510], { label: "Actin", active: true }),
        channel("00FF00", [0, 10], { label: "Off", active: false }),
        channel("0000FF", [1100, 1151], { label: "DNA" }),
      ];
      const source = await publish(data, "omero", {
        axes: "tczyx",
        dtype: "uint16",
        levels: [{ shape: [3, 3, 5, 30, 40] }],
        omero: { channels, rdefs: { defaultT: 2, defaultZ: 0 } },
        value: ([t, c, z, y, x]) => 1000 + speckle(t, c, z, y, x),
      });
      expectPicture(
        await show(viewer, source),
        picture((x, y) => {
          const [actin, dna] = [speckle(2, 0, 0, y, x) / 510, (speckle(2, 2, 0, y, x) - 100) / 51];
          return [255 * actin, 128 * actin, 255 * Math.min(1, Math.max(0, dna))];
        }),
      );
      expect(await viewer.call("getView")).toMatchObject({
        index: { t: 2, z: 0 },
        channels: [{ name: "Actin" }, { name: "Off", visible: false }, { name: "DNA" }],
      });
    });

    await test.step("percentile contrast is not misled by a hot or a dead pixel", async () => {
      const value = ([y, x]: number[]) => (y === 0 && x < 2 ? 65535 * x : 3000 + 10 * x);
      const source = await publish(data, "dim", { axes: "yx", dtype: "uint16", levels: [{ shape: [75, 100] }], value });
      expectPicture(await show(viewer, source), (x, y) => (y < 4 ? undefined : (255 * Math.floor(x / 4)) / 99), 3);
    });

    await test.step("two channels are green and magenta, each with its own contrast", async () => {
      const value = ([c, y, x]: number[]) => (c === 0 ? 100 + 50 * Number(x < 20) : 9000 * Number(y < 15));
      expectPicture(
        await show(viewer, await publish(data, "two", stained(2, value, { dtype: "uint16" }))),
        picture((x, y) => [y < 15 ? 255 : 0, x < 20 ? 255 : 0, y < 15 ? 255 : 0]),
      );
    });

    // Each colour has another range, so stretching them apart would tint the picture.
    const photo = (x: number, y: number): Rgb => [speckle(y, x), 60 + x, 150 - y];
    await test.step("planes of red, green and blue look like a photograph", async () => {
      const source = await publish(
        data,
        "planar",
        stained(3, ([c, y, x]) => photo(x, y)[c]),
      );
      expectPicture(await show(viewer, source), picture(photo));
    });

    await test.step("so do interleaved ones", async () => {
      const levels = [{ shape: [30, 40, 3], chunks: [16, 16, 3] }];
      const source = await publish(data, "packed", { axes: "yxc", levels, value: ([y, x, c]) => photo(x, y)[c] });
      expectPicture(await show(viewer, source), picture(photo));
    });
  });

  test("adds the light of more channels than one pass can draw", async ({ viewer, data }) => {
    const channels = Array.from({ length: 23 }, (_, c) =>
      channel(["FF0000", "00FF00", "0000FF"][c % 3], [0, 255], { active: true }),
    );
    // Each channel lights a column of its own, and all of them light the lower half a little.
    const value = ([c, y, x]: number[]) => (y < 15 ? 200 * Number(x === c) : c + 1);
    await viewer.goto(await publish(data, "many", stained(23, value, { omero: { channels } })));
    const sum = (x: number, y: number, part: number) =>
      channels.reduce((total: number, _, c) => total + (c % 3 === part ? value([c, y, x]) : 0), 0);
    expectPicture(
      await viewer.screen(),
      picture((x, y) => [sum(x, y, 0), sum(x, y, 1), sum(x, y, 2)]),
    );
    const brighter = await change(viewer, { channels: channels.map(() => ({ window: [0, 51] })) });
    expect(brighter.at(200, 250)).toBeColor([255, 255, 255]);
  });
});

test.describe("the channel panel", () => {
  test.use({ viewport: { width: 760, height: 560 } });

  const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
  const middle = async (viewer: ViewerPage) => middleOf(await settled(viewer));

  async function type(page: Page, label: string, text: string): Promise<void> {
    await page.getByRole("textbox", { name: label }).fill(text);
    await page.keyboard.press("Enter");
  }

  /** In the middle, the values are 51, 102 and 153. The top and bottom rows are 1 and 201. */
  const THREE = stained(3, ([c, y]) => (y === 0 ? 1 : y === 29 ? 201 : 51 * (c + 1)), {
    omero: {
      channels: Object.entries({ Actin: "FF0000", Golgi: "00FF00", DNA: "0000FF" }).map(([label, color]) => ({
        label,
        color,
        window: { min: 0, max: 255, start: 0, end: 255 },
      })),
    },
  });

  test("shows, hides, solos and colours channels", async ({ page, viewer, data }) => {
    await viewer.goto(await publish(data, "three", THREE), {});
    expect(await middle(viewer)).toBeColor([51, 102, 153]);

    await button(page, "Show Golgi").click();
    expect(await middle(viewer)).toBeColor([51, 0, 153]);
    await button(page, "Solo Golgi").click();
    expect(await middle(viewer)).toBeColor([0, 102, 0]);
    await button(page, "Solo Golgi").click();
    expect(await middle(viewer), "leaving solo brings back what was shown").toBeColor([51, 0, 153]);
    await page.keyboard.press("1");
    await page.keyboard.press("3");
    expect(await middle(viewer)).toBeColor([0, 0, 0]);
    await expect(page.getByText("All channels are hidden")).toBeVisible();

    await page.keyboard.press("2");
    await button(page, "Solo DNA").click();
    await button(page, "Solo DNA").click();
    expect(await middle(viewer), "even when that was one channel").toBeColor([0, 102, 0]);

    await button(page, "Colour, gamma and inversion of Golgi").click();
    await button(page, "magenta").click();
    expect(await middle(viewer)).toBeColor([102, 0, 102]);
    await page.getByLabel("Any colour").fill("#c86432");
    expect(await middle(viewer)).toBeColor([80, 40, 20]);
    await type(page, "Gamma value", "2");
    expect(await middle(viewer)).toBeColor([200 * 0.16, 100 * 0.16, 50 * 0.16]);
    await page.getByRole("switch", { name: "Invert" }).click();
    expect(await middle(viewer)).toBeColor([200 * 0.84, 100 * 0.84, 50 * 0.84]);
    await page.getByRole("switch", { name: "Invert" }).click();
    await type(page, "Gamma value", "1");
    await button(page, "viridis").click();
    expect(await middle(viewer), "matplotlib's viridis at 0.4").toBeColor([42, 120, 142], 4);

    await page.keyboard.press("Escape");
    await button(page, "Reset").click();
    expect(await middle(viewer)).toBeColor([51, 102, 153]);
  });

  test("sets limits by typing, dragging and measuring, and fetches nothing for it", async ({ page, viewer, data }) => {
    await viewer.goto(await publish(data, "three", THREE), {});
    const histogram = page.locator(".histogram-control").first();
    await expect(histogram.locator("path")).toHaveAttribute("d", /V0\.000/);
    data.requests.length = 0;
    const red = async () => (await middle(viewer))[0];
    const limits = () =>
      Promise.all(
        ["minimum", "maximum"].map(async (end) => Number(await page.getByLabel(`Actin ${end}`).inputValue())),
      );

    await type(page, "Actin maximum", "85");
    expect(await red()).toBe(153);
    await type(page, "Actin minimum", "34");
    expect(await red()).toBe(85);
    await type(page, "Actin minimum", "bright");
    expect(await limits()).toEqual([34, 85]);
    await type(page, "Actin maximum", "1,020");
    expect(await limits(), "a comma may group thousands").toEqual([34, 1020]);
    await type(page, "Actin maximum", "85,5");
    expect(await limits(), "or stand for the point").toEqual([34, 85.5]);

    await button(page, "Auto contrast for Actin").click();
    expect(await middle(viewer)).toBeColor([(255 * 50) / 200, 102, 153]);
    expect(await limits()).toEqual([1, 201]);

    const { x = 0, y = 0, width = 0, height = 0 } = (await histogram.boundingBox()) ?? {};
    await page.mouse.move(x + (width * 201) / 255, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + (width * 101) / 255, y + height / 2, { steps: 4 });
    const [low, high] = await limits();
    expect([low, Math.abs(high - 101) <= 2]).toEqual([1, true]);
    expect(await middle(viewer), "the picture follows during the drag").toBeColor([(255 * 50) / (high - 1), 102, 153]);
    await page.mouse.up();
    await page.getByRole("slider", { name: "Actin low limit" }).press("ArrowRight");
    expect(await limits()).toEqual([2, high]);

    await button(page, "Auto all").click();
    expect(await middle(viewer)).toBeColor([(255 * 50) / 200, (255 * 101) / 200, (255 * 152) / 200]);
    expect(data.requests).toEqual([]);
  });

  test("keeps sixty channels manageable, and fetches only those shown", async ({ page, viewer, data }) => {
    const channels = Array.from({ length: 60 }, (_, c) => channel("00FFFF", [0, 255], { label: `CD${c}` }));
    const image = stained(60, ([c]) => c + 10, { omero: { channels } });
    await viewer.goto(await publish(data, "panel", image), {});
    await expect(page.getByText("4 of 60 shown")).toBeVisible();
    expect(await middle(viewer)).toBeColor([0, 46, 46]);

    await page.getByRole("searchbox", { name: "Find a channel" }).fill("cd57");
    await expect(page.getByRole("list", { name: "Channels" }).getByRole("listitem")).toHaveCount(1);
    await button(page, "Solo CD57").click();
    expect(await middle(viewer)).toBeColor([0, 67, 67]);
    await expect(page.locator(".histogram-control path")).toHaveAttribute("d", /V0\.000/);
    expect(chunkRequests(data).sort()).toEqual([0, 1, 2, 3, 57].map((c) => `panel/0/${c}/0/0`));
  });
});

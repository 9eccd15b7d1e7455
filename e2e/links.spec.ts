import { flat, publish, space, speckle, speckled } from "./support/images.ts";
import { cameraFor, change, expectPicture, fitted, middleOf, SMALL, settled, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

test("a reload, or the address pasted into another window, gives the same screen", async ({ page, viewer, data }) => {
  await page.setViewportSize({ width: 760, height: 480 });
  const source = await publish(data, "day 1/a&b #2+é.zarr", {
    axes: "czyx",
    dtype: "uint16",
    levels: [{ shape: [3, 4, 60, 80] }],
    value: ([c, z, y, x]) => (z + 1) * speckle(c, z, y, x),
  });
  await viewer.goto(source, {});
  const first = await viewer.screen();
  await viewer.call("setView", {
    channels: [
      { colormap: "magma", gamma: 0.7 },
      { invert: true, color: "#004080" },
    ],
  });
  await page.mouse.dblclick(100, 200);
  for (const key of [".", "3", "ArrowDown", "p"]) await page.keyboard.press(key);
  // The user's own changes reach the address without any call that would flush them.
  await expect.poll(async () => page.url() === (await viewer.call("getLink"))).toBe(true);
  const before = await settled(viewer);
  const address = page.url();
  expect(before.width).toBeGreaterThan(first.width);
  expect(middleOf(before)).not.toBeColor(middleOf(first));
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(address);

  await page.reload();
  expectPicture(await settled(viewer), before.at, 0);

  await page.goto("about:blank");
  await page.goto(address);
  expectPicture(await settled(viewer), before.at, 0);
});

test("the viewer follows its address: a new fragment, Back, Forward and a damaged link", async ({
  page,
  viewer,
  data,
}) => {
  const stack = speckled(0, 0, { axes: "zyx", levels: [{ shape: [3, 30, 40] }], value: ([z]) => 50 + 50 * z });
  await viewer.goto(await publish(data, "stack", stack), { ui: "minimal" });
  const grey = async () => middleOf(await settled(viewer))[0];
  await change(viewer, { index: { z: 2 } });
  const top = page.url();
  await change(viewer, { index: { z: 0 }, channels: [{ window: [0, 51] }] });
  expect(await grey()).toBe(250);

  await page.goto(top);
  await expect.poll(grey, "what the link leaves out goes back to its default").toBe(150);
  await page.goBack();
  await expect.poll(grey).toBe(250);

  await viewer.call("open", { source: await publish(data, "other", flat(30)) });
  expect(await grey()).toBe(30);
  await page.goBack();
  await expect.poll(grey).toBe(250);
  await page.goForward();
  await expect.poll(grey).toBe(30);

  await page.goto(top.slice(0, -6));
  await expect(page.getByText(/link is damaged.*whole link again/)).toBeVisible();
  expect(await grey()).toBe(100);
  await page.goto(top);
  await expect.poll(grey).toBe(150);
  await expect(page.getByText(/link is damaged/), "a good link ends the warning").toBeHidden();
});

test("vizarr's viewState places the camera, unless there is a fragment", async ({ page, viewer, data }) => {
  const levels = [{ shape: [60, 80], scale: [0.5, 0.5] }];
  const source = await publish(data, "a", speckled(0, 0, { axes: [space("y"), space("x")], levels }));
  const viewState = JSON.stringify({ target: [15, 10], zoom: 4 });
  const pixelAt = (x: number, y: number) => speckle(y, x);
  await viewer.goto(source, { ui: "none", viewState });
  // A micrometre covers 2^4 pixels of the screen, and the target is the corner of the pixel (30, 20).
  expectPicture(await viewer.screen(), squares([80, 60], { corner: [200 - 240, 150 - 160], zoom: 8 }, pixelAt));

  await change(viewer, { camera: cameraFor(fitted([80, 60]), { pixelSize: 0.5 }) });
  const both = new URL(page.url());
  both.searchParams.set("viewState", viewState);
  await page.goto(both.href);
  expectPicture(await settled(viewer), squares([80, 60], fitted([80, 60]), pixelAt));
});

test("a picture that comes before the controls keeps its place and scale when they do", async ({
  page,
  viewer,
  data,
}) => {
  await page.setViewportSize({ width: 760, height: 480 });
  const stack = { axes: "tzyx", levels: [{ shape: [2, 2, 60, 80] }], value: ([, , y, x]) => speckle(y, x) };
  const source = await publish(data, "a", speckled(0, 0, stack));
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(/\/mount-[^/]*\.js$/, (route) => released.then(() => route.continue()));
  await viewer.visit(source, { viewState: JSON.stringify({ target: [40, 30], zoom: 2 }) });
  await expect.poll(async () => middleOf(await viewer.screen())[0]).toBeGreaterThan(0);
  await expect(page.getByRole("slider")).toHaveCount(0);
  const before = await viewer.screen();

  release();
  await expect(page.getByRole("slider", { name: "z" })).toBeVisible();
  const after = await settled(viewer);
  expect([after.width, after.height]).toEqual([before.width, before.height]);
  const picture = squares([80, 60], { corner: [after.width / 2 - 160, after.height / 2 - 120], zoom: 4 }, (x, y) =>
    speckle(y, x),
  );
  for (const screen of [before, after]) expectPicture(screen, picture);
});

test("ui=none leaves only the canvas, and ui=minimal adds the overlays and sliders", async ({ page, viewer, data }) => {
  const source = await publish(data, "a", flat(90, { axes: "zyx", levels: [{ shape: [2, 30, 40] }] }));
  await viewer.goto(source, { ui: "none" });
  await page.mouse.move(200, 150);
  expect(await page.locator("canvas").boundingBox()).toEqual({ x: 0, y: 0, ...SMALL });
  await expect(page.locator("body")).toHaveText("", { useInnerText: true });
  await expect(page.getByRole("button")).toHaveCount(0);

  await viewer.goto(source, { ui: "minimal" });
  await expect(page.getByRole("slider", { name: "z" })).toBeVisible();
  await expect(page.getByRole("img", { name: /Scale bar/ })).toBeVisible();
  await expect(page.getByRole("banner").or(page.getByRole("complementary"))).toHaveCount(0);
  expect(middleOf(await viewer.screen())).toBeColor([90, 90, 90]);
  expect(await viewer.call("getLink")).toContain("&ui=minimal#");
});

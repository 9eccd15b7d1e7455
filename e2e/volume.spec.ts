import { writeLabels } from "../test/plates.ts";
import { activate, expectNoViolations, tabTo } from "./support/accessibility.ts";
import { channel, chunkRequests, publish, space, speckle } from "./support/images.ts";
import { change, expectPicture, middleOf, SMALL, settled, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

/** 10 by 20 by 20 µm. The diagonal of 30 µm is fitted to 300 pixels, so a micrometre takes 10. */
const [WIDTH, HEIGHT, DEPTH] = [10, 20, 5];
const STACK = {
  axes: [space("z"), space("y"), space("x")],
  levels: [{ shape: [DEPTH, HEIGHT, WIDTH], chunks: [2, 8, 8], scale: [4, 1, 1] }],
  omero: { channels: [channel()] },
  value: (index) => speckle(...index),
};
const FRONT = { azimuth: 0, elevation: 0, roll: 0, smooth: false };

const greatest = (from, to, value) => Math.max(...Array.from({ length: to - from }, (_, i) => value(from + i)));
const centred = (width, height, pixelAt) =>
  squares([width, height], { corner: [200 - 5 * width, 150 - 5 * height], zoom: 10 }, pixelAt);
const alongZ = (x, y) => greatest(0, DEPTH, (z) => speckle(z, y, x));
const fromFront = (pixelAt) => centred(WIDTH, HEIGHT, pixelAt);

test("a maximum is that of the voxels behind each pixel: along an axis, after an orbit and when clipped", async ({
  page,
  viewer,
  data,
}) => {
  await viewer.goto(await publish(data, "stack.zarr", STACK));
  expectPicture(await change(viewer, { mode: "volume", volume: FRONT }), fromFront(alongZ));
  const requests = chunkRequests(data).length;

  // A drag of half the canvas's height is a quarter turn. The first plane, which was nearest, ends up on the right.
  await page.mouse.move(100, 150);
  await page.mouse.down();
  await page.mouse.move(250, 150, { steps: 3 });
  await page.mouse.up();
  const alongX = (from, to) => (column, y) => greatest(from, to, (x) => speckle(DEPTH - 1 - (column >> 2), y, x));
  expectPicture(await settled(viewer), centred(20, HEIGHT, alongX(0, WIDTH)));

  const clip = { x: [3, 5], y: [0, 12], z: [1, 5] };
  const clipped = (column, y) => (y < 12 && column < 16 ? alongX(3, 5)(column, y) : 0);
  expectPicture(await change(viewer, { volume: { clip } }), centred(20, HEIGHT, clipped));

  await viewer.call("setView", { volume: { ...FRONT, clip: {} } });
  for (let presses = 0; presses < 6; presses++) await page.keyboard.press("ArrowUp");
  const alongY = (x, row) => greatest(0, HEIGHT, (y) => speckle(row >> 2, y, x));
  expectPicture(await settled(viewer), centred(WIDTH, 20, alongY));

  const channels = [{ color: "#ff8000", window: [100, 300], gamma: 2, invert: true }];
  const tinted = (x, y) => [255, 128, 0].map((part) => part * (1 - Math.max(0, (alongZ(x, y) - 100) / 200) ** 2));
  expectPicture(await change(viewer, { channels, volume: FRONT }), fromFront(tinted));
  expect(chunkRequests(data)).toHaveLength(requests);

  // The last colour of viridis.
  const saturated = await change(viewer, { channels: [{ colormap: "viridis", window: [0, 1], invert: false }] });
  expect(middleOf(saturated)).toBeColor([253, 231, 37]);

  await page.keyboard.press("Escape");
  const plane = await change(viewer, { channels: [{ colormap: null, color: "#ffffff", window: [0, 255], gamma: 1 }] });
  expect(plane.at(130, 5)).toBeColor(Array(3).fill(speckle(2, 0, 0)));
});

test("the additive rendering hides what is behind, twelve channels add up, and a failed chunk is marked", async ({
  page,
  viewer,
  data,
}) => {
  const withChannels = (count) => ({
    axes: [{ name: "c", type: "channel" }, ...STACK.axes],
    levels: [{ shape: [count, DEPTH, HEIGHT, WIDTH], scale: [1, 4, 1, 1] }],
  });
  const sheets = await publish(data, "sheets.zarr", {
    ...withChannels(2),
    omero: { channels: [channel("FF0000"), channel("00FF00")] },
    value: ([c, z]) => (z === 4 * c ? 255 : 0),
  });
  await viewer.goto(sheets);
  // Light falls e-fold in 15 / 24 µm at a density of 1, and so in a plane of 4 µm at 5 / 32.
  const volume = { ...FRONT, smooth: true, rendering: "additive", density: 5 / 32 };
  const [near, far] = [255 * (1 - 1 / Math.E), (255 * (1 - 1 / Math.E)) / Math.E];
  expect(middleOf(await change(viewer, { mode: "volume", volume }))).toBeColor([near, far, 0]);
  expect(middleOf(await change(viewer, { volume: { azimuth: 180 } }))).toBeColor([far, near, 0]);

  const many = await publish(data, "many.zarr", {
    ...withChannels(12),
    dtype: "float32",
    omero: { channels: Array(12).fill(channel("FFFFFF", [0, 255], { active: true })) },
    value: ([c, z, y]) => (z === c % DEPTH && y < 10 ? c + 1 : Number.NaN),
  });
  const summed = await show(viewer, many, { mode: "volume", volume: { ...FRONT, smooth: true } });
  expectPicture(
    summed,
    fromFront((_, y) => (y < 10 ? 78 : 0)),
  );

  const broken = await publish(data, "broken.zarr", STACK);
  data.files.set("broken.zarr/0/1/2/1", new Uint8Array(3));
  await show(viewer, broken, { mode: "volume", volume: FRONT });
  await expect(page.getByRole("alert")).toContainText("cannot be decoded");
  const marked = await page.locator("path.failed").evaluate((path) => {
    const { x, y, width, height } = path.getBBox();
    return [x, y, width, height];
  });
  expect(marked).toEqual([230, 210, 20, 40]);
});

test("labels on a coarser grid lie over their image, as outlines or as objects of which the nearest shows", async ({
  viewer,
  data,
}) => {
  const source = await publish(data, "image.zarr", { ...STACK, value: () => 100 });
  const colors = [
    { "label-value": 1, rgba: [255, 0, 0, 255] },
    { "label-value": 2, rgba: [0, 0, 255, 255] },
  ];
  await writeLabels(data.files, "image.zarr", "cells", {
    axes: STACK.axes,
    levels: [{ shape: [DEPTH, HEIGHT / 2, WIDTH / 2], scale: [4, 2, 2] }],
    style: { colors },
    value: ([z, y]) => (y < 2 || y >= 8 ? 0 : z < 2 ? 1 : 2),
  });
  await viewer.goto(source);
  // The objects reach from row 90 to row 210 of the screen.
  const outlined = await change(viewer, { mode: "volume", volume: FRONT });
  expect([70, 89, 150, 209].map((y) => outlined.at(200, y))).toEqual([
    [100, 100, 100],
    [255, 0, 0],
    [100, 100, 100],
    [255, 0, 0],
  ]);
  const labels = { layers: { cells: { outline: false, opacity: 0.5 } } };
  expect(middleOf(await change(viewer, { labels }))).toBeColor([177, 50, 50]);
  expect(middleOf(await change(viewer, { volume: { azimuth: 180 } }))).toBeColor([50, 50, 177]);
  expect(middleOf(await change(viewer, { volume: { clip: { z: [0, 2] } } }))).toBeColor([177, 50, 50]);
});

test("a picture that is cast in bands is whole when idle, in a snapshot, and after the graphics are reset", async ({
  page,
  viewer,
  data,
}) => {
  const deep = { ...STACK, levels: [{ shape: [400, HEIGHT, WIDTH], chunks: [400, 20, 10], scale: [0.05, 1, 1] }] };
  const value = ([z, y, x]) => (z === (37 * x + 11 * y) % 400 ? speckle(y, x) : 0);
  await viewer.goto();
  const source = await publish(data, "deep.zarr", { ...deep, value });
  const picture = fromFront((x, y) => speckle(y, x));
  expectPicture(await show(viewer, source, { mode: "volume", volume: FRONT }), picture);
  const before = await viewer.call("snapshot");

  await viewer.call("setView", { volume: { azimuth: 45 } });
  expect(await viewer.call("snapshot")).not.toBe(before);
  await viewer.call("setView", { volume: FRONT });
  expect(await viewer.call("snapshot")).toBe(before);

  await page.locator("canvas").evaluate(async (canvas) => {
    canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
    await new Promise((resolve) => canvas.addEventListener("webglcontextlost", resolve));
  });
  expectPicture(await settled(viewer), picture);
});

test("its controls work by keyboard alone on a phone's screen, and axe finds no fault", async ({
  page,
  viewer,
  data,
}) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await viewer.goto(await publish(data, "stack.zarr", STACK), {});
  await activate(page, "button", "Plane, projection and 3D");
  await tabTo(page, "button", /^Plane$/);
  for (const key of ["End", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByText("10 × 20 × 5 voxels")).toBeVisible();
  await activate(page, "button", "Look at x z");
  await expectNoViolations(page, "3D and its menu");
  await page.keyboard.press("Escape");
  await tabTo(page, "slider", "Last z");
  await page.keyboard.press("ArrowLeft");
  expect(await viewer.call("getView")).toMatchObject({
    mode: "volume",
    volume: { elevation: -90, clip: { z: [0, 4] } },
  });
  await activate(page, "button", "Plane, projection and 3D");
  await activate(page, "button", "Crop to clipping");
  await expect(page.getByText("10 × 20 × 4 voxels")).toBeVisible();
});

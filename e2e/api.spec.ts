import { decode } from "fast-png";
import type { ImageOptions } from "../scripts/zarr/write.ts";
import { channel, flat, publish, space, speckle } from "./support/images.ts";
import { change, expectPicture, fitted, middleOf, SMALL, settled, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

const AXES = [{ name: "c", type: "channel" }, space("z"), space("y"), space("x")];
const STACK: ImageOptions = {
  name: "Stack",
  axes: AXES,
  dtype: "uint16",
  levels: [{ shape: [2, 3, 30, 40] }, { shape: [2, 3, 15, 20] }],
  omero: { channels: [channel("FF0000", [0, 255], { label: "Actin" }), channel("00FF00", [0, 255], { label: "DNA" })] },
  value: (index, level) => speckle(level, ...index),
};

const plane = (z: number) =>
  squares([40, 30], fitted([40, 30]), (x, y) => [speckle(0, 0, z, y, x), speckle(0, 1, z, y, x), 0]);

test("each method does what it says", async ({ page, viewer, data }) => {
  const source = await publish(data, "stack", STACK);
  await viewer.visit();
  expect(await viewer.call("describe")).toEqual({ kind: "none", name: "", images: [], problems: [] });

  await test.step("open and describe", async () => {
    expectPicture(await show(viewer, source, { index: { z: 2 } }), plane(2));
    const image = { source: 0, id: "", name: "Stack", role: "intensity", axes: AXES, dtype: "uint16", levels: 2 };
    expect(await viewer.call("describe")).toEqual({
      kind: "image",
      name: "Stack",
      images: [{ ...image, shape: [2, 3, 30, 40] }],
      problems: [],
    });
  });

  await test.step("setView, getView and getLink", async () => {
    const before = await viewer.call("getView");
    expect(before).toMatchObject({ version: 1, index: { z: 2 }, camera: { center: [19.5, 14.5], size: [40, 30] } });
    await change(viewer, {
      index: { z: 99 },
      channels: [null, { gamma: 2 }],
      camera: { center: [3, 4], size: [8, 6] },
    });
    expect(await viewer.call("getView")).toMatchObject({ index: { z: 2 }, channels: [{ gamma: 1 }, { gamma: 2 }] });
    expect(await viewer.call("getLink")).toBe(page.url());
    expectPicture(await change(viewer, Object(before)), plane(2));
  });

  await test.step("focus and snapshot", async () => {
    await change(viewer, { index: { z: 0 }, camera: { center: [3, 4], size: [8, 6] } });
    await viewer.call("focus", { image: "" });
    expectPicture(await settled(viewer), plane(0));
    const [header, base64] = String(await viewer.call("snapshot")).split(",");
    expect(header).toBe("data:image/png;base64");
    const { width, height, channels, data: bytes } = decode(Buffer.from(base64, "base64"));
    const part = (x: number, y: number, i: number) => bytes[(y * width + x) * channels + i];
    expect({ width, height }).toEqual(SMALL);
    expectPicture({ width, height, at: (x, y) => [part(x, y, 0), part(x, y, 1), part(x, y, 2)] }, plane(0));
  });

  await test.step("readPixel", async () => {
    const read = (more: object) => viewer.call("readPixel", { image: "", ...more });
    expect(await read({ at: { c: 1, x: 39 } })).toBe(speckle(0, 1, 0, 0, 39));
    expect(await read({ at: [1, 2, 14, 19], level: 1 })).toBe(speckle(1, 1, 2, 14, 19));
    const value = ([y]: number[]) => 2n ** 64n - 1n - BigInt(y);
    await viewer.call("open", { source: await publish(data, "wide", flat(0, { dtype: "uint64", value })) });
    expect(await read({ at: { y: 2 } })).toBe("18446744073709551613");
  });

  await test.step("the last of several calls to open wins", async () => {
    const release = data.hold(/^slow/);
    const sources = [await publish(data, "slow", flat(10)), await publish(data, "quick", flat(70))];
    await page.evaluate((all) => Promise.all(all.map((source) => window.coverslip.open({ source }))), sources);
    release();
    expect(middleOf(await settled(viewer))).toBeColor([70, 70, 70]);
  });

  await test.step("idle waits for the pixels", async () => {
    const release = data.hold(/^late\/0\/0/);
    await viewer.call("open", { source: await publish(data, "late", flat(130)) });
    let isIdle = false;
    const idle = viewer.call("idle").then(() => (isIdle = true));
    await expect.poll(() => data.inFlight).toBe(1);
    expect(middleOf(await viewer.screen())).toBeColor([0, 0, 0]);
    expect(isIdle).toBe(false);
    release();
    await idle;
    expect(middleOf(await viewer.screen())).toBeColor([130, 130, 130]);
  });
});

test("a bad argument is refused with the reason, and changes nothing", async ({ viewer, data }) => {
  await viewer.goto(await publish(data, "stack", STACK));
  const link = await viewer.call("getLink");
  const cases: [method: string, argument: unknown, reason: RegExp][] = [
    ["open", undefined, /open: its argument/],
    ["open", { source: 7 }, /open: source/],
    ["open", { source: data.url("other"), view: { index: 3 } }, /index/],
    ["setView", null, /must be an object/],
    ["setView", { index: { z: 0 }, zoom: 2 }, /zoom: not known/],
    ["setView", { index: { z: Number.NaN } }, /index\.z/],
    ["setView", { camera: { center: [0, 0], size: [0, 1] } }, /camera\.size/],
    ["setView", { channels: [{ window: [5, 5] }] }, /low limit must be below/],
    ["setView", { channels: [{ color: "greenish" }] }, /colour such as/],
    ["setView", { channels: [{ colormap: "tartan" }] }, /colormap/],
    ["focus", { image: "B/2" }, /B\/2/],
    ["focus", { source: 3, image: "" }, /source/],
    ["readPixel", { image: "" }, /readPixel: at/],
    ["readPixel", { image: "", at: { x: 40 } }, /x = 40 is outside/],
    ["readPixel", { image: "", at: { x: -1 } }, /x = -1 is outside/],
    ["readPixel", { image: "", at: { x: 1.5 } }, /readPixel: at/],
    ["readPixel", { image: "", at: [0, 0, 0, 0, 0] }, /too many/],
    ["readPixel", { image: "", at: [], level: 2 }, /no level 2/],
    ["on", "click", /no event "click"/],
    ["on", "view", /listener/],
  ];
  for (const [method, argument, reason] of cases) {
    await expect.soft(viewer.call(method, argument), `${method} ${JSON.stringify(argument)}`).rejects.toThrow(reason);
  }
  expect(await viewer.call("getLink")).toBe(link);
  expectPicture(await settled(viewer), plane(1));
});

test("listeners hear of each event until they stop", async ({ page, viewer, data }) => {
  await viewer.goto();
  const log = await page.evaluateHandle(() => {
    const heard: Record<string, unknown> = {};
    const events = ["view", "select", "hover", "problem"] as const;
    return { heard, stops: events.map((event) => window.coverslip.on(event, (detail) => (heard[event] = detail))) };
  });
  const heard = () => log.evaluate(({ heard }) => heard);

  await viewer.call("open", { source: data.url("nowhere") });
  await expect.poll(heard).toMatchObject({ problem: { severity: "error", code: "not-found" } });

  await show(viewer, await publish(data, "stack", STACK));
  await expect.poll(heard).toMatchObject({ select: { source: 0, id: "", name: "Stack" }, view: { index: { z: 1 } } });
  await page.mouse.move(125, 75);
  await page.keyboard.press(".");
  const values = ["Actin", "DNA"].map((name, c) => ({ name, value: speckle(0, c, 2, 7, 12) }));
  await expect.poll(heard).toMatchObject({ view: { index: { z: 2 } }, hover: { at: { x: 12, y: 7, z: 2 }, values } });

  await log.evaluate(({ stops }) => stops.map((stop) => stop()));
  await change(viewer, { index: { z: 0 } });
  expect(await heard()).toMatchObject({ view: { index: { z: 2 } }, hover: { at: { z: 2 } } });
});

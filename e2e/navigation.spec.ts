import { AS_STORED, publish, space, speckle, speckled } from "./support/images.ts";
import {
  cameraFor,
  change,
  expectPicture,
  fitted,
  meanwhile,
  middleOf,
  type Pair,
  SMALL,
  settled,
  squares,
} from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

/** Fitted, each of its pixels is 5 wide, and its corner is at (0, 25). */
const SIZE: Pair = [80, 50];
const placed = (corner: Pair, zoom: number) => squares(SIZE, { corner, zoom }, (x, y) => speckle(y, x));

test("the mouse and the keyboard pan and zoom", async ({ page, viewer, data }) => {
  await viewer.goto(await publish(data, "a", speckled(...SIZE)));
  const expectAt = async (corner: Pair, zoom: number) => expectPicture(await settled(viewer), placed(corner, zoom));
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await test.step("a drag carries the image along", async () => {
    await page.mouse.move(200, 150);
    await page.mouse.down();
    await page.mouse.move(237, 129, { steps: 3 });
    await page.mouse.up();
    await expectAt([37, 4], 5);
  });

  await test.step("the wheel and a double click zoom about the pointer", async () => {
    await page.mouse.move(137, 54);
    await page.mouse.wheel(0, -350);
    await expect.poll(() => viewer.call("getView")).toMatchObject({ camera: { size: [40, 30] } });
    await expectAt([-63, -46], 10);
    await page.mouse.dblclick(37, 54);
    await expectAt([-163, -146], 20);
  });

  await test.step("F fits, arrows pan, and plus and minus zoom about the centre", async () => {
    await press("f");
    await expectAt([0, 25], 5);
    await press("ArrowRight", "ArrowUp", "ArrowUp", "+", "+", "+", "-");
    await expectAt([200 - 2 * 250, 150 - 2 * 50], 10);
  });

  await test.step("O shows one pixel on each of the screen's", async () => {
    await press("f", "o");
    await expectAt([160, 125], 1);
  });

  await test.step("the image cannot be pushed out of sight", async () => {
    await press("f", ...Array(12).fill("ArrowLeft"));
    expect((await settled(viewer)).at(399, 150)).not.toBeColor([0, 0, 0]);
  });

  await test.step("a fitted image stays fitted when the window changes", async () => {
    await press("f");
    await page.setViewportSize({ width: 480, height: 200 });
    await expectAt([80, 0], 4);
  });
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });

  test("one finger pans and two pinch", async ({ page, viewer, data }) => {
    await viewer.goto(await publish(data, "a", speckled(...SIZE)));
    const protocol = await page.context().newCDPSession(page);
    async function gesture(from: Pair[], to: Pair[]) {
      for (const [type, points] of [
        ["touchStart", from],
        ["touchMove", to],
        ["touchEnd", []],
      ] as const) {
        const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
        await protocol.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
    }

    await gesture([[100, 100]], [[140, 75]]);
    expectPicture(await settled(viewer), placed([40, 0], 5));
    // biome-ignore format: two fingers before, and after
    await gesture([[100, 100], [180, 100]], [[30, 120], [270, 120]]);
    expectPicture(await settled(viewer), placed([150 - 3 * 100, 120 - 3 * 100], 15));
    expect(await page.evaluate(() => visualViewport?.scale), "the page itself is not zoomed").toBe(1);
  });
});

test("each further axis has a slider with physical units", async ({ page, viewer, data }) => {
  await page.setViewportSize({ width: 640, height: 400 });
  const source = await publish(data, "lapse", {
    axes: [{ name: "t", type: "time", unit: "second" }, { name: "angle" }, space("z"), space("y"), space("x")],
    levels: [{ shape: [3, 2, 9, 6, 8], scale: [30, 1, 0.25, 1, 1], translation: [0, 0, 10, 0, 0] }],
    omero: AS_STORED,
    value: ([t, angle, z]) => 70 * t + 30 * angle + 3 * z,
  });
  await viewer.goto(source, {});
  const grey = async () => middleOf(await settled(viewer))[0];
  const slider = (name: string) => page.getByRole("slider", { name, exact: true });
  const positions = page.getByRole("region", { name: "Position" });
  await expect(positions.getByRole("slider")).toHaveCount(3);
  expect(await grey(), "a stack opens in the middle").toBe(12);
  await expect(positions.getByText("11.00 µm")).toBeVisible();

  await slider("z").press("ArrowRight");
  await page.getByRole("button", { name: "Next angle" }).click();
  await page.getByRole("textbox", { name: "t position" }).fill("3");
  await page.keyboard.press("Enter");
  expect(await grey()).toBe(140 + 30 + 15);
  await expect(slider("z")).toHaveAttribute("aria-valuetext", "6 of 9 11.25 µm");
  await expect(positions.getByText("60 s")).toBeVisible();

  await positions
    .locator(".slider-control")
    .first()
    .click({ position: { x: 1, y: 8 } });
  expect(await grey()).toBe(140 + 30);
  for (const key of [",", ".", "[", "]", "["]) await page.keyboard.press(key);
  expect(await grey()).toBe(70 + 30 + 3);
  await page.mouse.move(300, 150);
  await page.keyboard.down("Shift");
  await page.mouse.wheel(0, 100);
  await expect.poll(grey).toBe(70 + 30 + 6);
});

test("the old plane stays up until all of the new one is ready", async ({ viewer, data }) => {
  const levels = [{ shape: [2, 3, 300, 600], chunks: [1, 1, 300, 300] }];
  const omero = { channels: ["FF0000", "00FF00"].map((color) => ({ color, window: { start: 0, end: 255 } })) };
  await viewer.goto(await publish(data, "a", { axes: "czyx", levels, omero, value: ([c, z]) => 50 + 60 * z + c }));
  const { corner, zoom } = fitted([600, 300]);
  const plane = (z: number, left = 0) =>
    squares([600 * zoom, 300 * zoom], { corner: [left, corner[1]], zoom: 1 }, () => [50 + 60 * z, 51 + 60 * z, 0]);

  const release = data.hold(/^a\/0\/1\/2\/0\/1$/);
  await viewer.call("setView", { index: { z: 2 } });
  await expect.poll(() => data.requests.filter(({ path }) => /^a\/0\/.\/2\//.test(path)).length).toBe(4);
  await viewer.call("readPixel", { image: "", at: { c: 1, z: 2 } });
  expectPicture(await meanwhile(viewer), plane(1));

  await viewer.call("setView", { camera: cameraFor({ corner: [30, corner[1]], zoom }) });
  expectPicture(await meanwhile(viewer), plane(1, 30));
  release();
  expectPicture(await settled(viewer), plane(2, 30));
  expectPicture(await change(viewer, { index: { z: 0 } }), plane(0, 30));
});

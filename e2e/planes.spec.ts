import { expectNoViolations } from "./support/accessibility.ts";
import { AS_STORED, publish, space, speckle } from "./support/images.ts";
import { change, expectPicture, fitted, middleOf, SMALL, settled, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

/** 12 × 8 × 3 voxels, each twice as deep as it is wide. */
const STACK = {
  axes: [space("z"), space("y"), space("x")],
  levels: [{ shape: [3, 8, 12], chunks: [2, 5, 5], scale: [2, 1, 1] }],
  omero: AS_STORED,
  value: (index) => speckle(...index),
};

test("xz, projections and the orthogonal layout put each voxel in its place", async ({ page, viewer, data }) => {
  await page.setViewportSize(SMALL);
  await viewer.goto(await publish(data, "a", STACK));

  expectPicture(
    await change(viewer, { plane: ["x", "z"], index: { y: 6 } }),
    squares([12, 6], fitted([12, 6]), (x, half) => speckle(half >> 1, 6, x)),
  );
  expectPicture(
    await change(viewer, { plane: null, projection: { axis: "z", mode: "max" } }),
    squares([12, 8], fitted([12, 8]), (x, y) => Math.max(...[0, 1, 2].map((z) => speckle(z, y, x)))),
  );
  expectPicture(
    await change(viewer, { projection: { axis: "z", mode: "mean", range: [1, 3] } }),
    squares([12, 8], fitted([12, 8]), (x, y) => (speckle(1, y, x) + speckle(2, y, x)) / 2),
  );

  // With 4 pixels between the panes, this window has just 20 for each micrometre.
  await page.setViewportSize({ width: 364, height: 284 });
  const [xy, xz, zy] = [
    (x, y) => [20 * x + 5, 20 * y + 5],
    (x, z) => [20 * x + 5, 164 + 40 * z + 5],
    (z, y) => [244 + 40 * z + 5, 20 * y + 5],
  ];
  const expectCutAt = (screen, [atX, atY, atZ]) => {
    for (let z = 0; z < 3; z++) {
      for (let y = 0; y < 8; y++) {
        for (let x = 0; x < 12; x++) {
          const found = [xy(x, y), xz(x, z), zy(z, y)].map((point) => screen.at(...point)[2]);
          expect(found).toEqual([speckle(atZ, y, x), speckle(z, atY, x), speckle(z, y, atX)]);
        }
      }
    }
    const [red, , blue] = screen.at(20 * atX + 10, 283);
    expect(red - blue, "the crosshair is yellow").toBeGreaterThan(80);
  };
  expectCutAt(await change(viewer, { projection: null, mode: "orthogonal", index: { x: 3, z: 0 } }), [3, 6, 0]);

  await page.mouse.click(...xy(9, 2));
  expectCutAt(await settled(viewer), [9, 2, 0]);
  await page.mouse.move(...xz(9, 0));
  await page.mouse.down();
  await page.mouse.move(...xz(5, 2), { steps: 2 });
  await page.mouse.up();
  expectCutAt(await settled(viewer), [5, 2, 2]);
});

test("the menu turns and projects, and a slider plays with a time stamp", async ({ page, viewer, data }) => {
  const source = await publish(data, "a", {
    axes: [{ name: "t", type: "time", unit: "minute" }, ...STACK.axes],
    levels: [{ shape: [3, 3, 3, 3] }],
    omero: AS_STORED,
    value: ([t, z, y]) => 50 + 60 * t + 10 * z + 3 * y,
  });
  await page.setViewportSize({ width: 360, height: 600 });
  await viewer.goto(source, {});
  const expectGrey = async (grey) => expect(middleOf(await settled(viewer))).toBeColor([grey, grey, grey], 0);

  await page.getByRole("button", { name: "Plane, projection and 3D" }).click();
  await page.getByRole("button", { name: "Max" }).click();
  await page.getByRole("switch", { name: "Loop" }).click();
  await page.getByRole("combobox", { name: "Down" }).selectOption("z");
  await expectNoViolations(page, "the menu, and a range");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expectGrey(66);
  await page.getByRole("slider", { name: "Last y" }).press("Home");
  await expectGrey(60);

  const release = data.hold(/^a\/0\/2\//);
  await page.getByRole("button", { name: "Play t" }).click();
  await expect(page.getByRole("timer")).toHaveText("01:00Waiting for the next frame…");
  await expectGrey(120);
  release();
  await expect(page.getByRole("timer")).toBeHidden();
  await expectGrey(180);

  await page.getByRole("button", { name: "Undo" }).click();
  expect((await viewer.call("getView")).projection).toEqual({ axis: "y", mode: "max" });
});

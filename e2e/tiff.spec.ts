import { FIXTURES, formula } from "../test/tiff.ts";
import { expect } from "./support/expect.ts";
import { expectPicture, fitted, type Pair, SMALL, show, squares } from "./support/pictures.ts";
import { test } from "./support/test.ts";

test.use({ viewport: SMALL });

const SIZE: Pair = [21, 18];

test("a TIFF is drawn in its own colours", async ({ viewer, data }) => {
  const rgb = (x, y) => [0, 1, 2].map((s) => formula({ x, y, s }, "uint8"));
  const fromPalette = (value) => [(37 * value) % 256, 255 - value, 255 * (value % 2)];
  const cases = [
    ["jpeg-tables.tif", rgb, 4],
    ["one-bit.tif", (x, y) => 255 * formula({ x, y, z: 2 }, "bool"), 1],
    ["palette.tif", (x, y) => fromPalette(formula({ x, y }, "uint8")), 1],
  ];
  await viewer.goto();
  for (const [name, colorAt, tolerance] of cases) {
    await test.step(name, async () => {
      data.files.set(name, FIXTURES[name]);
      expectPicture(await show(viewer, data.url(name)), squares(SIZE, fitted(SIZE), colorAt), tolerance);
    });
  }
  // The API gives what a palette image stores, not its colours.
  expect(await viewer.call("describe")).toMatchObject({ images: [{ shape: [18, 21] }] });
  expect(await viewer.call("readPixel", { image: "", at: { x: 5, y: 2 } })).toBe(formula({ x: 5, y: 2 }, "uint8"));
});

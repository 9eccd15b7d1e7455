import { writeArray, writeGroup } from "../scripts/zarr/write.ts";
import { AS_STORED, space, speckle } from "./support/images.ts";
import { expectPicture, fitted, settled, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test("a rotation in the file is drawn, with its orientation, and the inspector offers the other system", async ({
  page,
  viewer,
  data,
}) => {
  const toward = (name, value) => ({ ...space(name), orientation: { type: "anatomical", value } });
  const multiscale = {
    coordinateSystems: [
      { name: "sample", axes: [toward("y", "anterior-to-posterior"), toward("x", "right-to-left")] },
      { name: "stage", axes: [space("y"), space("x")] },
    ],
    datasets: [
      {
        path: "0",
        coordinateTransformations: [{ type: "identity", input: { path: "0" }, output: { name: "sample" } }],
      },
    ],
    // (y, x) goes to (x + 50, 80 - y): a quarter turn clockwise.
    coordinateTransformations: [
      {
        type: "affine",
        affine: [
          [0, 1, 50],
          [-1, 0, 80],
        ],
        input: { name: "sample" },
        output: { name: "stage" },
      },
    ],
  };
  writeGroup(data.files, "a", 3, { ome: { version: "0.6", multiscales: [multiscale], omero: AS_STORED } });
  await writeArray(data.files, "a/0", {
    format: 3,
    shape: [6, 10],
    chunks: [3, 5],
    shards: [6, 10],
    dtype: "uint8",
    codec: "zstd",
    value: (index) => speckle(...index),
  });
  await viewer.goto(data.url("a"), {});

  const turned = await viewer.screen();
  expectPicture(
    turned,
    squares([6, 10], fitted([6, 10], turned), (x, y) => speckle(5 - x, y)),
  );
  const [anterior, posterior] = await Promise.all(
    ["anterior", "posterior"].map((name) => page.getByTitle(name).boundingBox()),
  );
  expect(anterior.x - posterior.x).toBeGreaterThan(0.9 * turned.width);

  await page.getByRole("tab", { name: "Info" }).click();
  await expect(page.getByRole("table", { name: "Levels" })).toContainText("6×103×56×10");
  await page.getByText("Metadata of the image").click();
  await expect(page.locator("pre").first()).toContainText("coordinateSystems");
  await page.getByRole("combobox", { name: "Coordinates" }).selectOption("sample");
  await viewer.call("idle");
  await page.reload();
  const plain = await settled(viewer);
  expectPicture(
    plain,
    squares([10, 6], fitted([10, 6], plain), (x, y) => speckle(y, x)),
  );
});

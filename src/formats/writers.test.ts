import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../model/numbers.ts";
import { TestSite } from "./test-site.ts";

/** What `fixtures/write.py` has written. */
const FOLDER = join(import.meta.dirname, "../../fixtures/written");
const site = new TestSite();
for (const path of readdirSync(FOLDER, { recursive: true })) {
  const file = join(FOLDER, path);
  if (statSync(file).isFile()) site.files.set(path.replaceAll("\\", "/"), new Uint8Array(readFileSync(file)));
}

const formula = ([c, z, y, x]) => 10000 * c + 1000 * z + 40 * y + 2 * x;

/** Pixels spread over every axis of a level. */
const samples = ({ shape }) =>
  range(48).map((i) => [i, i >> 1, 5 * i + (i >> 3), 7 * i].map((at, axis) => at % shape[axis]));

async function expectValues(image, level, expected) {
  const indices = samples(image.levels[level]);
  expect(await Promise.all(indices.map((index) => site.pixel(image, index, level)))).toEqual(indices.map(expected));
}

test.each(["zarr2-fortran", "zarr2-filters", "zarr3-transposed-shards"])(
  "the array %s has its values",
  async (name) => {
    const image = await site.image(`${name}.zarr`);
    expect(image.levels).toMatchObject([{ shape: [2, 3, 12, 16], dtype: "uint16" }]);
    await expectValues(image, 0, formula);
  },
);

// The second level takes the first pixel of each four, their mean, or their last.
test.each([
  ["ome-zarr-0.4", 0],
  ["ome-zarr-0.5", 0],
  ["ngff-zarr-0.4", 0.5],
  ["ngff-zarr-0.6", 0.5],
  ["bioio-v2", 1],
  ["bioio-v3", 1],
  ["bioio-sharded", 1],
])("the image %s has its axes, scales and values, and no warning", async (name, shift) => {
  const { node, warnings } = await site.open(`${name}.zarr`);
  const { image } = node;
  expect([image.axes.map((axis) => axis.name).join(""), image.channels.length, warnings]).toEqual(["czyx", 2, []]);
  expect(image.levels).toMatchObject([
    { scale: [1, 2, 0.5, 0.25], translation: [0, 0, 0, 0] },
    { scale: [1, 2, 1, 0.5], translation: [0, 0, 0.25, 0.125] },
  ]);
  await expectValues(image, 0, formula);
  await expectValues(image, 1, ([c, z, y, x]) => formula([c, z, 2 * y + shift, 2 * x + shift]));
});

test.each(["0.4", "0.5"])("the labels of ome-zarr %s are found", async (version) => {
  const labels = (await site.images(`ome-zarr-${version}.zarr`))["labels/slabs"];
  expect(labels.role).toBe("labels");
  await expectValues(labels, 0, ([c, z]) => 10 * c + z);
});

test("the orientation that ngff-zarr writes for LPS is read", async () => {
  expect((await site.image("ngff-zarr-0.6.zarr")).orientation).toEqual(["right-to-left", "anterior-to-posterior"]);
});

test("the channels and shards that bioio writes are read", async () => {
  const { channels, levels } = await site.image("bioio-sharded.zarr");
  expect(channels).toMatchObject([
    { name: "DNA", color: "#00ffff" },
    { name: "Actin", color: "#ff00ff" },
  ]);
  expect(levels[0]).toMatchObject({ chunks: [1, 1, 6, 8], shards: [2, 3, 12, 16] });
});

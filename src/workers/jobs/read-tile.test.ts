import { expect, test } from "vitest";
import { writeArray } from "../../../scripts/zarr/write.ts";
import { loaderOver, ORIGIN, storeOver } from "../../../test/viewer.ts";
import { paletteOf } from "../../model/labels.ts";
import { planeOf } from "../../model/raster.ts";

async function arrayOf(options, change = (_files) => {}) {
  const files = new Map();
  await writeArray(files, "a", {
    format: 2,
    separator: ".",
    shape: [7, 9],
    chunks: [3, 4],
    dtype: "uint16",
    ...options,
  });
  change(files);
  const loader = loaderOver(storeOver(files));
  const { image } = (await loader.call("open", { url: `${ORIGIN}a` }).result).node;
  const plane = planeOf(image, image.levels[0], [0, 0]);
  const regionOf = (step = 1) => ({ ...plane, step: [step, step], rect: { left: 0, top: 0, right: 9, bottom: 7 } });
  return { loader, plane, regionOf, tile: (step) => loader.call("tile", regionOf(step)).result };
}

const valueAt = ({ raster: { data, width, base, gain } }, y, x) => base + gain * data[y * width + x];

test.each([
  ["int8", -100, 1],
  ["int16", -30000, 7],
  ["uint32", 4e9, 1],
  ["int64", -(2 ** 40), 1],
  ["float64", 1e9, 1 / 64],
  ["float64", 0, 2 ** -900],
  ["float64", 0, 2 ** 900],
])("%s from %d in steps of %d keeps its detail in a texture", async (dtype, first, step) => {
  const value = ([y, x]) => first + step * (9 * y + x);
  const tile = await (await arrayOf({ dtype, value })).tile();
  for (const at of [
    [0, 0],
    [0, 1],
    [3, 4],
    [6, 8],
  ])
    expect((valueAt(tile, ...at) - value(at)) / step).toBeCloseTo(0, 3);
});

test("one outlier costs the other values no precision", async () => {
  const tile = await (await arrayOf({ dtype: "float64", value: ([y, x]) => (x + y === 0 ? -1e300 : x) })).tile();
  expect([valueAt(tile, 0, 1), valueAt(tile, 0, 2)]).toEqual([1, 2]);
});

test("a step averages blocks across the edges of chunks, leaving NaN out", async () => {
  const value = ([y, x]) => (y === 0 && x === 0 ? Number.NaN : 10 * y + x);
  const tile = await (await arrayOf({ dtype: "float32", order: "F", value })).tile(2);
  expect([tile.raster.width, tile.raster.height]).toEqual([5, 4]);
  expect(valueAt(tile, 0, 0)).toBeCloseTo((1 + 10 + 11) / 3, 4);
  expect(valueAt(tile, 1, 1)).toBeCloseTo((22 + 23 + 32 + 33) / 4, 4);
  expect(valueAt(tile, 3, 4)).toBeCloseTo(68, 4);
});

test("an absent chunk holds the fill value, and a damaged one is a hole that names itself", async () => {
  const { tile } = await arrayOf({ fill: 77, value: () => 5 }, (files) => {
    files.delete("a/0.1");
    files.set("a/1.0", new Uint8Array(6));
  });
  const read = await tile();
  expect([valueAt(read, 0, 0), valueAt(read, 0, 4), valueAt(read, 3, 0), valueAt(read, 3, 4)]).toEqual([
    5,
    77,
    Number.NaN,
    5,
  ]);
  expect(read.failures).toMatchObject([
    { rect: { left: 0, top: 3, right: 4, bottom: 6 }, problem: { code: "corrupt-chunk" } },
  ]);
});

test("a block that lies partly in an absent chunk averages in its fill value", async () => {
  const { tile } = await arrayOf({ fill: 100, value: () => 20 }, (files) => files.delete("a/0.0"));
  const read = await tile(2);
  expect([valueAt(read, 0, 1), valueAt(read, 1, 1), valueAt(read, 1, 2)]).toEqual([100, 60, 20]);
});

test("labels are sampled, never averaged, and keep all 64 bits", async () => {
  const ids = [2n ** 60n, 2n ** 60n + 1n];
  const { loader, regionOf } = await arrayOf({ dtype: "uint64", value: ([, x]) => ids[x < 5 ? 0 : 1] });
  const palette = paletteOf({ colors: { [ids[0]]: [1, 0, 0, 0], [ids[1]]: [2, 0, 0, 0] }, properties: {} });
  const { raster } = await loader.call("labelTile", { region: regionOf(2), palette, salt: 0 }).result;
  expect([0, 1, 2, 3, 4].map((x) => raster.words[2 * x + 1])).toEqual([1, 1, 2, 2, 2]);
});

test("a measured window leaves out hot pixels and values that are not finite", async () => {
  const value = ([y, x]) => (y === 0 && x < 3 ? [1e6, Infinity, Number.NaN][x] : 100 + x);
  const { loader, plane } = await arrayOf({ dtype: "float32", shape: [100, 100], chunks: [50, 50], value });
  expect(await loader.call("window", { planes: [plane], spares: [], photo: false }).result).toEqual([100, 199]);
});

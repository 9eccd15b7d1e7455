import { type Codec, type DataType, type ImageOptions, writeArray } from "../scripts/zarr/write.ts";
import { channel, publish, speckle, speckled } from "./support/images.ts";
import { cameraFor, change, expectPicture, fitted, SMALL, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

/** An image of 40 by 30, fitted to the window. */
const picture = (greyAt = (x: number, y: number) => speckle(y, x)) => squares([40, 30], fitted([40, 30]), greyAt);
const CHUNKED = [{ shape: [30, 40], chunks: [16, 24] }];

test("every data type is drawn through its window, and read as stored", async ({ viewer, data }) => {
  // A grey of g is stored as base + g * step.
  const cases: [DataType, base: number, step: number][] = [
    ["uint8", 0, 1],
    ["int8", -128, 1],
    ["uint16", 0, 257],
    ["int16", -32768, 257],
    ["uint32", 2 ** 32 - 256, 1],
    ["int32", -(2 ** 31), 2 ** 24],
    ["uint64", 2 ** 52, 1],
    ["int64", -(2 ** 40), 3],
    ["float16", -8, 1 / 16],
    ["float32", 0, 2 ** -70],
    ["float64", 1e9, 2 ** -20],
    ["float64", -(2 ** 900), 2 ** 893],
  ];
  await viewer.goto();
  for (const [i, [dtype, base, step]] of cases.entries()) {
    await test.step(`${dtype} from ${base}`, async () => {
      const omero = { channels: [channel("FFFFFF", [base, base + 255 * step])] };
      const value = (index: number[]) => base + step * speckle(...index);
      const source = await publish(data, `image-${i}`, { axes: "yx", levels: CHUNKED, dtype, omero, value });
      expectPicture(await show(viewer, source), picture());
      expect(await viewer.call("readPixel", { image: "", at: { x: 39, y: 17 } })).toBe(value([17, 39]));
    });
  }
  await test.step("small values beside a huge one that marks most of the image as empty", async () => {
    const value = ([y, x]: number[]) => (x < 30 ? 2 ** 32 - 1 : speckle(y, x));
    expectPicture(
      await show(viewer, await publish(data, "marked", speckled(40, 30, { dtype: "uint32", value }))),
      picture((x, y) => (x < 30 ? 255 : speckle(y, x))),
    );
  });
  await test.step("bool", async () => {
    const value = ([y, x]: number[]) => Number(x > y);
    expectPicture(
      await show(viewer, await publish(data, "mask", { axes: "yx", levels: CHUNKED, dtype: "bool", value })),
      picture((x, y) => (x > y ? 255 : 0)),
    );
  });
});

test("every codec, version and layout gives the same picture", async ({ viewer, data }) => {
  const codecs: Codec[] = ["blosc", "blosc-zstd", "zstd", "lz4", "gzip", "zlib"];
  const sharded = [{ shape: [30, 40], chunks: [8, 8], shards: [16, 32] }];
  const fiveAxes = {
    axes: "tczyx",
    levels: [{ shape: [1, 1, 1, 30, 40], chunks: [1, 1, 1, 16, 24] }],
    value: (index: number[]) => speckle(...index.slice(3)),
  };
  const cases: Record<string, Partial<ImageOptions>> = {
    ...Object.fromEntries(codecs.map((codec) => [`${codec} in Zarr v2`, { codec }])),
    "blosc in Zarr v3": { version: "0.5", codec: "blosc" },
    "shards of zstd": { version: "0.5", codec: "zstd", levels: sharded },
    "shards of gzip, index first": { version: "0.5", codec: "gzip", levels: sharded, indexLocation: "start" },
    "big-endian, column by column": { bigEndian: true, order: "F" },
    "the same in Zarr v3": { version: "0.5", bigEndian: true, order: "F" },
    "version 0.1": { version: "0.1", ...fiveAxes },
    "version 0.2": { version: "0.2", ...fiveAxes },
    "version 0.3": { version: "0.3" },
  };
  await viewer.goto();
  for (const [name, options] of Object.entries(cases)) {
    await test.step(name, async () => {
      const source = await publish(data, name, speckled(0, 0, { dtype: "uint16", levels: CHUNKED, ...options }));
      expectPicture(await show(viewer, source), picture());
    });
  }
  for (const format of [2, 3] as const) {
    await test.step(`a bare array in Zarr v${format}`, async () => {
      const value = (index: number[]) => speckle(...index);
      await writeArray(data.files, `v${format}`, { format, shape: [30, 40], chunks: [16, 24], dtype: "uint8", value });
      expectPicture(await show(viewer, data.url(`v${format}`), { channels: [{ window: [0, 255] }] }), picture());
    });
  }
});

test("what is not a number is not drawn, and a chunk that is not stored is its fill value", async ({
  viewer,
  data,
}) => {
  await viewer.goto();

  for (const dtype of ["float32", "float64"] as const) {
    await test.step(`NaN in ${dtype} spoils neither the contrast nor its neighbours`, async () => {
      const value = ([y, x]: number[]) => ((x + y) % 2 ? Number.NaN : x < 20 ? -5 : 5);
      const source = await publish(data, dtype, { axes: "yx", levels: CHUNKED, dtype, value });
      expectPicture(
        await show(viewer, source, { channels: [{ invert: true }] }),
        picture((x, y) => ((x + y) % 2 || x >= 20 ? 0 : 255)),
      );
      const shrunk = await change(viewer, { camera: cameraFor({ corner: [0, 0], zoom: 0.3 }) });
      expectPicture(shrunk, (x, y) => (x < 5 && y < 9 ? 255 : undefined));
    });
  }

  await test.step("an absent chunk", async () => {
    const source = await publish(data, "sparse", speckled(0, 0, { levels: CHUNKED, fill: 17 }));
    data.files.delete("sparse/0/1/0");
    expectPicture(
      await show(viewer, source),
      picture((x, y) => (x < 24 && y >= 16 ? 17 : speckle(y, x))),
    );
    expect(await viewer.call("describe")).toMatchObject({ problems: [] });
  });
});

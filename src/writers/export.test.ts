import { deflateSync } from "node:zlib";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { apiOver } from "../../test/api.ts";
import { EXPORTS, expectedValues, exportNamed, exportOf, filesOf, ramp } from "../../test/exports.ts";
import { libraryOver } from "../../test/files.ts";
import { ORIGIN, openViewer, storeOver } from "../../test/viewer.ts";
import { range, spread } from "../model/numbers.ts";
import { standardName } from "../model/units.ts";
import { writeRegion } from "../view/export/region.ts";
import { blocksOf, chunksIn } from "./blocks.ts";
import { cutOut } from "./cutout.ts";
import { assemble } from "./ome-tiff/writer.ts";
import { planExport } from "./plan.ts";
import { unravel } from "./writer.ts";
import { joinSections, SectionWriter } from "./zip.ts";

const FAR = 5 * 2 ** 30;
const FORMATS = ["ome-tiff", "ome-zarr"];

async function reopen(each, files?) {
  const bytes = await exportOf(each, files);
  const site = libraryOver(
    each.format === "ome-tiff"
      ? { out: bytes }
      : Object.fromEntries(Object.entries(unzipSync(bytes)).map(([path, content]) => [`out/${path}`, content])),
  );
  const [image] = await site.images("out");
  return { image, pixel: (at, level) => site.pixel(image, at, level) };
}

test.each(EXPORTS)("$name comes back from $format as it was", async (each) => {
  const { image, pixel } = await reopen(each);
  const [{ shape, scale, translation, dtype }] = image.levels;
  const long = range(shape.length).filter((i) => shape[i] > 1);
  expect(long.map((i) => [image.axes[i].name, shape[i]])).toEqual(
    Object.entries(each.expected).map(([name, { size }]) => [name, size]),
  );
  expect([dtype, image.levels.length]).toEqual([each.dtype, each.levels]);
  for (const [i, { name, unit }] of image.axes.entries()) {
    const wanted = each.expected[name];
    if (!wanted?.unit) continue;
    expect([scale[i], standardName(unit)]).toEqual([wanted.step, wanted.unit]);
    if (each.format === "ome-zarr") expect(translation[i]).toBe(wanted.origin);
  }
  if (each.channels) expect(image.channels.map(({ name, color }) => [name, color])).toEqual(each.channels);
  const values = expectedValues(each);
  for (const at of [0, ...spread(values.length, 61), values.length - 1])
    expect(await pixel(unravel(at, shape))).toBe(values[at]);
});

describe.each(FORMATS)("%s", (format) => {
  const plain = { format, value: ramp, source: { axes: "yx", fill: 9, levels: [{ shape: [8, 8], chunks: [4, 4] }] } };

  test("a coarser level holds the means of the one before, to its odd last row and column", async () => {
    const { image, pixel } = await reopen(exportNamed("a plane of several tiles", format));
    expect(image.levels.map(({ shape }) => shape.slice(-2))).toEqual([
      [517, 1029],
      [259, 515],
      [130, 258],
      [65, 129],
    ]);
    const mean = (level, y, x) => {
      if (level === 0) return ramp({ y: y + 3, x: x + 10 });
      const [height, width] = image.levels[level - 1].shape.slice(-2);
      const parts = [2 * y, 2 * y + 1].flatMap((row) =>
        [2 * x, 2 * x + 1].flatMap((column) => (row < height && column < width ? mean(level - 1, row, column) : [])),
      );
      return Math.round(parts.reduce((sum, value) => sum + value) / parts.length);
    };
    for (const [level, y, x] of [
      [1, 0, 0],
      [1, 257, 300],
      [1, 258, 514],
      [2, 129, 257],
      [3, 30, 70],
      [3, 64, 128],
    ])
      expect(await pixel({ y, x }, level)).toBe(mean(level, y, x));
    if (format === "ome-zarr") expect(image.levels[2]).toMatchObject({ scale: [16, 16], translation: [18, 46] });
  });

  test("the pyramid of labels holds only ids that are there", async () => {
    const { image, pixel } = await reopen(exportNamed("labels of 64 bits", format));
    for (const x of range(20)) expect(Number(await pixel({ y: 1, x }, 1))).toBe(1000 * ramp({ y: 2, x: 2 * x }));
    if (format === "ome-zarr")
      expect(image).toMatchObject({ role: "labels", labelStyle: { colors: { 7000: [1, 2, 3, 255] } } });
  });

  test("NaN is kept, and does not spread through the pyramid", async () => {
    const source = { axes: "yx", dtype: "float32", levels: [{ shape: [2, 300] }] };
    const { pixel } = await reopen({ format, source, value: ({ x, y }) => (x === 0 && y === 0 ? Number.NaN : 3 * x) });
    expect([await pixel({}, 0), await pixel({}, 1)]).toEqual([Number.NaN, 2]);
  });

  test("a chunk that is not stored gives the fill value, and a damaged one gives no file", async () => {
    const files = await filesOf(plain);
    files.delete("source.zarr/0/1/1");
    expect(await (await reopen(plain, files)).pixel({ y: 7, x: 7 })).toBe(9);
    files.set("source.zarr/0/1/0", new Uint8Array(3));
    await expect(exportOf(plain, files)).rejects.toMatchObject({ code: "corrupt-chunk" });
  });
});

test.each([
  [{ ranges: { x: [0, 6] } }, /0 to 6 of x is not inside the image/],
  [{ ranges: { y: [2, 2] } }, /is empty/],
  [{ ranges: { q: [0, 2] } }, /the axes are y, x/],
  [{ level: 1 }, /no level 1/],
  [{ format: "png" }, /exportRegion: format/],
])("%j is refused", async (request, message) => {
  await expect(exportOf({ ...exportNamed("uint8", "ome-zarr"), request })).rejects.toThrow(message);
});

test("OME-TIFF says what it cannot hold", async () => {
  const six = { ...exportNamed("six axes", "ome-zarr"), format: "ome-tiff" };
  await expect(exportOf(six)).rejects.toThrow(/no room for angle.*OME-Zarr/);
  const { pixel } = await reopen({ ...six, request: { ranges: { angle: [1, 2] } } });
  expect(await pixel({ t: 1 })).toBe(ramp({ angle: 1, t: 1 }));
  await expect(exportOf({ ...exportNamed("uint64", "ome-zarr"), format: "ome-tiff" })).rejects.toThrow(
    /does not fit in 32 bits/,
  );
});

test("axes keep their meaning, whichever plane the viewer opens on, and OME-TIFF tells of any that it renames", () => {
  const level = { shape: [4, 5, 6], chunks: [1, 5, 6], scale: [1, 1, 1], translation: [0, 0, 0], dtype: "uint8" };
  const planOf = (names) => {
    const axes = names.map((name) => ({ name, type: "space" }));
    const image = { axes, plane: [2, 0], levels: [level], channels: [], placement: [1, 0, 0, 1, 0, 0] };
    return planExport(cutOut(image, 0, {}), "ome-tiff");
  };
  expect(planOf(["z", "y", "x"])).toMatchObject({
    outer: [{ name: "z", size: 4 }],
    tiers: [{ size: [6, 5] }],
    notes: [],
  });
  expect(planOf(["depth", "y", "x"]).notes).toEqual(["In OME-TIFF the axis depth is written as z."]);
});

test("OME-Zarr tells of a plane that is not one of space", () => {
  const level = { shape: [5, 6], chunks: [5, 6], scale: [1, 1], translation: [0, 0], dtype: "uint8" };
  const axes = [
    { name: "t", type: "time" },
    { name: "x", type: "space" },
  ];
  const lineScan = { axes, plane: [1, 0], levels: [level], channels: [], placement: [1, 0, 0, 1, 0, 0] };
  expect(planExport(cutOut(lineScan, 0, {}), "ome-zarr").notes).toEqual([
    expect.stringMatching(/two axes of space, and t/),
  ]);
});

test("an export can be converted in turn", async () => {
  const each = exportNamed("a box of the second level of five axes", "ome-tiff");
  const tiff = await exportOf(each);
  const api = apiOver({ ...storeOver(new Map([["a.ome.tif", tiff]])), size: async () => tiff.length }, "a.ome.tif");
  const [{ id }] = (await api.describe()).images;
  const zip = unzipSync(
    new Uint8Array(await (await api.exportRegion({ image: id, format: "ome-zarr" })).arrayBuffer()),
  );
  expect(Object.keys(zip).slice(0, 3)).toEqual(["zarr.json", "0/zarr.json", "0/c/0/0/0/0/0"]);
  const { omero } = JSON.parse(new TextDecoder().decode(zip["zarr.json"])).attributes.ome;
  expect(omero.channels.map(({ label }) => label)).toEqual(each.channels.map(([name]) => name));
});

test("a cancelled export stops reading", async () => {
  const source = { axes: "zyx", levels: [{ shape: [200, 2, 2] }] };
  const { session, store } = await openViewer(await filesOf({ source, value: ramp }), "source.zarr");
  const [release, cancel] = [store.hold(/\/0\/\d/), new AbortController()];
  const plan = planExport(cutOut(session.state.scene.lead.image, 0, {}), "ome-zarr");
  const writing = writeRegion(session, plan, { signal: cancel.signal });
  await expect.poll(() => store.reads).toContain("source.zarr/0/1/0/0");
  cancel.abort();
  await expect(writing).rejects.toMatchObject({ name: "AbortError" });
  release();
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(store.reads.length).toBeLessThan(40);
});

describe("large exports", () => {
  const planOf = (shape, chunks, format = "ome-zarr") => {
    const level = { shape, chunks, scale: [1, 1, 1], translation: [0, 0, 0], dtype: "uint16" };
    const axes = [..."zyx"].map((name) => ({ name, type: "space" }));
    const image = {
      url: ORIGIN,
      name: "",
      axes,
      plane: [2, 1],
      levels: [level],
      channels: [],
      placement: [1, 0, 0, 1, 0, 0],
    };
    return planExport(cutOut(image, 0, {}), format);
  };
  /** Counts as 5 GiB, which is more than a blob of Node 20 can hold, and adds no bytes. */
  const gap = { size: FAR, toString: () => "" };

  test.each([
    ["cubes", [512, 4096, 4096], [256, 256, 256]],
    ["strips", [1, 4096, 50000], [1, 8, 50000]],
    ["whole planes", [20, 4000, 4000], [1, 4000, 4000]],
  ])("%s are each read once, in blocks of bounded size", (_, shape, chunks) => {
    const plan = planOf(shape, chunks);
    const reads = [...blocksOf(plan)].flatMap((block) => [...chunksIn(plan, block)].map(String));
    const count = shape.reduce((total, size, i) => total * Math.ceil(size / chunks[i]), 1);
    expect([reads.length, new Set(reads).size]).toEqual([count, count]);
    expect(plan.block.bytes).toBeLessThanOrEqual(2 ** 26);
  });

  test("past the limit the answer is a refusal", () => {
    expect(() => planOf([1000, 1e5, 1e5], [1, 512, 512])).toThrow(/limit of one export is 64 GB/);
  });

  test("a TIFF past 4 GiB is a BigTIFF", async () => {
    const tile = deflateSync(Uint16Array.from({ length: 256 }, (_, i) => 3 * i));
    const table = { offsets: [FAR], lengths: [tile.length] };
    const file = await assemble(planOf([1, 16, 16], [1, 16, 16], "ome-tiff"), [table], gap);
    const padded = new Uint8Array(await new Blob([file, tile, new Uint8Array(2 ** 20)]).arrayBuffer());
    const read = async (_, { range: { offset, length } }) => padded.slice(offset % FAR, (offset % FAR) + length);
    const api = apiOver({ read, size: async () => FAR + padded.length }, "big.ome.tif");
    const [{ id }] = (await api.describe()).images;
    expect(padded[2]).toBe(43);
    expect(await api.readPixel({ image: id, at: { y: 15, x: 15 } })).toBe(765);
  });

  test("a zip finds its entries past 4 GiB", async () => {
    const section = new SectionWriter();
    await section.add("far", [Uint8Array.of(1, 2), Uint8Array.of(3)]);
    const file = await joinSections([{ entries: [], blob: gap }, await section.close()], "", "");
    const tail = new DataView(await file.arrayBuffer());
    const [listing, end64] = [30 + 3 + 3, 30 + 3 + 3 + 46 + 3 + 12];
    expect(tail.getUint32(listing + 16, true)).toBe(0x55bc801d);
    expect(tail.getUint32(listing + 42, true)).toBe(0xffffffff);
    expect(tail.getBigUint64(listing + 46 + 3 + 4, true)).toBe(BigInt(FAR));
    expect(tail.getBigUint64(end64 + 48, true)).toBe(BigInt(FAR) + BigInt(listing));
  });
});

import { beforeEach, describe, expect, test } from "vitest";
import { writeArray, writeImage } from "../../../scripts/zarr/write.ts";
import { apply } from "../../model/geometry.ts";
import { freeAxes, levelSpan, openingIndex, physicalBounds, pixelsToPhysical } from "../../model/image.ts";
import { ORIGIN, TestSite } from "../test-site.ts";
import { reader } from "./reader.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const PLANE = { axes: "yx", levels: [{ shape: [8, 8] }, { shape: [4, 4] }], value: () => 1 };

async function open(options) {
  await writeImage(site.files, "a.zarr", { ...PLANE, ...options });
  return site.image("a.zarr");
}

async function openAmended(changes) {
  await open();
  site.put("a.zarr/.zattrs", { multiscales: [{ ...site.json("a.zarr/.zattrs").multiscales[0], ...changes }] });
  return site.open("a.zarr");
}

const namesOf = ({ axes }) => axes.map(({ name }) => name).join("");

test.each(["0.1", "0.2", "0.3", "0.4", "0.5"])("version %s gives its axes, levels and values", async (version) => {
  const levels = [{ shape: [2, 2, 3, 8, 6] }, { shape: [2, 2, 3, 4, 3] }];
  const value = (index, level) => Number([level, ...index].join(""));
  const image = await open({ version, axes: "tczyx", dtype: "uint32", levels, value });
  expect(image).toMatchObject({ name: "a.zarr", role: "intensity", plane: [4, 3], levels, scaled: version >= "0.4" });
  expect(image.format).toContain(version);
  expect([namesOf(image), image.channels.length, image.levels[1].scale]).toEqual(["tczyx", 2, [1, 1, 1, 2, 2]]);
  expect(await site.pixel(image, [1, 0, 2, 3, 2], 1)).toBe(110232);
});

// All cases use one address, so each also shows that a separator is not remembered past a new reading.
test.each(["0.1", "0.2"].flatMap((version) => [".", "/"].map((separator) => [version, separator])))(
  "version %s finds chunks under an undeclared %j",
  async (version, separator) => {
    await open({ version, separator, value: () => 9 });
    site.amend("a.zarr/0/.zarray", { dimension_separator: undefined });
    expect(await site.pixel(await site.image("a.zarr"), [0, 0])).toBe(9);
  },
);

describe("an address one level too deep", () => {
  test.each(["a.zarr/scale0/image", "a.zarr/scale0", "a.zarr/1"])("such as %s opens the image", async (path) => {
    await writeArray(site.files, "a.zarr/scale0/image", {
      format: 2,
      shape: [8, 8],
      chunks: [8, 8],
      dtype: "uint8",
      value: () => 1,
    });
    site.put("a.zarr/scale0/.zgroup", { zarr_format: 2 });
    await openAmended({ datasets: [{ path: "scale0/image" }, { path: "1" }] });
    const { node, warnings } = await site.open(path);
    expect([node.image.url, node.image.levels.length]).toEqual([`${ORIGIN}/a.zarr`, 2]);
    expect(warnings).toMatchObject([{ code: "level-address" }]);
  });

  test("is taken at its word for a member, and for an array that the image does not list", async () => {
    await openAmended({ datasets: [{ path: "0" }] });
    expect((await site.image("a.zarr/1")).levels).toMatchObject([{ shape: [4, 4], path: "" }]);
    expect((await site.image({ url: `${ORIGIN}/a.zarr/0`, context: {} })).format).toBe("Zarr v2 array");
  });
});

test("an image with no name, in a folder that is a bare number, is named with the folder above", async () => {
  await writeImage(site.files, "data/slide.zarr/0", PLANE);
  expect((await site.image("data/slide.zarr/0")).name).toBe("slide.zarr/0");
});

test.each([
  ["0.4", [".zattrs", "0/.zarray", "1/.zarray"]],
  ["0.5", ["zarr.json", "0/zarr.json", "1/zarr.json"]],
])("the documents of a %s image are given as they are written", async (version, names) => {
  const { url, levels } = await open({ version });
  const expected = names.map((name) => ({ name, text: new TextDecoder().decode(site.files.get(`a.zarr/${name}`)) }));
  expect(await reader.documents(site, url, levels)).toEqual(expected);
});

test("a single multiscale object, with no axes and numeric paths from coarse to fine, opens", async () => {
  await open();
  site.put("a.zarr/.zattrs", { multiscale: { datasets: [{ path: 1 }, { path: 0 }] }, "x:unknown": [] });
  expect((await site.image("a.zarr")).levels).toMatchObject([{ path: "0" }, { path: "1", scale: [2, 2] }]);
});

test("abbreviated and unknown units open with no warning, and are kept as written", async () => {
  const axes = ["um", "furlong"].map((unit, i) => ({ name: "yx"[i], type: "space", unit }));
  const { node, warnings } = await openAmended({ axes });
  expect([node.image.axes, warnings]).toEqual([axes, []]);
});

test("a translation in z moves neither the slice nor the choice of it", async () => {
  const image = await open({
    axes: "zyx",
    levels: [{ shape: [5, 4, 4], scale: [2, 1, 1], translation: [900, 10.5, 1e8] }],
  });
  expect(physicalBounds(image)).toEqual({ left: 1e8 - 0.5, top: 10, right: 1e8 + 3.5, bottom: 14 });
  expect(openingIndex(image)).toEqual({ z: 2 });
});

test("each level has its own chunks, and a plane is read from a chunk that holds several", async () => {
  const levels = [
    { shape: [4, 8, 8], chunks: [4, 2, 8] },
    { shape: [4, 4, 4], chunks: [3, 4, 1] },
  ];
  const image = await open({ axes: "zyx", levels, value: ([z, y, x]) => 64 * z + 8 * y + x });
  expect([await site.pixel(image, [2, 5, 7]), await site.pixel(image, [2, 1, 3], 1)]).toEqual([175, 139]);
});

test("axes in cxyz order, stored in Fortran order, give the right values", async () => {
  const value = ([c, x, y, z]) => 100 * c + 25 * z + 5 * y + x;
  const image = await open({
    axes: "cxyz",
    order: "F",
    levels: [{ shape: [2, 5, 4, 3], chunks: [2, 3, 3, 2] }],
    value,
  });
  expect([image.plane, await site.pixel(image, [1, 4, 2, 1])]).toEqual([[1, 2], 139]);
});

test.each([
  [{ omero: { channels: [{ color: "#FF0000" }] } }, "omero.channels[0].color should be six hexadecimal digits"],
  [
    { attributes: { "image-label": { colors: [{ rgba: [1, 2, 3, 4] }] } } },
    "image-label.colors[0].label-value is missing",
  ],
  [{ axes: "xx" }, "multiscales[0].axes should repeat no name"],
])("%j opens, with one note that %s", async (options, fault) => {
  await open(options);
  const { warnings } = await site.open("a.zarr");
  expect(warnings).toMatchObject([{ code: "nonconforming", message: expect.stringContaining(fault) }]);
});

describe("a bare array", () => {
  test.each([
    [2, [5, 6], undefined, "yx"],
    [2, [2, 3, 5, 6], undefined, "czyx"],
    [3, [5, 6, 3], undefined, "yxs"],
    [2, [5, 6, 2], ["x", "y", "c"], "xyc"],
    [3, [5, 6, 2], ["x", "y", "c"], "xyc"],
  ])("of Zarr v%i with shape %j and names %j has the axes %s", async (format, shape, dimensionNames, names) => {
    await writeArray(site.files, "a", { format, shape, chunks: shape, dimensionNames, dtype: "uint8", value: () => 1 });
    const { node } = await site.open("a");
    expect([namesOf(node.image), node.labels]).toEqual([names, undefined]);
  });

  test("of one dimension is not an image", async () => {
    await writeArray(site.files, "a", { format: 3, shape: [4], chunks: [4], dtype: "uint8", value: () => 1 });
    await expect(site.open("a")).rejects.toMatchObject({ code: "not-an-image" });
  });
});

test.each([
  ["x y z", "x y", "z", 1],
  ["c x y z", "x y", "z", 3],
  ["Y X C", "X Y", "", 3],
  ["y x s", "x y", "", 3],
  ["z x", "x z", "", 1],
  ["t x z", "x z", "t", 1],
  ["excitation emission y x", "x y", "excitation emission", 1],
  ["channel c y x", "x y", "c", 3],
  ["a b t c z y x", "x y", "a b t z", 3],
])("the axes %j are drawn as %j, with sliders for %j and %i channels", async (names, plane, sliders, channels) => {
  const axes = names.split(" ").map((name) => ({ name }));
  const image = await open({ axes, levels: [{ shape: axes.map(() => 3), chunks: axes.map(() => 3) }] });
  expect(image.plane.map((axis) => image.axes[axis].name).join(" ")).toBe(plane);
  expect(
    freeAxes(image)
      .map(({ name }) => name)
      .join(" "),
  ).toBe(sliders);
  expect(image.channels).toHaveLength(channels);
});

describe("transformations", () => {
  test("of the image apply after those of each level", async () => {
    const image = await open({
      levels: [
        { shape: [8, 8], scale: [1, 2], translation: [10, 20] },
        { shape: [4, 4], scale: [2, 4], translation: [10.5, 21] },
      ],
      transformations: [
        { type: "scale", scale: [3, 5] },
        { type: "translation", translation: [1, -1] },
      ],
    });
    expect(image.levels).toMatchObject([
      { scale: [3, 10], translation: [31, 99] },
      { scale: [6, 20], translation: [32.5, 104] },
    ]);
    expect(image.datasetTransform).toEqual({ scale: [1, 2], translation: [10, 20] });
  });

  test("with too many numbers are one warning, however many levels there are", async () => {
    const { node, warnings } = await openAmended({ coordinateTransformations: [{ type: "scale", scale: [9, 2, 3] }] });
    expect(node.image.levels[0].scale).toEqual([2, 3]);
    expect(warnings).toMatchObject([
      { message: expect.stringContaining("coordinateTransformations[0] has 3 numbers") },
    ]);
  });

  test("with a negative scale flip the image, its levels and its orientation", async () => {
    const axes = [
      { name: "y", type: "space", orientation: { type: "anatomical", value: "anterior-to-posterior" } },
      { name: "x", type: "space", orientation: { type: "anatomical", value: "left-to-right" } },
    ];
    const levels = [
      { shape: [8, 8], scale: [1, -2] },
      { shape: [4, 4], scale: [2, -4] },
    ];
    const image = await open({ axes, levels });
    expect(apply(pixelsToPhysical(image), [3.5, 5.5])).toEqual([-6, 5]);
    expect(levelSpan(image, image.levels[1], 1)).toEqual({ factor: 2, offset: 0 });
    expect(image.orientation).toEqual(["right-to-left", "anterior-to-posterior"]);
  });

  test("in different units are brought to that of the axis across", async () => {
    const axes = [
      { name: "y", unit: "nanometer" },
      { name: "x", unit: "um" },
    ];
    const bounds = physicalBounds(await open({ axes, levels: [{ shape: [8, 8], scale: [500, 0.5] }] }));
    expect(bounds.bottom - bounds.top).toBeCloseTo(4);
    expect(bounds.right - bounds.left).toBeCloseTo(4);
  });
});

describe("omero", () => {
  const stack = { axes: "tczyx", levels: [{ shape: [3, 2, 5, 2, 2] }] };

  test("gives names, colours, windows, flags and the default plane", async () => {
    const channels = [
      { label: "DNA", color: "00AAFF", window: { min: 0, max: 4095, start: 90, end: 1400 } },
      { label: 0, color: "#F00", active: false, inverted: true, family: "polynomial", coefficient: 0.5 },
    ];
    expect(
      await open({ ...stack, omero: { name: "Demo", channels, rdefs: { defaultT: 2, defaultZ: 0 } } }),
    ).toMatchObject({
      name: "Demo",
      defaultIndex: { t: 2, z: 0 },
      channels: [
        { name: "DNA", at: { c: 0 }, color: "#00aaff", visible: true, low: 90, high: 1400, bounds: [0, 4095] },
        { name: "0", at: { c: 1 }, color: "#ff0000", visible: false, invert: true, gamma: 0.5 },
      ],
    });
  });

  test("turns a backward window round, and leaves an empty one to be measured", async () => {
    const channels = [{ window: { start: 9, end: "2" } }, { window: { start: 0, end: 0 } }];
    const image = await open({ ...stack, omero: { channels } });
    expect(image.channels.map(({ low, high, invert }) => [low, high, invert])).toEqual([
      [2, 9, true],
      [undefined, undefined, false],
    ]);
  });

  test.each([
    [null],
    ["text"],
    [{ channels: 3 }],
    [{ channels: [null] }],
    [{ channels: [{ color: 5, window: [] }, {}, {}] }],
  ])("that is malformed, as %j, leaves the defaults", async (omero) => {
    expect((await open({ ...stack, omero })).channels).toEqual((await open(stack)).channels);
  });
});

describe("what is wrong is named", () => {
  test.each([
    [{ datasets: undefined }, "multiscales[0].datasets is missing"],
    [{ datasets: [] }, "multiscales[0].datasets should list at least one level"],
    [{ datasets: [{ path: "0" }, {}] }, "multiscales[0].datasets[1].path is missing"],
    [{ axes: "yx" }, "multiscales[0].axes should be Array"],
    [{ axes: ["z", "y", "x"] }, "axes lists 3 axes, but the array has 2 dimensions"],
    [{ coordinateTransformations: [{ type: "scale", scale: [1, "wide"] }] }, "scale[1] should be a finite number"],
    [{ datasets: [{ path: "gone" }] }, "a.zarr/gone is listed in the metadata, but is not there"],
  ])("%j: %s", async (changes, message) => {
    await expect(openAmended(changes)).rejects.toThrow(message);
  });

  test("a missing coarse level is only a warning", async () => {
    const { node, warnings } = await openAmended({ datasets: [{ path: "0" }, { path: "gone" }, { path: 1 }] });
    expect(node.image.levels.map(({ path }) => path)).toEqual(["0", "1"]);
    expect(warnings).toMatchObject([{ code: "missing-level" }]);
  });

  test.each([
    [404, "not-found"],
    [403, "access-denied"],
    [500, "http-status"],
  ])("a server that answers %i gives %s", async (status, code) => {
    site.statusOfAbsent = status;
    await expect(site.open("x/y/a.zarr")).rejects.toMatchObject({ code });
  });

  test("broken JSON counts for more than the failures of other probes", async () => {
    site.put("a.zarr/.zattrs", "{");
    site.statusOfAbsent = 500;
    await expect(site.open("a.zarr")).rejects.toThrow(/a\.zarr\/\.zattrs is broken: it is not valid JSON/);
  });
});

test("a lone image is not probed for consolidated metadata, nor are its labels or parents", async () => {
  await open();
  expect(site.takeRequests().sort()).toEqual(
    [".zarray", ".zattrs", "0/.zarray", "1/.zarray", "zarr.json"].map((key) => `a.zarr/${key}`),
  );
});

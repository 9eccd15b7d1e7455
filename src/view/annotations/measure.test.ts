import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { measured, openStack, space } from "../../../test/annotations.ts";
import { writePlate } from "../../../test/plates.ts";
import { openViewer } from "../../../test/viewer.ts";
import { measurementsCsv, profileCsv } from "./csv.ts";
import { describePlane, levelWithin, measure, targetOf } from "./measure.ts";
import { formatSize, sizesOf } from "./sizes.ts";

const CASES = JSON.parse(readFileSync(new URL("../../../fixtures/written/measurements.json", import.meta.url), "utf8"));
const whole = ([c, z, y, x]) => (7919 * c + 1047 * z * z + 31 * y * y + 17 * x + 13 * x * y * (z + 1)) % 4001;
const VALUES = {
  uint16: whole,
  int64: (at) => BigInt(whole(at) - 2000) << 32n,
  float64: (at) => (whole(at) % 11 === 0 ? Number.NaN : 1e9 + whole(at) / 8),
};

const box = (left, top, right, bottom, more = {}) => ({
  kind: "rectangle",
  points: [
    [left, top],
    [right, bottom],
  ],
  ...more,
});
const line = (from, to, more = {}) => ({ kind: "line", points: [from, to], ...more });
const sizes = ({ target }) =>
  Object.fromEntries(sizesOf(target.annotation, target.ruler).map((size) => [size.name, size]));
const shownSizes = (result) => Object.values(sizes(result)).map((size) => `${size.name} ${formatSize(size)}`);

describe.each(Object.keys(VALUES))("%s equals NumPy and Shapely", async (dtype) => {
  const viewer = await openStack({ dtype, value: VALUES[dtype] });
  test.each(CASES.filter((each) => each.dtype === dtype))("in $of", async (expected) => {
    viewer.session.setView({ projection: null, ...expected.view });
    const result = await measured(viewer, expected.annotation);
    expect(result.channels).toHaveLength(2);
    for (const [c, { summary, values }] of result.channels.entries()) {
      for (const [name, value] of Object.entries(expected.channels[c]))
        expect(Math.abs(summary[name] - value), name).toBeLessThanOrEqual(
          Math.abs(value) * (name === "deviation" ? 1e-9 : 1e-13),
        );
      expect(values && [...values]).toEqual(expected.profiles?.[c].map((value) => value ?? Number.NaN));
    }
    expect(result.samples.map(({ along }) => along)).toEqual((expected.along ?? []).map((at) => expect.closeTo(at, 8)));
    for (const name of ["area", "perimeter", "length"].filter((each) => each in expected))
      expect(sizes(result)[name].value).toBeCloseTo(expected[name], 4);
  });
});

test("an annotation measures its own plane, or the View's where it has none, or the projection that shows it", async () => {
  const viewer = await openStack({}, { index: { z: 1 } });
  const at = async (index) => {
    const { target, channels } = await measured(viewer, { kind: "point", points: [[4.9, 2]], index });
    return [describePlane(target), channels[1].summary.mean];
  };
  expect(await at({ z: 4 })).toEqual(["z 5", 14066]);
  expect(await at(undefined)).toEqual(["z 2", 11066]);
  viewer.session.setView({ projection: { axis: "z", mode: "max", range: [0, 4] } });
  expect(await at({ z: 0 })).toEqual(["maximum over z 1 to 4", 13066]);
  expect(await at({ z: 4 })).toEqual(["z 5", 14066]);
  await expect(at({ z: 5 })).rejects.toThrow("no plane 6 along z");
});

test("a profile along a row is that row, and has a gap outside the image", async () => {
  const result = await measured(await openStack(), line([27.5, 1.5], [32.5, 1.5], { index: { z: 0 } }));
  expect([...result.channels[0].values]).toEqual([58, 59, 60, 61, Number.NaN, Number.NaN]);
  expect(
    Papa.parse(profileCsv(result))
      .data.slice(0, 6)
      .map((row) => `${row.slice(0, 5)}`),
  ).toEqual([
    expect.stringContaining("distance (µm),x_px,y_px,level"),
    "0,27.5,1.5,0,58",
    "0.5,28.5,1.5,0,59",
    "1,29.5,1.5,0,60",
    "1.5,30.5,1.5,0,61",
    "2,31.5,1.5,0,",
  ]);
});

test("a chunk that is not stored counts as the fill value, and a damaged one fails the measurement", async () => {
  const viewer = await openStack({ fill: 7, codec: "gzip" }, { index: { z: 0 } });
  viewer.files.delete("a/0/0/2/0/0");
  viewer.files.set("a/0/1/2/1/1", new Uint8Array(9));
  const { channels } = await measured(viewer, box(0, 0, 12, 10, { index: { z: 4 } }));
  expect(channels[0].summary).toEqual({ count: 120, mean: 7, min: 7, max: 7, deviation: 0 });
  for (const shape of [box(0, 0, 13, 11), line([0, 0], [30, 22])])
    await expect(measured(viewer, { ...shape, index: { z: 4 } })).rejects.toMatchObject({ code: "corrupt-chunk" });
});

test("a region that is too large is measured at the finest level that fits, which is stated", async () => {
  const files = new Map();
  const levels = [64, 32, 16].map((side) => ({ shape: [side, side], chunks: [16, 16] }));
  await writeImage(files, "a", { axes: "yx", levels, value: ([, x], level) => 100 * level + x });
  const viewer = await openViewer(files, "a");
  const result = await measured(viewer, box(0, 0, 40, 64), 4 * 256);
  expect(result).toMatchObject({ level: 1, channels: [{ summary: { count: 20 * 32, min: 100, max: 119 } }] });
  expect((await measured(viewer, box(0, 0, 20, 20), 4 * 256)).level).toBe(0);
  expect(levelWithin(result.target, 255)).toBeUndefined();
  expect(shownSizes(result)).toContain("area 2560 px²");
});

test("a measurement that is cancelled reads no further", async () => {
  const levels = [{ shape: [2, 5, 23, 31], chunks: [1, 1, 2, 2] }];
  const { session, store } = await openStack({ levels }, { index: { z: 0 } });
  const [controller, release] = [new AbortController(), store.hold(/^a\/0\/\d\/4\//)];
  const result = measure(session, await targetOf(session.state, box(0, 0, 31, 23, { index: { z: 4 } })), controller);
  const reads = () => store.reads.filter((path) => /^a\/0\/\d\/4\//.test(path)).length;
  await expect.poll(reads).toBe(8);
  controller.abort();
  release();
  await expect(result).rejects.toThrow(/abort/);
  await measured({ session }, box(0, 0, 31, 23, { index: { z: 3 } }));
  expect(reads()).toBe(8);
});

test("sizes hold for mixed units and under a rotation, and a kymograph has a speed for a length", async () => {
  const files = new Map();
  await writeImage(files, "a", {
    axes: [{ name: "t", type: "time", unit: "second" }, space("y", "nanometer"), space("x")],
    levels: [{ shape: [9, 9, 9], scale: [10, 1000, 0.75] }],
    value: () => 1,
  });
  const viewer = await openViewer(files, "a", { layout: { matrix: [0, 3, -3, 0, 0, 0] } });
  expect(shownSizes(await measured(viewer, line([0, 0], [4, 4])))).toEqual(["length 5 µm"]);
  expect(shownSizes(await measured(viewer, box(0, 0, 4, 2)))).toEqual([
    "area 6 µm²",
    "perimeter 10 µm",
    "width 3 µm",
    "height 2 µm",
  ]);
  const track = line([0, 1], [8, 5], { plane: ["x", "t"] });
  expect(shownSizes(await measured(viewer, track))).toEqual(["slope 0.15 µm/s", "width 6 µm", "height 40 s"]);
  expect(formatSize({ value: 2.5e6, unit: "µm²" })).toBe("2.5 mm²");
});

describe("the CSV", () => {
  async function rowsOf(viewer, annotations) {
    viewer.session.setView({ annotations: { items: { ...annotations } } });
    const { text, failed } = await measurementsCsv(viewer.session, new AbortController());
    return { text, failed, rows: Papa.parse(text, { header: true, skipEmptyLines: true }).data };
  }

  test("has a row for each channel, and says why one has no values", async () => {
    const files = new Map();
    await writePlate(files, "p", { "A/1": [{ value: 10 }], "B/2": [{ value: -20, dtype: "int8" }] });
    const images = ["A/1/0", "B/2/0", "C/3/0"];
    const { rows, failed } = await rowsOf(
      await openViewer(files, "p"),
      images.map((image) => box(1, 1, 4, 3, { image })),
    );
    expect(rows).toMatchObject([
      { image: "A/1/0", area: "6", area_unit: "px²", level: "0", count: "6", mean: "10", std: "0", problem: "" },
      { image: "B/2/0", mean: "-20", min: "-20" },
      { image: "C/3/0", mean: "", problem: expect.stringContaining("not open") },
    ]);
    expect(failed).toBe(1);
  });

  test("lets no text become a formula, whichever separator a spreadsheet expects", async () => {
    const names = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1", "=a\nb", "a;=1", 'a;"=1', "a\n=1", "＝1"];
    const viewer = await openStack({ omero: { channels: [{ label: "=c" }, { label: "GFP" }] } });
    const plain = 'a, "b" - c\nµ';
    const annotations = [...names, plain].map((name) => box(0, 0, 1, 1, { name, class: name }));
    const { text, rows } = await rowsOf(viewer, annotations);
    expect(rows.map(({ channel }) => channel)).toEqual(annotations.flatMap(() => ["'=c", "GFP"]));
    expect(rows.filter((_, i) => i % 2).map(({ name }) => name.replaceAll("'", ""))).toEqual([...names, plain]);
    expect(rows.at(-1).name).toBe(plain);
    const cells = [...rows.flatMap(Object.values), ...text.split(/[;\t\r\n]/)];
    expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
  });
});

import { expect, test } from "vitest";
import { matches, select } from "./select.ts";

const checks = (...images) => images.map((image) => ({ image }));
const cells = { source: "zarr/cells.zarr", kind: "image", images: 1, checks: checks("", "labels/nuclei") };
const slide = { source: "zarr/slide.zarr", kind: "collection", images: 2, checks: checks("1", "1/labels/a", "10") };
const series = { source: "series.tif", kind: "collection", images: 2, checks: checks("0", "1") };
const choose = (only, skip = []) =>
  select([cells, slide, series], { only, skip, isFolder: (path) => path.startsWith("zarr/") });

test.each([
  ["zarr", "zarr/a.zarr/0", true],
  ["zarr/", "zarr/a.zarr", true],
  ["zarr", "ome-zarr/a.zarr", false],
  ["A/1", "A/10", false],
  ["*/a.*", "zarr/a.zarr/0", true],
  ["*.zarr", "zarr/a.zarr", false],
  ["**/labels", "zarr/a.zarr/labels/0", true],
  ["**/labels", "zarr/a-labels.zarr", false],
  ["a.zarr", "a-zarr", false],
])("%s against %s is %s", (pattern, path, expected) => {
  expect(matches(pattern, path)).toBe(expected);
});

test("without patterns everything is chosen", () => {
  expect(choose([])).toEqual([cells, slide, series]);
});

test("skip removes checks, and entries that are left with none", () => {
  expect(choose(["zarr"], ["**/labels", "*/slide.zarr"])).toEqual([{ ...cells, checks: checks("") }]);
});

test("a folder inside a source is opened by itself", () => {
  expect(choose(["zarr/slide.zarr/1"])).toEqual([{ source: "zarr/slide.zarr/1", checks: checks("", "labels/a") }]);
});

test("an image inside a file is reached through the file", () => {
  expect(choose(["series.tif/1"])).toEqual([{ ...series, checks: checks("1") }]);
});

test("a mistyped pattern is an error even when others match", () => {
  expect(() => choose(["zarr", "seires.tif"])).toThrow("seires.tif");
});

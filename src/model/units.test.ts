import { expect, test } from "vitest";
import { parseNumber, standardName } from "./units.ts";

test.each([
  ["65,535", 65535],
  ["-1,234,567.5", -1234567.5],
  ["65 535", 65535],
  ["0,125", 0.125],
  ["85,5", 85.5],
  ["−2e-3", -0.002],
  [" ", undefined],
  ["1,2,3", undefined],
  ["Infinity", undefined],
])("the typed text %j reads as %s", (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test("a unit goes by its name in OME-Zarr, however a file writes it", () => {
  const names = ["um", "Microns", "nm", "sec", "furlong"].map(standardName);
  expect(names).toEqual(["micrometer", "micrometer", "nanometer", "second", "furlong"]);
});

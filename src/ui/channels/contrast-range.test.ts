import { expect, test } from "vitest";
import { contrastRanges } from "./contrast-range.ts";

const spanOf = (window, values, bounds, dtype) => {
  const { data, full, preferFull } = contrastRanges(window, Float64Array.from(values), bounds, dtype);
  return preferFull ? full : data;
};

test("the control spans the file's minimum to its maximum, around a narrower window", () => {
  expect(spanOf([90, 1400], [80, 2000], [0, 4095], "uint16")).toEqual([0, 4095]);
});

test("a range that is only the data type's gives way to that of dim data", () => {
  expect(spanOf([0, 700], [90, 900], [0, 65535], "uint16")).toEqual([0, 900]);
});

test("limits outside the range widen it", () => {
  expect(spanOf([-50, 300], [0, 255], undefined, "uint8")).toEqual([-50, 300]);
});

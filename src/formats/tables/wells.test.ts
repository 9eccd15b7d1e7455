import { expect, test } from "vitest";
import { wellKey, wellKeyOf } from "./wells.ts";

test.each(["B7", "b07", "B/07", "B-7", "B 7", " B_007 ", "r02c07", "R2C7"])("%j is well B7", (text) => {
  expect(wellKey(text)).toBe("B7");
});

test("rows go on past Z", () => {
  expect(["aa12", "r26c01", "r27c12", "r32c48"].map(wellKey)).toEqual(["AA12", "Z1", "AA12", "AF48"]);
});

test.each(["", "7", "B", "DMSO", "day1", "B7x", "1.5"])("%j is no well", (text) => {
  expect(wellKey(text)).toBeUndefined();
});

test.each([
  ["b", "07"],
  ["2", "7"],
  ["2.0", "7.0"],
  ["r02", "c07"],
])("row %j and column %j are well B7", (row, column) => {
  expect(wellKeyOf(row, column)).toBe("B7");
});

test("other names of rows and columns do not run together", () => {
  expect(wellKeyOf("top", "left")).not.toBe(wellKeyOf("to", "pleft"));
  expect(wellKeyOf("day1", "12")).not.toBe(wellKeyOf("day11", "2"));
});

import { expect, test } from "vitest";
import { describeColumn } from "./columns.ts";

test.each([
  ["0.5|10|.25|+3.", [0.5, 10, 0.25, 3]],
  ["0,5|1,250|1.000,5", [0.5, 1.25, 1000.5]],
  ["0,125|1,250", [0.125, 1.25]],
  ["1,250|12|1,000,000.5", [1250, 12, 1000000.5]],
  ["1.250|1.000.000", [1250, 1000000]],
  ["1\u202f250,5|1'000", [1250.5, 1000]],
  ["1e-3|2,5E+02", [0.001, 250]],
  ["50%|12.5 %", [50, 12.5]],
  ["−4|1e−2", [-4, 0.01]],
  ["1||NA|NaN|#N/A|n/a|#DIV/0!", [1, ...Array(6).fill(undefined)]],
])("%j holds numbers", (cells, values) => {
  expect(describeColumn(cells.split("|"))).toMatchObject({ kind: "number", values });
});

test("the range leaves out missing cells", () => {
  expect(describeColumn(["10", "", "9", "200"])).toMatchObject({ min: 9, max: 200 });
});

test.each([
  ["0 0.01 0.1 1 10", true],
  ["1 2 4 8 16 32 64 128", true],
  ["1 2 3 4", false],
  ["1 200 400 600 800 1000", false],
  ["-1 0.01 1 100", false],
  ["0 1 1000", false],
])("%s is logarithmic: %s", (cells, logarithmic) => {
  expect(describeColumn(cells.split(" "))).toMatchObject({ logarithmic });
});

test.each([
  ["drug 10|Drug 2|NA||drug 10|control", ["control", "Drug 2", "drug 10"]],
  ["0.5 µM|10 µM|0.25 µM", ["0.25 µM", "0.5 µM", "10 µM"]],
  ["1|2|high", ["1", "2", "high"]],
  ["0x10|e5|%", ["%", "0x10", "e5"]],
  ["01.02.2024", ["01.02.2024"]],
  ["|NA", []],
])("%j holds categories, in natural order", (cells, categories) => {
  expect(describeColumn(cells.split("|"))).toEqual({ kind: "category", categories });
});

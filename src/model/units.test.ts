import { expect, test } from "vitest";
import { parseNumber } from "./units.ts";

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

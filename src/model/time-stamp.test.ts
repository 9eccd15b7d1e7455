import { expect, test } from "vitest";
import { timeStamp } from "./time-stamp.ts";

test.each([
  ["second", 30, 100, 3, "01:30"],
  ["minute", 5, 100, 13, "01:05:00"],
  ["millisecond", 250, 1000, 245, "01:01.3"],
  ["second", 0.5, 20, 3, "1.5 s"],
  [undefined, 1, 20, 3, "t 4 / 20"],
  ["micrometer", 2, 20, 3, "t 6 µm"],
])("a step of %s × %d in %d, at %d, reads %s", (unit, scale, size, at, text) => {
  expect(timeStamp({ name: "t", unit, scale, size, translation: 0 }, at)).toBe(text);
});

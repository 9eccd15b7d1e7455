import { expect, test } from "vitest";
import { choosePlane, completeAxes } from "./axes.ts";

test("conventional names get a type, and a declared one is kept", () => {
  const axes = [{ name: "Time" }, { name: "channel" }, { name: "z", type: "depth" }, { name: "X" }, { name: "phase" }];
  expect(completeAxes(axes).map(({ type }) => type)).toEqual(["time", "channel", "depth", "space", undefined]);
});

test("repeated names are made distinct", () => {
  const names = completeAxes([{ name: "a" }, { name: "a" }, { name: "a" }]).map(({ name }) => name);
  expect(new Set(names).size).toBe(3);
});

test.each([
  ["c x y z", [1, 2]],
  ["Y X c", [1, 0]],
  ["z x", [1, 0]],
  ["row column c", [1, 0]],
  ["row column s", [1, 0]],
  ["t depth row column", [3, 2]],
  ["z y t", [0, 1]],
])("the axes %s are drawn across and down as %j", (names, plane) => {
  const axes = completeAxes(names.split(" ").map((name) => ({ name })));
  expect(choosePlane(axes, Array(axes.length).fill(3))).toEqual(plane);
});

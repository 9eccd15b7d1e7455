import { expect, test } from "vitest";
import { compassOf } from "./compass.ts";

const marksOf = (...given) => Object.fromEntries(compassOf(...given).map(({ mark, at }) => [mark, at]));

test("a direction reads from the first pixel to the last", () => {
  expect(marksOf(["right-to-left", "apical-to-basal"], [2, 0, 0, 3, 9, 9])).toEqual({
    R: [-1, 0],
    L: [1, 0],
    apical: [0, -1],
    basal: [0, 1],
  });
});

test("the letters turn and flip with the image", () => {
  expect(marksOf(["left-to-right", undefined], [0, 1, -1, 0, 0, 0])).toEqual({ L: [0, -1], R: [0, 1] });
  expect(marksOf([undefined, "anterior-to-posterior"], [1, 0, 0, -1, 0, 0])).toEqual({ A: [0, 1], P: [0, -1] });
});

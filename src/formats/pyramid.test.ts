import fc from "fast-check";
import { expect, test } from "vitest";
import { placeLevels } from "./pyramid.ts";

/** Levels of one axis, each as size, scale and translation. */
function place(...levels) {
  const listed = (value) => (value === undefined ? undefined : [value]);
  const placed = placeLevels(
    levels.map(([size, scale, translation], i) => ({
      path: `${i}`,
      shape: [size],
      scale: listed(scale),
      translation: listed(translation),
    })),
  );
  return {
    scales: placed.levels.map(({ scale }) => scale[0]),
    edges: placed.levels.map(({ scale, translation }) => translation[0] - scale[0] / 2),
    corrected: placed.corrected,
  };
}

test.each([
  ["shifted to pixel centres", [10, 10.5, 11.5]],
  ["repeated", [10, 10, 10]],
  ["given for level 0 alone", [10]],
])("levels share their outer corner when translations are %s", (_, [first, second, third]) => {
  expect(place([16, 1, first], [8, 2, second], [4, 4, third]).edges).toEqual([9.5, 9.5, 9.5]);
});

test("a level with a shift of its own keeps it", () => {
  expect(place([16, 1, 0], [8, 2, 3]).edges).toEqual([-0.5, 2]);
});

test("halving gives factors of exactly two, however odd sizes are rounded", () => {
  fc.assert(
    fc.property(fc.integer({ min: 64, max: 200_000 }), fc.constantFrom(Math.floor, Math.ceil), (size, round) => {
      const sizes = [size, round(size / 2), round(round(size / 2) / 2)];
      expect(place(...sizes.map((each) => [each])).scales).toEqual([1, 2, 4]);
    }),
    { seed: 1 },
  );
});

test("mixed factors come from the shapes", () => {
  expect(place([96999], [24249], [6062], [3031], [1024]).scales).toEqual([1, 4, 16, 32, (32 * 3031) / 1024]);
});

test("levels listed from coarse to fine are put in order", () => {
  expect(place([4, 2], [8, 1]).scales).toEqual([1, 2]);
});

test("a scale that contradicts the shape is corrected, and one that rounding explains is not", () => {
  expect(place([100, 0.5], [50, 0.5])).toMatchObject({ scales: [0.5, 1], corrected: ["1"] });
  expect(place([5, 1], [2, 2], [1, 4], [1, 8])).toMatchObject({ scales: [1, 2, 4, 8], corrected: [] });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { apply, chain, invert, mapRect, scaling } from "./geometry.ts";

test("a chain does its first map first", () => {
  const quarterTurn = [0, 1, -1, 0, 0, 0];
  expect(apply(chain(scaling(2, 3, [10, 0]), quarterTurn), [1, 1])).toEqual([-3, 12]);
  expect(mapRect(quarterTurn, { left: 1, top: 2, right: 3, bottom: 6 })).toEqual({
    left: -6,
    top: 1,
    right: -2,
    bottom: 3,
  });
});

test("an inverse brings a point back", () => {
  const small = fc.integer({ min: -50, max: 50 });
  fc.assert(
    fc.property(fc.tuple(small, small, small, small, small, small), fc.tuple(small, small), (map, point) => {
      fc.pre(map[0] * map[3] !== map[1] * map[2]);
      const [x, y] = apply(invert(map), apply(map, point));
      expect(x).toBeCloseTo(point[0], 8);
      expect(y).toBeCloseTo(point[1], 8);
    }),
    { seed: 3 },
  );
});

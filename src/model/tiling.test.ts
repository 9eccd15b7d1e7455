import fc from "fast-check";
import { expect, test } from "vitest";
import { rule, spansIn } from "./tiling.ts";

const axis = fc.record({
  length: fc.integer({ min: 1, max: 50_000 }),
  chunk: fc.oneof(fc.integer({ min: 1, max: 600 }), fc.integer({ min: 600, max: 60_000 })),
  step: fc.constantFrom(1, 2, 4, 32),
});

test("tiles cover an axis without gap or overlap, and none is over 1024 texels", () => {
  fc.assert(
    fc.property(axis, ({ length, chunk, step }) => {
      const spans = spansIn(rule(length, chunk, step), 0, length);
      expect(spans.map(([start]) => start)).toEqual([0, ...spans.slice(0, -1).map(([, end]) => end)]);
      expect(spans.at(-1)[1]).toBe(length);
      expect(spans.every(([start, end]) => end > start && (end - start) / step <= 1024)).toBe(true);
      expect(spans.length).toBeLessThanOrEqual(Math.ceil(length / step / 256) + 1);
    }),
    { seed: 1 },
  );
});

test("a range gets just the tiles that meet it", () => {
  fc.assert(
    fc.property(
      axis,
      fc.integer({ min: -500, max: 50_000 }),
      fc.integer({ min: 1, max: 5000 }),
      ({ length, chunk, step }, from, size) => {
        const ruling = rule(length, chunk, step);
        const meeting = spansIn(ruling, 0, length).filter(([start, end]) => end > from && start < from + size);
        expect(spansIn(ruling, from, from + size)).toEqual(meeting);
      },
    ),
    { seed: 2 },
  );
});

test("small chunks are merged whole, and a large one is cut", () => {
  expect(spansIn(rule(700, 100, 1), 0, 700)).toEqual([
    [0, 300],
    [300, 600],
    [600, 700],
  ]);
  expect(spansIn(rule(4000, 3000, 1), 0, 4000)).toEqual([
    [0, 1000],
    [1000, 2000],
    [2000, 3000],
    [3000, 4000],
  ]);
});

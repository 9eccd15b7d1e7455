import fc from "fast-check";
import { expect, test } from "vitest";
import { slotsNear } from "./slots-near.ts";

const square = (x, y, side) => ({ left: x, top: y, right: x + side, bottom: y + side });
const position = fc.integer({ min: -2, max: 14 });

test("the slots near an area are the cells under it and those without a cell, in order", () => {
  const layout = fc.record({
    count: fc.integer({ min: 0, max: 150 }),
    columns: fc.integer({ min: 1, max: 20 }),
    loose: fc.array(fc.nat(150), { maxLength: 2 }),
  });
  fc.assert(
    fc.property(layout, position, position, fc.integer({ min: 1, max: 5 }), ({ count, columns, loose }, x, y, side) => {
      const ids = [...Array(count).keys()];
      const [columnOf, rowOf] = [(id) => id % columns, (id) => Math.floor(id / columns)];
      const slots = ids.map((id) => (loose.includes(id) ? { id } : { id, cell: square(columnOf(id), rowOf(id), 1) }));
      const isUnder = (id) => [columnOf(id) - x, rowOf(id) - y].every((offset) => offset >= 0 && offset < side);
      const near = slotsNear(slots, [4, 0, 0, 4, 10, -6], square(4 * x + 10, 4 * y - 6, 4 * side));
      expect(near.map(({ id }) => id)).toEqual(ids.filter((id) => loose.includes(id) || isUnder(id)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { routes } from "./graph.ts";
import { mappingOf } from "./mapping.ts";
import { inverse, transform } from "./matrix.ts";

const RUNS = { seed: 5, numRuns: 150 };
const read = async (path) => (path === "p" ? [1, 2, 3, 4, 5, 6] : { obstacle: "is absent" });
const map = (transformation, inputs = "ji", outputs = "yx") =>
  mappingOf(transformation, { field: "t", inputs: [...inputs], outputs: [...outputs], read });

const scale = (...numbers) => ({ type: "scale", scale: numbers });
const translation = (...numbers) => ({ type: "translation", translation: numbers });
const affine = (...rows) => ({ type: "affine", affine: rows });
const sequence = (...transformations) => ({ type: "sequence", transformations });
const byDimension = (...transformations) => ({ type: "byDimension", transformations });
const WARP = { type: "displacements", path: "field" };
const close = (point) => point.map((value) => expect.closeTo(value, 5));

test.each([
  [{ type: "identity" }, [2, 3]],
  [scale(10, -1), [20, -3]],
  [translation(1, 2), [3, 5]],
  [{ type: "mapAxis", mapAxis: [1, 0] }, [3, 2]],
  [{ type: "mapAxis", mapAxis: { x: "j", y: "i" } }, [3, 2]],
  [affine([0, 1, 50], [-1, 0, 80]), [53, 78]],
  [affine([0, 1, 50], [-1, 0, 80], [0, 0, 1]), [53, 78]],
  [affine(0, 1, 50, -1, 0, 80), [53, 78]],
  [{ type: "affine", path: "p" }, [11, 29]],
  [
    {
      type: "rotation",
      rotation: [
        [0, -1],
        [1, 0],
      ],
    },
    [-3, 2],
  ],
  [sequence(scale(2, 2), translation(1, 0)), [5, 6]],
  [{ type: "inverseOf", transformation: scale(2, 3) }, [1, 1]],
  [
    byDimension(
      { transformation: scale(5), inputAxes: [1], outputAxes: [0] },
      { transformation: translation(7), input_axes: [0], output_axes: [1] },
    ),
    [15, 9],
  ],
  [
    byDimension(
      { ...scale(5), input_axes: ["i"], output_axes: ["y"] },
      { ...translation(7), input: ["j"], output: ["x"] },
    ),
    [15, 9],
  ],
  [{ type: "bijection", forward: WARP, inverse: scale(2, 3) }, [1, 1]],
  [{ type: "projectAxis", createdOutputs: [0, 2] }, [0, 2, 0, 3]],
])("%j takes (2, 3) to %j and back", async (transformation, point) => {
  const { forward, backward } = await map(transformation, "ji", "czyx".slice(-point.length));
  expect(transform(forward, [2, 3])).toEqual(close(point));
  expect(transform(backward, point)).toEqual(close([2, 3]));
});

test("a bijection's own inverse is believed", async () => {
  const { backward } = await map({ type: "bijection", forward: translation(1, 1), inverse: translation(10, 10) });
  expect(transform(backward, [1, 2])).toEqual([11, 12]);
});

test.each([
  [{ type: "projectAxis", droppedInputs: [0], createdOutputs: [1] }, [3, 0]],
  [affine([1, 2, 0], [2, 4, 0]), [8, 16]],
  [scale(0, 1), [0, 3]],
])("%j has no inverse", async (transformation, point) => {
  const { forward, backward } = await map(transformation);
  expect(transform(forward, [2, 3])).toEqual(point);
  expect(backward.obstacle).toContain("no inverse");
});

test.each([
  [scale(1, 2, 3), "t.scale does not have the right count"],
  [{ type: "rotation" }, "t.rotation is missing"],
  [{ type: "scale", path: "gone" }, "t.path is absent"],
  [{ type: "mapAxis", mapAxis: [0, 0] }, "t.mapAxis names an axis twice"],
  [{ type: "mapAxis", mapAxis: [0, 2] }, "t.mapAxis names an axis that does not exist"],
  [sequence(scale(1, 1), translation(1, "far")), "t.transformations[1].translation[1] should be a finite number"],
  [byDimension({ ...scale(2), inputAxes: [0], outputAxes: [0] }), "t.transformations leaves an axis unwritten"],
  [{ type: "projectAxis", createdOutputs: [0] }, "t gives 3 axes, but its output has 2"],
])("%j is at fault: %s", async (transformation, fault) => {
  expect((await map(transformation)).fault).toContain(fault);
});

test("tiny scales and far origins are not taken for a singular map", () => {
  expect(
    inverse([
      [1e-15, 0, 0],
      [0, 1e9, 1e8],
    ])[0][0],
  ).toBeCloseTo(1e15, -1);
});

const number = fc.integer({ min: -9, max: 9 });
const triple = (each) => fc.tuple(each, each, each);

/** An invertible transformation of three axes, with what it does to a point. */
const step = fc.oneof(
  triple(number.filter(Boolean)).map((by) => [scale(...by), (p) => p.map((at, i) => at * by[i])]),
  triple(number).map((by) => [translation(...by), (p) => p.map((at, i) => at + by[i])]),
  fc
    .shuffledSubarray([0, 1, 2], { minLength: 3 })
    .map((mapAxis) => [{ type: "mapAxis", mapAxis }, (p) => mapAxis.map((axis) => p[axis])]),
  number.map((k) => [affine([1, 0, 0, 0], [0, 1, k, 1], [0, 0, 1, 0]), ([z, y, x]) => [z, y + k * x + 1, x]]),
);
const steps = fc.array(step, { minLength: 1, maxLength: 4 });

test("any sequence does what its steps do in turn, and its inverse undoes that", async () => {
  const property = fc.asyncProperty(steps, triple(number), async (chosen, start) => {
    const { forward, backward } = await map(sequence(...chosen.map(([each]) => each)), "kji", "zyx");
    const end = chosen.reduce((point, [, act]) => act(point), start);
    expect(transform(forward, start)).toEqual(close(end));
    expect(transform(backward, end)).toEqual(close(start));
    expect(transform(inverse(forward), end)).toEqual(close(start));
  });
  await fc.assert(property, RUNS);
});

test("a route does the same, whichever way each of its edges is written and from whichever end it is sought", async () => {
  const flips = fc.array(fc.boolean(), { minLength: 4 });
  const property = fc.asyncProperty(steps, flips, triple(number), async (chosen, flipped, start) => {
    const systems = [{}, ...chosen.map(() => ({}))];
    const links = await Promise.all(
      chosen.map(async ([transformation], i) => {
        const [input, output] = flipped[i] ? [systems[i + 1], systems[i]] : [systems[i], systems[i + 1]];
        const written = flipped[i] ? { type: "inverseOf", transformation } : transformation;
        return { input, output, ...(await map(written, "kji", "zyx")) };
      }),
    );
    const end = close(chosen.reduce((point, [, act]) => act(point), start));
    expect(transform(routes(links, "from", systems[0]).get(systems.at(-1)).outcome, start)).toEqual(end);
    expect(transform(routes(links, "to", systems.at(-1)).get(systems[0]).outcome, start)).toEqual(end);
  });
  await fc.assert(property, RUNS);
});

test("a longer route is taken around a warp", async () => {
  const [a, b, c] = [{}, {}, {}];
  const links = [
    { input: a, output: c, ...(await map(WARP)) },
    { input: a, output: b, ...(await map(scale(2, 2))) },
    { input: b, output: c, ...(await map(translation(1, 1))) },
  ];
  expect(transform(routes(links, "from", a).get(c).outcome, [2, 3])).toEqual([5, 7]);
});

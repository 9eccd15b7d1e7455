import { expect, test } from "vitest";
import { compareEntry, compareScreen, sameValue } from "./compare.ts";

const axes = (names) => [...names].map((name) => ({ name }));
const pixels = [
  { at: [1, 2, 3], value: 123 },
  { at: [0, 0, 4], value: 4 },
];
const check = { image: "", axes: ["c", "y", "x"], shape: [2, 4, 5], dtype: "uint8", levels: 2, pixels };
const entry = { source: "a.zarr", kind: "image", images: 1, checks: [check] };
const image = { id: "", role: "intensity", axes: axes("cyx"), shape: [2, 4, 5], dtype: "uint8", levels: 2 };
const description = { kind: "image", images: [image], problems: [] };
const readPixel = async ({ at: [c, y, x] }) => 100 * c + 10 * y + x;
const withImage = (change) => ({ ...description, images: [{ ...image, ...change }] });

test("a viewer that agrees has no mismatches, whatever its labels and warnings", async () => {
  const images = [image, { ...image, id: "labels/cells", role: "labels" }];
  const problems = [{ severity: "warning", code: "odd", message: "Odd." }];
  expect(await compareEntry(entry, { ...description, images, problems }, readPixel)).toEqual([]);
});

test.each([
  ["kind: expected image, got plate", { ...description, kind: "plate" }],
  ["images: expected 1, got 2", { ...description, images: [image, { ...image, id: "1" }] }],
  ["cors: Refused.", { ...description, problems: [{ severity: "error", code: "cors", message: "Refused." }] }],
  ["not among the images", withImage({ id: "0" })],
  ["dtype: expected uint8, got int8", withImage({ dtype: "int8" })],
  ["levels: expected 2, got 1", withImage({ levels: 1 })],
  ["got [2,5,4] along [c,y,x]", withImage({ shape: [2, 5, 4] })],
  ["got [2,4,5] along [z,y,x]", withImage({ axes: axes("zyx") })],
  ["got [4,5] along [y,x]", withImage({ axes: axes("yx"), shape: [4, 5] })],
  ["got [3,2,4,5] along [t,c,y,x]", withImage({ axes: axes("tcyx"), shape: [3, 2, 4, 5] })],
])("reports %s", async (line, wrong) => {
  expect(await compareEntry(entry, wrong, readPixel)).toEqual([expect.stringContaining(line)]);
});

test("a wrong pixel and one that cannot be read are both reported", async () => {
  const faulty = async ({ at }) => (at[0] === 1 ? 124 : Promise.reject(new Error("gone")));
  expect(await compareEntry(entry, description, faulty)).toEqual([
    'image "": pixel [1,2,3]: expected 123, got 124',
    'image "": pixel [0,0,4]: expected 4, got Error: gone',
  ]);
});

test("axes pair by name, in any order and beside axes of length 1", async () => {
  const reordered = withImage({ axes: axes("tyxc"), shape: [1, 4, 5, 2] });
  const read = ({ at: [t, y, x, c] }) => readPixel({ at: [c, y, x + t] });
  expect(await compareEntry(entry, reordered, read)).toEqual([]);
});

test("axes without names pair in order", async () => {
  const unnamed = { ...entry, checks: [{ ...check, axes: undefined }] };
  const read = ({ at: [c, z, y, x] }) => readPixel({ at: [c, y, x + z] });
  expect(await compareEntry(unnamed, withImage({ axes: axes("czyx"), shape: [2, 1, 4, 5] }), read)).toEqual([]);
  expect(await compareEntry(unnamed, withImage({ shape: [4, 5, 2] }), readPixel)).toHaveLength(1);
});

test.each([
  [10, 12, 2, true],
  [10, 13, 2, false],
  [0, null, 0, false],
  [7, "7", 0, false],
  [true, 1, 0, true],
  [true, 0, 0, false],
  ["NaN", Number.NaN, 0, true],
  ["NaN", 0, 0, false],
  ["NaN", undefined, 0, false],
  [0, Number.NaN, 5, false],
  ["Infinity", Number.POSITIVE_INFINITY, 0, true],
  ["-Infinity", Number.POSITIVE_INFINITY, 0, false],
  ["9007199254740993", "9007199254740993", 0, true],
  ["9007199254740993", "9007199254740992", 0, false],
  ["9007199254740993", 2 ** 53, 0, false],
  [2 ** 60, "1152921504606846976", 0, true],
])("%o against %o within %d is %s", (expected, actual, tolerance, same) => {
  expect(sameValue(expected, actual, tolerance)).toBe(same);
});

test("a blank canvas is a mismatch unless every expected value is the same", () => {
  const blank = { width: 3, height: 2, at: () => [0, 0, 0] };
  const drawn = { ...blank, at: (x, y) => [0, 0, x * y] };
  expect(compareScreen(entry, blank)).toEqual([expect.stringContaining("blank")]);
  expect(compareScreen(entry, drawn)).toEqual([]);
  expect(compareScreen({ ...entry, checks: [{ ...check, pixels: [pixels[0]] }] }, blank)).toEqual([]);
});

import { expect, test } from "vitest";
import { contains } from "../../src/model/geometry.ts";
import { finalPicture, firstPixels } from "./timeline.ts";

const [WHITE, BLACK, SLATE, RED, GREEN] = [
  [255, 255, 255],
  [0, 0, 0],
  [30, 36, 48],
  [160, 20, 20],
  [20, 160, 20],
];
const SCREEN = { left: 0, top: 0, right: 1280, bottom: 800 };
const PANEL = { left: 0, top: 0, right: 200, bottom: 300 };
const WELL = { left: 600, top: 400, right: 624, bottom: 424 };
const AREA = { canvas: SCREEN, covered: [PANEL] };

/** A frame at a quarter of the screen's size, in one colour but for a rectangle in another. */
function frame(time, background, rect, color) {
  const at = (x, y) => (rect && contains(rect, [4 * x + 2, 4 * y + 2]) ? color : background);
  return { time, picture: { width: 320, height: 200, at } };
}

test("a blank page, a background and a placeholder are not pixels of the image, but one small well is", () => {
  const frames = [frame(1, WHITE), frame(2, BLACK), frame(3, SLATE), frame(4, SLATE, WELL, RED), frame(5, RED)];
  expect(firstPixels(frames, AREA)).toBe(4);
  expect(firstPixels(frames.slice(0, 3), AREA)).toBeUndefined();
});

test("a progress bar along the edge is not the image", () => {
  expect(firstPixels([frame(1, BLACK, { ...SCREEN, bottom: 8 }, GREEN), frame(2, RED)], AREA)).toBe(2);
});

test("a coarse stand-in counts as first pixels, and not as the final picture", () => {
  const frames = [frame(1, BLACK), frame(2, RED), frame(3, GREEN), frame(4, GREEN)];
  expect([firstPixels(frames, AREA), finalPicture(frames, AREA)]).toEqual([2, 3]);
});

test("the picture is final only once its last well is there", () => {
  expect(finalPicture([frame(1, GREEN, WELL, BLACK), frame(2, GREEN)], AREA)).toBe(2);
});

test("a picture that flickers is final only after the flicker", () => {
  expect(finalPicture([frame(1, GREEN), frame(2, BLACK), frame(3, GREEN)], AREA)).toBe(3);
});

test("rounding is no change", () => {
  expect(finalPicture([frame(1, GREEN), frame(2, [22, 157, 20])], AREA)).toBe(1);
});

test.for([
  ["over", AREA],
  ["beside", { canvas: { ...SCREEN, left: 200 }, covered: [] }],
])("a panel %s the canvas is neither data nor a change", ([, area]) => {
  const frames = [frame(1, BLACK, PANEL, RED), frame(2, GREEN, PANEL, RED), frame(3, GREEN, PANEL, WHITE)];
  expect([firstPixels(frames, area), finalPicture(frames, area)]).toEqual([2, 2]);
});

test("without frames there are no times", () => {
  expect([firstPixels([], AREA), finalPicture([], AREA)]).toEqual([undefined, undefined]);
});

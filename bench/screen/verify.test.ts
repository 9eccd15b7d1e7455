import { expect, test } from "vitest";
import { DEEP, PLATE_384, SLIDE } from "../data/datasets.ts";
import { painter } from "../data/pattern.ts";
import { faultOf } from "./verify.ts";

const BLACK = [0, 0, 0];
const AREA = { canvas: { left: 400, top: 250, right: 880, bottom: 550 }, covered: [] };
const screen = (at) => ({ width: 1280, height: 800, at });

/** The middle of a level, whose side is given, at the middle of the screen. */
function middleOf(dataset, level, plane, side) {
  const paint = painter(dataset, level, plane);
  return (x, y) => paint(x + side / 2 - 640, y + side / 2 - 400, 0);
}

const DETAIL = { dataset: SLIDE, level: 0, plane: 0 };
const detail = middleOf(SLIDE, 0, 0, 65536);
const coarser = middleOf(SLIDE, 1, 0, 32768);

test("the data passes, even a pixel off", () => {
  const shifted = (x, y) => detail(x + 1, y);
  expect(faultOf(screen(shifted), AREA, DETAIL)).toBeUndefined();
});

test.for([
  ["a black screen", () => BLACK, /no picture/],
  ["a small part in another level", (x, y) => (x > 820 && y > 500 ? coarser : detail)(x, y), /differs/],
  ["a picture without its fourth channel", middleOf({ ...SLIDE, channels: 3 }, 0, 0, 65536), /differs/],
  ["another camera", (x, y) => detail(x + 30, y), /differs/],
])("%s fails", ([, at, fault]) => {
  expect(faultOf(screen(at), AREA, DETAIL)).toMatch(fault);
});

test("another plane of the same chunk fails", () => {
  const picture = screen(middleOf(DEEP, 0, 12, 2048));
  expect(faultOf(picture, AREA, { dataset: DEEP, level: 0, plane: 12 })).toBeUndefined();
  expect(faultOf(picture, AREA, { dataset: DEEP, level: 0, plane: 13 })).toMatch(/differs/);
});

test("a plate passes with all its wells, and fails with one missing or repeated", () => {
  const scene = { dataset: { ...PLATE_384, plate: { rows: 6, columns: 8 } }, level: 4, plane: 0 };
  const paint = painter(scene.dataset, 4, 0);
  // Wells of 43 pixels, 3 apart.
  const plate = (shownFor) =>
    screen((x, y) => {
      const [across, down] = [x - 450, y - 260];
      const [column, row] = [Math.floor(across / 46), Math.floor(down / 46)];
      const well = shownFor(8 * row + column);
      const isWell = column >= 0 && column < 8 && row >= 0 && row < 6 && across % 46 < 43 && down % 46 < 43;
      return isWell && well >= 0 ? paint(3 * (across % 46), 3 * (down % 46), well) : BLACK;
    });
  const faultWith = (shown) =>
    faultOf(
      plate((well) => (well === 21 ? shown : well)),
      AREA,
      scene,
    );
  expect(faultWith(21)).toBeUndefined();
  expect(faultWith(-1)).toMatch(/differs/);
  expect(faultWith(0)).toMatch(/differs/);
});

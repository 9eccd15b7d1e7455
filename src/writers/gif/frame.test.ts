import { expect, test } from "vitest";
import { libraryOver } from "../../../test/files.ts";
import { range } from "../../model/numbers.ts";
import { encodeGifFrame } from "./frame.ts";
import { toIndexed } from "./palette.ts";

const pictureOf = (length, colorAt) => Uint8ClampedArray.from(range(length).flatMap((i) => [...colorAt(i), 255]));

test("the frames make a GIF that keeps all 256 greys, and lasts as long as its rate says", async () => {
  const parts = range(3).map((position) => {
    const rgba = pictureOf(256, (i) => Array(3).fill((i + 50 * position) % 256));
    return encodeGifFrame({ rgba, width: 16, height: 16, position, count: 3, rate: 30 });
  });
  const site = libraryOver({ "a.gif": new Uint8Array(Buffer.concat(parts)) });
  const [image] = await site.images("a.gif");
  for (const [t, y, x] of [
    [0, 0, 1],
    [1, 7, 3],
    [2, 15, 15],
  ])
    expect(await site.pixel(image, { t, y, x })).toBe((16 * y + x + 50 * t) % 256);
  const delays = parts.map((part) => part[Buffer.from(part).lastIndexOf(Uint8Array.of(0x21, 0xf9, 4)) + 4]);
  expect(delays).toEqual([3, 4, 3]);
});

test("two channels in every mixture keep close to their colours", () => {
  const colorAt = (i) => [i % 256, i >> 8, i % 256];
  const { palette, indexes } = toIndexed(pictureOf(256 ** 2, colorAt));
  const errorAt = (i) =>
    Math.max(...colorAt(i).map((value, component) => Math.abs(value - palette[indexes[i]][component])));
  expect(palette).toHaveLength(256);
  // Sixteen steps in each channel are the best that 256 colours can do.
  expect(range(256 ** 2).reduce((most, i) => Math.max(most, errorAt(i)), 0)).toBeLessThanOrEqual(9);
});

import { expect, test } from "vitest";
import { bitsOf, colorOf, paletteOf, wordOf } from "./labels.ts";

const bytesOf = (word) => [...new Uint8Array(Uint32Array.of(word).buffer)];

test("the file's colours are found by exact id, in 64 bits and below zero", () => {
  const colors = {
    "9007199254740993": [1, 2, 3, 255],
    "9007199254740992": [4, 5, 6, 255],
    "-1": [7, 8, 9, 128],
    0: [9, 9, 9, 9],
  };
  const palette = paletteOf({ colors, properties: {} });
  for (const [id, rgba] of Object.entries(colors)) expect(bytesOf(colorOf(bitsOf(BigInt(id)), palette))).toEqual(rgba);
  expect(bytesOf(colorOf(bitsOf(-1), palette))).toEqual([7, 8, 9, 128]);
});

test("without the file's colours 0 is clear, and neighbouring ids look clearly different at any size", () => {
  expect(colorOf(0n, paletteOf())).toBe(0);
  for (const first of [1n, 2n ** 24n, 2n ** 53n, 2n ** 63n]) {
    for (let id = first; id < first + 200n; id++) {
      const [a, b] = [id, id + 1n].map((bits) => bytesOf(colorOf(bits, paletteOf())));
      expect(Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])).toBeGreaterThan(100);
    }
  }
});

test("ids that differ only in their upper half, or in their image, are different objects", () => {
  const words = [wordOf(5n, 1), wordOf(2n ** 32n + 5n, 1), wordOf(2n ** 40n + 5n, 1), wordOf(5n, 2)];
  expect(new Set(words).size).toBe(4);
});

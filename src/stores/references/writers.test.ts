import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { apiOver } from "../../../test/api.ts";
import { createStore } from "../router.ts";

/** What `fixtures/write_references.py` has written. */
const FOLDER = join(import.meta.dirname, "../../../fixtures/references");

async function localFile(url) {
  const file = join(FOLDER, url.replace("local://1/", ""));
  return url.startsWith("local://1/") && existsSync(file) ? new Blob([readFileSync(file)]) : undefined;
}

const open = (source) => apiOver(createStore({ localFile }), source);
const formula = ([c, z, y, x]) => 10000 * c + 1000 * z + 40 * y + x;

test.each(["local://1/tifffile-0.json", "ref://local://1/tifffile-1.json"])(
  "%s gives the pyramid of its TIFF file",
  async (source) => {
    const viewer = open(source);
    const { kind, images, problems } = await viewer.describe();
    expect([kind, problems]).toEqual(["image", []]);
    expect(images).toMatchObject([{ shape: [2, 2, 20, 24], dtype: "uint16", levels: 2 }]);
    expect(images[0].axes.map(({ name }) => name.toLowerCase())).toEqual(["c", "z", "y", "x"]);
    expect(await viewer.readPixel({ image: "", at: [1, 0, 19, 17] })).toBe(formula([1, 0, 19, 17]));
    expect(await viewer.readPixel({ image: "", at: [0, 1, 3, 5], level: 1 })).toBe(formula([0, 1, 6, 10]));
  },
);

test("kerchunk's references to an HDF5 file give its arrays as a collection", async () => {
  const viewer = open("local://1/kerchunk.json");
  const { images, problems } = await viewer.describe();
  expect([images.map(({ id }) => id), problems]).toEqual([["corner", "volume"], []]);
  expect(await viewer.readPixel({ image: "volume", at: [1, 1, 19, 23] })).toBe(formula([1, 1, 19, 23]));
  expect(await viewer.readPixel({ image: "corner", at: [3, 2] })).toBe(formula([0, 0, 3, 2]));
});

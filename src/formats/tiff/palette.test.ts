import { describe, expect, test } from "vitest";
import { measured } from "../../../test/annotations.ts";
import { apiOver } from "../../../test/api.ts";
import { libraryOver } from "../../../test/files.ts";
import { sizesOf, writeTiff } from "../../../test/tiff.ts";
import { u8 } from "../../../test/vendor/bytes.ts";
import { drawnAt, ORIGIN, readingAt, startViewer, storeOver } from "../../../test/viewer.ts";
import { range } from "../../model/numbers.ts";

const colorOf = (value) => [(37 * value) % 256, 255 - value, 255 * (value % 2)];
const COLOR_MAP = range(3).flatMap((part) => range(256).map((value) => 257 * colorOf(value)[part]));
const WIDTH = 300;

/** One row, in which `value` and `value + 50` take turns. */
const pageOf = (value) => ({
  size: [WIDTH, 1],
  tags: { 258: 8, 262: 3, 320: COLOR_MAP },
  pieces: [u8(range(WIDTH).map((x) => value + 50 * (x % 2)))],
});
const PAGES = [5, 8, 20].map(pageOf);

describe.each([
  ["one file", { "a.tif": PAGES }],
  ["a stack of files", Object.fromEntries(PAGES.map((page, z) => [`a_z${z}.tif`, [page]]))],
])("a palette in %s", (_, pages) => {
  const files = new Map(Object.entries(pages).map(([name, own]) => [name, writeTiff(own).subarray()]));
  const store = { ...storeOver(files), size: async (url) => files.get(url.slice(ORIGIN.length))?.length };

  async function open(view) {
    const viewer = startViewer(files, [...files.keys()], view, store);
    await viewer.idle();
    return viewer;
  }

  test("has its stored values measured, whichever of its colours are shown", async () => {
    const viewer = await open({ index: { z: 1 }, channels: [{ visible: false }] });
    const points = [
      [0, 0],
      [4, 1],
    ];
    expect((await measured(viewer, { kind: "rectangle", points })).channels).toMatchObject([
      { look: { visible: true }, summary: { count: 4, mean: 33, min: 8, max: 58, deviation: 25 } },
    ]);
  });

  test("has its stored value in the readout", async () => {
    const viewer = await open({ index: { z: 1 }, camera: { center: [1, 0], size: [4, 3] } });
    expect((await readingAt(viewer, [400, 300])).values.map(({ value }) => value)).toEqual([58]);
  });

  test.each([
    ["max", 20],
    ["min", 5],
    ["mean", 11],
  ])("colours the %s of its stored values", async (mode, value) => {
    const viewer = await open({ projection: { axis: "z", mode } });
    expect(drawnAt(viewer, [0, 0])).toEqual(colorOf(value));
    const { channels } = await measured(viewer, { kind: "point", points: [[1.5, 0.5]] });
    expect(channels.map(({ summary }) => summary.mean)).toEqual([value + 50]);
  });

  test("has its stored values exported, and no others in the pyramid", async () => {
    const api = apiOver(store, [...files.keys()]);
    const [{ id }] = (await api.describe()).images;
    const blob = await api.exportRegion({ image: id, format: "ome-tiff" });
    const site = libraryOver({ out: new Uint8Array(await blob.arrayBuffer()) });
    const [image] = await site.images("out");
    expect(sizesOf(image)).toBe("z3 y1 x300");
    expect([await site.pixel(image, { z: 2, x: 1 }), await site.pixel(image, { z: 2, x: 1 }, 1)]).toEqual([70, 20]);
  });
});

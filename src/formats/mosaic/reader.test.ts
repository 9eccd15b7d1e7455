import { expect, test } from "vitest";
import { libraryOver } from "../../../test/files.ts";
import { mrcFile } from "../../../test/mrc-file.ts";
import { drawnOn, ORIGIN, openViewer, placeOf } from "../../../test/viewer.ts";
import { mrc } from "../mrc/format.ts";
import { FILE_FORMATS } from "../table.ts";

const CORNERS = {
  "scan.tiles": [
    [-100, 50],
    [450.2, 60],
    [-95, 400],
  ],
  "unplaced.tiles": [0, 1, 2].map(() => [7, 7]),
};

// A synthetic format: an MRC file whose sections are tiles.
FILE_FORMATS.unshift({
  ...mrc,
  name: "tiles",
  extensions: [".tiles"],
  async reader() {
    const reader = await mrc.reader();
    const open = async (shelf, request) => {
      const { node } = await reader.open(shelf, request);
      const tiles = { axis: "z", corners: CORNERS[node.image.name] };
      return { node: { ...node, image: { ...node.image, reader: "tiles" }, tiles }, warnings: [] };
    };
    return { ...reader, open };
  },
});

const bytes = mrcFile([600, 400, 3], (x, y, tile) => 10000 * (tile + 1) + 10 * x + (y % 10));

test("tiles are stitched by position, the later on top, with nothing between them", async () => {
  const site = libraryOver({ "scan.tiles": bytes });
  const { image } = (await site.open("scan.tiles")).node;
  expect(image.levels[0].shape).toEqual([750, 1150]);
  const places = [
    [3, 549],
    [10, 550],
    [9, 599],
    [409, 1149],
    [350, 5],
    [749, 604],
    [700, 700],
  ];
  const values = await Promise.all(places.map((at) => site.pixel(image, at)));
  expect(values).toEqual([15493, 20000, 15999, 25999, 30000, 35999, 0]);
  expect((await site.documents(image))[0].text).toContain("size = 600, 400, 3");
});

test("the View sets the tiles apart, where each keeps its neighbours", async () => {
  const flat = mrcFile([600, 400, 3], (_x, _y, tile) => tile + 1);
  const viewer = await openViewer(new Map([["scan.tiles", flat]]), "scan.tiles");
  expect(viewer.session.state.scene.hasMosaic).toBe(true);
  viewer.session.setView({ tiles: "apart" });
  await viewer.session.opener.ready();
  await viewer.idle();
  const [first, right, below] = ["0", "1", "2"].map((id) => placeOf(viewer, id));
  expect([right.top, below.left]).toEqual([first.top, first.left]);
  expect([right.left > first.right, below.top > first.bottom]).toEqual([true, true]);
  expect(["0", "1", "2"].map((id) => drawnOn(viewer, id))).toEqual([1, 2, 3]);
});

test("tiles that would hide each other keep their axis, with a warning", async () => {
  const { node, warnings } = await libraryOver({ "unplaced.tiles": bytes }).open({ url: `${ORIGIN}unplaced.tiles` });
  expect([node.image.levels[0].shape, warnings[0].code]).toEqual([[3, 400, 600], "contradiction"]);
});

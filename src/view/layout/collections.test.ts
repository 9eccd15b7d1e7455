import { expect, test, vi } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { WHITE, writeCollection, writeFlat } from "../../../test/plates.ts";
import { drawnAt, drawnOn, entryOf, openViewer, placeOf, startViewer, storeOver } from "../../../test/viewer.ts";
import { reveal } from "../navigation/reveal.ts";

async function collectionOf(images, extra = {}, optionsOf = (_) => ({})) {
  const files = new Map();
  writeCollection(files, "c", { images, ...extra });
  for (const [i, path] of Object.keys(images).entries()) await writeFlat(files, `c/${path}`, 10 + i, optionsOf(i));
  return files;
}
const shownOf = ({ session: { state } }) =>
  state.layout.arranged(state.layout.principal).slots.map(({ entry }) => entry.id);
const numbered = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`m${i}`, {}]));

test("a grid has the columns asked for, and members keep their own cells otherwise", async () => {
  const viewer = await openViewer(
    await collectionOf({ a: { row: 1, column: 1 }, b: { row: 0, column: 0 }, c: { row: 1, column: 1 } }),
    "c",
  );
  const [a, b, c] = ["a", "b", "c"].map((id) => placeOf(viewer, id));
  expect([a.left > b.right, a.top > b.bottom, c.left > a.right, Math.abs(c.top - a.top) < 1e-9]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  viewer.session.setView({ layout: { columns: 1 } });
  expect(new Set(["a", "b", "c"].map((id) => placeOf(viewer, id).left)).size).toBe(1);
});

test("a gallery's member is fitted to its cell anew when more of it is read", async () => {
  const files = await collectionOf({ a: {}, pair: {} });
  for (const key of files.keys()) if (key.startsWith("c/pair/")) files.delete(key);
  writeCollection(files, "c/pair", { images: { near: { translate: [0, 0] }, far: { translate: [192, 0] } } });
  for (const name of ["near", "far"]) await writeFlat(files, `c/pair/${name}`, 30);
  const store = storeOver(files);
  const release = store.hold(/^c\/pair\/far\//);
  const viewer = startViewer(files, "c", {}, store);
  await vi.waitFor(() => expect(drawnOn(viewer, "pair/near")).toBe(30), { timeout: 10_000 });
  release();
  await viewer.idle();
  // Two images of 64 pixels, 192 apart, span four times the width of one.
  expect(placeOf(viewer, "pair/far").width / placeOf(viewer, "a").width).toBeCloseTo(1 / 4, 6);
});

test("overlays within a gallery are read at any depth, and one with no image left is marked", async () => {
  const files = await collectionOf({ a: {}, "deep/inner/x": {} });
  const here = { translate: [0, 0] };
  writeCollection(files, "c", { images: { a: {}, deep: {}, lost: {} } });
  writeCollection(files, "c/deep", { images: { inner: here } });
  writeCollection(files, "c/deep/inner", { images: { x: here } });
  writeCollection(files, "c/lost", { images: { gone: here } });
  const viewer = await openViewer(files, "c");
  expect(drawnOn(viewer, "deep/inner/x")).toBe(11);
  expect(viewer.session.state.progress.failed.map(({ left }) => left)).toEqual([placeOf(viewer, "lost").left]);
});

test("an overlay places members in physical space, in the order chosen", async () => {
  const viewer = await openViewer(await collectionOf({ a: { translate: [0, 0] }, b: { translate: [40, 10] } }), "c");
  expect(placeOf(viewer, "b")).toMatchObject({ left: 39.5, top: 9.5 });
  expect(drawnAt(viewer, [50, 30])).toEqual([10, 11]);
  viewer.session.setView({ layout: { order: ["b", "a"] } });
  await viewer.idle();
  expect(drawnAt(viewer, [50, 30])).toEqual([11, 10]);
  viewer.session.setView({ images: { a: { visible: false } } });
  await viewer.idle();
  expect(drawnAt(viewer, [50, 30])).toEqual([11]);
});

test("members are narrowed by group and by text, and sorted by a property", async () => {
  const images = {
    a: { properties: { dose: 10 } },
    b: { name: "Lake two", properties: { dose: 2.5 } },
    c: { name: "Lake ten", properties: { dose: 2.25 } },
  };
  const viewer = await openViewer(await collectionOf(images, { groups: { early: ["a", "b"] } }), "c");
  const shownWith = (layout) => {
    viewer.session.setView({ layout });
    return shownOf(viewer);
  };
  expect(shownWith({ subset: "early" })).toEqual(["a", "b"]);
  expect(shownWith({ search: "lake" })).toEqual(["b", "c"]);
  expect(shownWith({ sort: "dose" })).toEqual(["c", "b", "a"]);
  expect(shownWith({ search: "sea" })).toEqual([]);
});

test("revealing a member chooses it, and lifts a filter that hides it", async () => {
  const viewer = await openViewer(await collectionOf(numbered(3)), "c", { layout: { mode: "single", search: "m0" } });
  await reveal(viewer.session, entryOf(viewer, "m2"));
  await viewer.idle();
  expect([shownOf(viewer), drawnOn(viewer, "m2")]).toEqual([["m2"], 12]);
});

test("a link to one member alone reads that member", async () => {
  const viewer = await openViewer(await collectionOf(numbered(3)), "c", {
    layout: { mode: "single", chosen: { "": "m2" } },
  });
  expect(drawnOn(viewer, "m2")).toBe(12);
});

test("in a crowded gallery each member keeps its own colour and limits", async () => {
  const omeroOf = (i) => ({
    channels: [{ color: i % 2 ? "FF0000" : "0000FF", window: { start: 0, end: 2 * (10 + i) } }],
  });
  const viewer = await openViewer(await collectionOf(numbered(60), {}, (i) => ({ omero: omeroOf(i) })), "c");
  expect(viewer.frame.groups.flat().length).toBeLessThanOrEqual(12);
  expect([drawnOn(viewer, "m7"), drawnOn(viewer, "m58")]).toEqual([
    [128, 0, 0, 255],
    [0, 0, 128, 255],
  ]);
});

test("several sources overlay, each under its own number", async () => {
  const files = await collectionOf(numbered(2), {}, () => ({ omero: WHITE }));
  const viewer = await openViewer(files, ["c/m0", "c/absent", "c/m1"]);
  const { scene } = viewer.session.state;
  expect(drawnAt(viewer, [5, 5])).toEqual([10, 11]);
  expect((await scene.readAll()).map(({ source, id }) => [source, id])).toEqual([
    [0, ""],
    [2, ""],
  ]);
  expect(scene.problems).toMatchObject([{ code: "not-found" }]);
});

test("a cycle is reported, and the rest is shown", async () => {
  const files = await collectionOf({ a: {} });
  writeCollection(files, "c", { images: { a: {}, inner: {} } });
  writeCollection(files, "c/inner", { images: { "..": {} } });
  const viewer = await openViewer(files, "c");
  expect(viewer.session.state.scene.problems).toMatchObject([{ code: "cycle" }]);
  expect(drawnOn(viewer, "a")).toBe(10);
});

test("collections nested past the limit are refused by name", async () => {
  const files = new Map();
  for (let depth = 0; depth < 40; depth++) writeCollection(files, `c${"/n".repeat(depth)}`, { images: { n: {} } });
  const { problems } = (await openViewer(files, "c")).session.state.scene;
  expect(problems).toMatchObject([{ code: "limit", message: expect.stringContaining("32") }]);
});

test("of 100,000 members only those in view and large enough to see are read", async () => {
  const files = await collectionOf({ m0: {}, m77777: {} });
  writeCollection(files, "c", { images: numbered(100_000) });
  const viewer = await openViewer(files, "c");
  expect(viewer.session.state.progress.specks).toBe(true);
  await reveal(viewer.session, entryOf(viewer, "m77777"));
  await viewer.idle();
  expect(drawnOn(viewer, "m77777")).toBe(11);
  expect(viewer.store.reads.length).toBeLessThan(100);
});

test("the layers of an overlay show the same depth, whatever their spacing", async () => {
  const files = new Map();
  const axes = [..."zyx"].map((name) => ({ name, type: "space", unit: "micrometer" }));
  for (const [path, depth, step] of [
    ["a", 20, 1],
    ["b", 10, 2],
  ]) {
    await writeImage(files, path, {
      axes,
      omero: WHITE,
      levels: [{ shape: [depth, 4, 4], scale: [step, 1, 1] }],
      value: ([z]) => z * step,
    });
  }
  expect(drawnAt(await openViewer(files, ["a", "b"], { index: { z: 8 } }), [1, 1])).toEqual([8, 8]);
});

test("many small layers stay above a large one that is listed first", async () => {
  const tiles = Array.from({ length: 14 }, (_, i) => [`m${i}`, { translate: [30 * i, 100] }]);
  const images = { overview: { translate: [0, 0] }, ...Object.fromEntries(tiles) };
  const viewer = await openViewer(await collectionOf(images, {}, (i) => ({ size: i === 0 ? 512 : 16 })), "c");
  expect(drawnAt(viewer, [8, 108])).toEqual([10, [11, 11, 11, 255]]);
});

test("revealing a hidden layer of a nested overlay ends on that layer", async () => {
  const files = await collectionOf({ a: {}, "o/x": {}, "o/y": {} });
  writeCollection(files, "c", { images: { a: {}, o: {} } });
  writeCollection(files, "c/o", {
    images: { x: { translate: [0, 0], rendering: { visible: false } }, y: { translate: [300, 0] } },
  });
  const viewer = startViewer(files, "c", { camera: { center: [0, 0], size: [1, 1] } });
  await reveal(viewer.session, await viewer.session.state.scene.find(0, "o/x"));
  await viewer.idle();
  expect(drawnAt(viewer, viewer.session.state.view.camera.center)).toEqual([11]);
});

test("one huge member of a gallery makes the viewer ask", async () => {
  const files = await collectionOf(numbered(20));
  const array = JSON.parse(new TextDecoder().decode(files.get("c/m7/0/.zarray")));
  files.set(
    "c/m7/0/.zarray",
    Buffer.from(JSON.stringify({ ...array, shape: [200_000, 200_000], chunks: [1000, 1000] })),
  );
  expect((await openViewer(files, "c")).session.state.progress.awaitsBytes).toBeGreaterThan(40e9);
});

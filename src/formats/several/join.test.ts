import { expect, test } from "vitest";
import { mrcFile } from "../../../test/mrc-file.ts";
import { drawnAt, ORIGIN, openViewer, startViewer, storeOver } from "../../../test/viewer.ts";
import { mrc } from "../mrc/format.ts";
import { FILE_FORMATS } from "../table.ts";

/** Each file is all of one value, plus its own z. */
function filesOf(values, size = [8, 6]) {
  return new Map(Object.entries(values).map(([name, value]) => [name, mrcFile(size, (_x, _y, z) => value + z)]));
}

async function drawnWith(viewer, index) {
  viewer.session.setView({ index });
  await viewer.idle();
  return drawnAt(viewer, [1, 1]);
}

const sceneOf = ({ session }) => session.state.scene;
const messagesOf = (viewer) => sceneOf(viewer).problems.map(({ message }) => message);

test("files that differ by channel and time are one image", async () => {
  const files = filesOf({ "a_t2_c1.mrc": 21, "a_t1_c2.mrc": 12, "a_t1_c1.mrc": 11, "a_t2_c2.mrc": 22 });
  const viewer = await openViewer(files, [...files.keys()]);
  const { name, axes, channels } = sceneOf(viewer).root.image;
  expect([name, axes.map((axis) => axis.name).join("")]).toEqual(["a_t*_c*.mrc", "tcyx"]);
  expect(channels).toMatchObject([
    { name: "c1", color: "#00ff00" },
    { name: "c2", color: "#ff00ff" },
  ]);
  expect([await drawnWith(viewer, { t: 0 }), await drawnWith(viewer, { t: 1 })]).toEqual([
    [11, 12],
    [21, 22],
  ]);
});

test("files that have the axis themselves follow each other on it", async () => {
  const files = filesOf({ "z1.mrc": 10, "z2.mrc": 20 }, [8, 6, 3]);
  const viewer = await openViewer(files, [...files.keys()]);
  expect(sceneOf(viewer).root.image.levels[0].shape).toEqual([6, 6, 8]);
  expect(await drawnWith(viewer, { z: 4 })).toEqual([21]);
});

test("a long stack opens from a few of its files, and one that does not fit fails alone", async () => {
  const files = filesOf(Object.fromEntries(Array.from({ length: 300 }, (_, t) => [`t${t}.mrc`, t])));
  files.set(
    "t2.mrc",
    mrcFile([3, 3], () => 2),
  );
  const viewer = await openViewer(files, [...files.keys()]);
  expect(viewer.store.reads.length).toBeLessThan(30);
  expect(await drawnWith(viewer, { t: 277 })).toEqual([277]);
  expect(await drawnWith(viewer, { t: 2 })).not.toContain(2);
});

test("a combination with no file, and a file that is not there, are named", async () => {
  const viewer = await openViewer(filesOf({ "z1c1.mrc": 1, "z2c1.mrc": 2 }), ["z1c1.mrc", "z2c1.mrc", "z1c2.mrc"]);
  expect(messagesOf(viewer)).toEqual([expect.stringMatching(/no file at .*z1c2/), "There is no file for c2 z2."]);
});

test("files with other names, or of other sizes, lie side by side as sources of their own", async () => {
  const files = new Map([...filesOf({ "a.mrc": 1, "b.mrc": 2, "z1.mrc": 3 }), ...filesOf({ "z2.mrc": 4 }, [5, 5])]);
  for (const sources of ["a.mrc b.mrc", "z1.mrc z2.mrc"]) {
    const scene = sceneOf(await openViewer(files, sources.split(" ")));
    expect([scene.root.group.arrangement, scene.tops.map(({ image }) => image.name).join(" ")]).toEqual([
      "grid",
      sources,
    ]);
  }
});

test("sources that the View calls channels are stacked in their order, whatever their names", async () => {
  const viewer = await openViewer(filesOf({ "tubulin.mrc": 5, "actin.mrc": 9 }), ["tubulin.mrc", "actin.mrc"], {
    stack: "c",
  });
  expect(sceneOf(viewer).root.image.channels.map(({ name }) => name)).toEqual(["tubulin", "actin"]);
  expect(drawnAt(viewer, [1, 1])).toEqual([5, 9]);
});

test("a folder that can be listed gives its stacks, its other images and its folders", async () => {
  const files = filesOf({ "f/a_z1.mrc": 1, "f/a_z2.mrc": 2, "f/map.mrc": 3, "f/day 2/b.mrc": 4 });
  const listings = {
    f: ["notes.txt", "map.mrc", "a_z2.mrc", ".DS_Store", "a_z1.mrc", "day 2/"],
    "f/day%202": ["b.mrc"],
  };
  const store = Object.assign(storeOver(files), { list: async (url) => listings[url.slice(ORIGIN.length)] });
  const scene = sceneOf(startViewer(files, "f", {}, store));
  const images = (await scene.readAll()).map(({ id, image }) => `${id} ${image.levels[0].shape}`);
  expect([images, scene.problems]).toEqual([["a_z*.mrc 2,6,8", "map.mrc 6,8", "day 2 6,8"], []]);
});

test("files that their format ties into a set open once, and are not stacked by name", async ({ onTestFinished }) => {
  const files = filesOf({ "z1.set": 1, "z2.set": 2, "z3.set": 3 });
  const reader = await mrc.reader();
  const open = async (shelf, request) => ({
    ...(await reader.open(shelf, request)),
    files: [...files.keys()].map((name) => ORIGIN + name),
  });
  FILE_FORMATS.push({ ...mrc, name: "set", extensions: [".set"], reader: async () => ({ ...reader, open }) });
  onTestFinished(() => void FILE_FORMATS.pop());
  const { root } = sceneOf(await openViewer(files, [...files.keys()]));
  expect([root.image.name, root.image.levels[0].shape]).toEqual(["z1.set", [6, 8]]);
});

test("a reader that is asked for reads every file of a stack", async () => {
  // By their names these would be refused.
  const files = filesOf({ "z1.vsi": 1, "z2.vsi": 2 });
  const viewer = await openViewer(files, [...files.keys()], { reader: ["mrc"] });
  expect([await drawnWith(viewer, { z: 0 }), await drawnWith(viewer, { z: 1 })]).toEqual([[1], [2]]);
});

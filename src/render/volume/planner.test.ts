import { expect, test, vi } from "vitest";
import { writeImage, writeOmeGroup } from "../../../scripts/zarr/write.ts";
import { WHITE, writeLabels } from "../../../test/plates.ts";
import { entryOf, followLink, openViewer, startViewer, storeOver } from "../../../test/viewer.ts";
import { portableView } from "../../view/links/portable-view.ts";
import { reveal } from "../../view/navigation/reveal.ts";
import { problemsOf, sliderAxes } from "../../view/state.ts";
import { wholeView } from "../../view/whole-view.ts";

const VOLUME = { mode: "volume" };

async function stack(options = {}, files = new Map(), path = "a.zarr") {
  const levels = [{ shape: [5, 6, 7], chunks: [2, 4, 3] }];
  await writeImage(files, path, {
    axes: "zyx",
    levels,
    omero: WHITE,
    value: ([z, y, x]) => 42 * z + 7 * y + x,
    ...options,
  });
  return files;
}

/** The values of a channel that is drawn, x fastest. */
function valuesOf({ frame }, channel = 0) {
  const { data, base, gain } = frame.volume.casts[0].channels[channel].tile.raster;
  return Array.from(data, (value) => base + gain * value);
}

async function openWithin(files, volumeLimits, view = {}) {
  const viewer = startViewer(files, "a.zarr", { ...VOLUME, ...view });
  const draw = async (frame) => {
    viewer.frame = frame;
  };
  viewer.director.attach({ draw, snapshot: () => "", close() {}, volumeLimits });
  await viewer.idle();
  return viewer;
}

async function change(viewer, view) {
  viewer.session.setView(view);
  await viewer.idle();
}

const statusOf = ({ session }) => session.state.progress.volume;
const chunkReads = ({ store }) => store.reads.filter((path) => /\/\d+$/.test(path));
const counting = (length, value = (i) => i) => Array.from({ length }, (_, i) => value(i));

test.each([
  ["bool", (i) => i % 2],
  ["uint8", (i) => i],
  ["int8", (i) => i - 128],
  ["uint16", (i) => 65535 - i],
  ["int16", (i) => i - 32768],
  ["uint32", (i) => 2 ** 32 - 1 - i],
  ["int32", (i) => i - 2 ** 31],
  ["uint64", (i) => 2 ** 52 + i],
  ["int64", (i) => -(2 ** 52) - i],
  ["float16", (i) => i / 4],
  ["float32", (i) => -i / 1024],
  ["float64", (i) => 1e12 + i / 8],
])("every voxel of %s reaches the GPU with its value", async (dtype, value) => {
  const files = await stack({ dtype, value: ([z, y, x]) => value(42 * z + 7 * y + x) + 0 });
  expect(valuesOf(await openViewer(files, "a.zarr", VOLUME))).toEqual(counting(210, (i) => value(i) + 0));
});

test("the stored order of axes and of values makes no difference", async () => {
  const levels = [{ shape: [7, 5, 6], chunks: [3, 2, 4] }];
  const files = await stack({ axes: "xzy", order: "F", levels, value: ([x, z, y]) => 42 * z + 7 * y + x });
  expect(valuesOf(await openViewer(files, "a.zarr", VOLUME))).toEqual(counting(210));
});

const PYRAMID = { levels: [16, 8, 4].map((side) => ({ shape: [side, side, side] })), value: (_, level) => level };

test.each([
  [{ side: 16, bytes: 4 * 16 ** 3 }, 0],
  [{ side: 16, bytes: 4 * 16 ** 3 - 1 }, 1],
  [{ side: 7, bytes: 1e9 }, 2],
])("the finest level within %o is %i, and it is named", async (limits, level) => {
  const viewer = await openWithin(await stack(PYRAMID), limits);
  expect(new Set(valuesOf(viewer))).toEqual(new Set([level]));
  expect(statusOf(viewer)).toMatchObject({ level, step: [1, 1, 1] });
});

test("a crop is read alone, and so at a finer level; a level can be chosen", async () => {
  const viewer = await openWithin(
    await stack(PYRAMID),
    { side: 16, bytes: 4 * 8 ** 3 },
    { volume: { crop: { z: [3, 5] } } },
  );
  expect(statusOf(viewer)).toMatchObject({ level: 0, size: [16, 16, 2] });
  expect(chunkReads(viewer).filter((path) => path.startsWith("a.zarr/0/"))).toEqual([
    "a.zarr/0/3/0/0",
    "a.zarr/0/4/0/0",
  ]);
  await change(viewer, { volume: { level: 99 } });
  expect(statusOf(viewer)).toMatchObject({ level: 2, size: [4, 4, 2] });
});

test("without a level that fits, the finest axes are averaged, across chunks and with short blocks at the end", async () => {
  const levels = [{ shape: [5, 6, 7], chunks: [2, 3, 3], scale: [4, 1, 1] }];
  const viewer = await openWithin(await stack({ levels }), { side: 16, bytes: 4 * 60 });
  expect(statusOf(viewer)).toMatchObject({ level: 0, step: [2, 2, 1], size: [4, 3, 5] });
  const expected = counting(5).flatMap((z) =>
    [0.5, 2.5, 4.5].flatMap((y) => [0.5, 2.5, 4.5, 6].map((x) => 42 * z + 7 * y + x)),
  );
  expect(valuesOf(viewer)).toEqual(expected);
  expect(viewer.frame.volume.casts[0].box.to).toEqual([7 / 8, 1, 1]);
});

test("a coarse level is shown, and named, while the fine one loads", async () => {
  const files = await stack(PYRAMID);
  const store = storeOver(files);
  const release = store.hold(/zarr\/0\/\d/);
  const viewer = startViewer(files, "a.zarr", VOLUME, store);
  await vi.waitFor(() => expect(valuesOf(viewer)[0]).toBe(1));
  expect(viewer.session.state.progress).toMatchObject({ pending: 1, volume: { level: 1 } });
  release();
  await viewer.idle();
  expect(valuesOf(viewer)[0]).toBe(0);
});

test("a chunk that fails is a marked gap until it is tried again; an absent one holds the fill value", async () => {
  const files = await stack({ fill: 9 });
  const good = files.get("a.zarr/0/1/1/2");
  files.set("a.zarr/0/1/1/2", good.slice(0, 3));
  files.delete("a.zarr/0/0/0/0");
  const viewer = await openViewer(files, "a.zarr", VOLUME);
  expect(statusOf(viewer).failed).toEqual([{ from: [6, 4, 2], to: [7, 6, 4] }]);
  expect(problemsOf(viewer.session.state)).toMatchObject([{ severity: "error", code: "corrupt-chunk" }]);
  expect(valuesOf(viewer).flatMap((value, i) => (Number.isNaN(value) ? [i] : []))).toEqual([118, 125, 160, 167]);
  expect(valuesOf(viewer).slice(0, 4)).toEqual([9, 9, 9, 3]);
  files.set("a.zarr/0/1/1/2", good);
  viewer.director.retry();
  await viewer.idle();
  expect([statusOf(viewer).failed, valuesOf(viewer)[118]]).toEqual([[], 118]);
});

const MOVIE = {
  axes: "tczyx",
  levels: [{ shape: [3, 2, 2, 2, 2] }],
  omero: { channels: [...WHITE.channels, { ...WHITE.channels[0], active: false }] },
  value: ([t, c]) => 10 * t + c,
};

test("no setting of a channel or of the camera reads anything", async () => {
  const viewer = await openViewer(await stack(MOVIE), "a.zarr", VOLUME);
  const call = vi.spyOn(viewer.session.loader, "call");
  const channels = [{ visible: false }, { visible: true, colormap: "viridis", gamma: 2, invert: true, window: [1, 5] }];
  await change(viewer, { channels, volume: { azimuth: 90, rendering: "additive", clip: { x: [0, 1] } } });
  expect(viewer.frame.volume.casts[0].channels).toMatchObject([{ shading: { colormap: "viridis", window: [1, 5] } }]);
  expect(valuesOf(viewer)[0]).toBe(1);
  expect(call).not.toHaveBeenCalled();
});

test("only time has a slider, and the last moment stays up until the next is whole", async () => {
  const viewer = await openViewer(await stack(MOVIE), "a.zarr", { ...VOLUME, plane: ["x", "t"] });
  expect(sliderAxes(viewer.session.state).map(({ name }) => name)).toEqual(["t"]);
  const release = viewer.store.hold(/0\/2\/0\/1/);
  viewer.session.setView({ index: { t: 2 } });
  await vi.waitFor(() => expect(viewer.session.state.progress.share).toBe(0.5));
  expect(valuesOf(viewer)).toEqual(Array(8).fill(0));
  release();
  await viewer.idle();
  expect(valuesOf(viewer)).toEqual(Array(8).fill(20));
});

test("playback waits for the next volume", async () => {
  const viewer = await openViewer(await stack(MOVIE), "a.zarr", VOLUME);
  const release = viewer.store.hold(/0\/2\/0\/1/);
  viewer.session.setView({ playback: { axis: "t", playing: true, rate: 240, loop: false } });
  await vi.waitFor(() => expect([valuesOf(viewer)[0], viewer.session.state.progress.buffering]).toEqual([10, true]));
  expect(viewer.session.state.view.index.t).toBe(1);
  release();
  await vi.waitFor(() => expect(valuesOf(viewer)[0]).toBe(20));
});

test("leaving frees the voxels, and gives up what is still loading", async () => {
  const viewer = await openViewer(await stack(MOVIE), "a.zarr", VOLUME);
  const { tile } = viewer.frame.volume.casts[0].channels[0];
  tile.texture = { destroy: vi.fn() };
  viewer.store.hold(/0\/1\/.\/0\//);
  viewer.session.setView({ index: { t: 1 } });
  await vi.waitFor(() => expect(viewer.session.state.progress.pending).toBe(2));
  await change(viewer, { mode: "plane" });
  expect([viewer.frame.volume, viewer.frame.groups.length]).toEqual([undefined, 1]);
  expect(tile.texture.destroy).toHaveBeenCalled();
});

test("a volume that would take gigabytes is not read until the user agrees", async () => {
  const files = await stack();
  const array = JSON.parse(new TextDecoder().decode(files.get("a.zarr/0/.zarray")));
  const huge = { ...array, shape: [4000, 4000, 4000], chunks: [100, 100, 100] };
  files.set("a.zarr/0/.zarray", new TextEncoder().encode(JSON.stringify(huge)));
  const viewer = await openViewer(files, "a.zarr", VOLUME);
  expect([viewer.session.state.progress.awaitsBytes, chunkReads(viewer)]).toEqual([64e9, []]);
});

test("on a plate it is the first field, or the one that the user has gone to", async () => {
  const files = new Map();
  const wells = [1, 2].map((column) => ({ path: `A/${column}`, rowIndex: 0, columnIndex: column - 1 }));
  writeOmeGroup(files, "p.zarr", "0.4", {
    plate: { rows: [{ name: "A" }], columns: [{ name: "1" }, { name: "2" }], wells },
  });
  for (const column of [1, 2]) {
    writeOmeGroup(files, `p.zarr/A/${column}`, "0.4", { well: { images: [{ path: "0" }, { path: "1" }] } });
    for (const field of [0, 1]) {
      const options = { levels: [{ shape: [1 + column, 4, 4] }], value: () => 10 * column + field };
      await stack(options, files, `p.zarr/A/${column}/${field}`);
    }
  }
  const viewer = await openViewer(files, "p.zarr", VOLUME);
  expect(valuesOf(viewer)).toEqual(Array(32).fill(10));
  await reveal(viewer.session, entryOf(viewer, "A/2/1"));
  await viewer.idle();
  expect(valuesOf(viewer)).toEqual(Array(48).fill(21));
});

test("a link carries only what differs from the defaults, and gives the same picture", async () => {
  const files = await stack();
  const viewer = await openViewer(files, "a.zarr", VOLUME);
  await change(viewer, { volume: { azimuth: 0, clip: { z: [1, 3] } } });
  await change(viewer, { volume: { rendering: "additive" } });
  await change(viewer, { volume: wholeView(viewer.session).volume });
  const { state, windows, link } = viewer.session;
  expect(portableView(state, windows).volume).toEqual({ azimuth: 0, rendering: "additive", clip: { z: [1, 3] } });
  const { channels, ...picture } = viewer.frame.volume.casts[0];
  expect((await followLink(files, link)).frame.volume.casts[0]).toMatchObject(picture);
});

const RED_AND_BLUE = {
  colors: [7, 9].map((id) => ({ "label-value": id, rgba: id === 7 ? [255, 0, 0, 255] : [0, 0, 255, 255] })),
};
const colorsOf = ({ tile }) => Array.from(new Uint32Array(tile.raster.data.buffer), (word) => word & 0xffffff);
const [RED, BLUE] = [0xff, 0xff0000];

test("labels follow time, keep their ids when reduced, and are not read while they are off", async () => {
  const files = await stack({ ...MOVIE, levels: [{ shape: [3, 2, 2, 2, 6] }] });
  const value = ([t, , , x]) => (t === 0 ? 0 : [0, 7, 7, 9, 9, 0][x]);
  await writeLabels(files, "a.zarr", "cells", {
    axes: "tzyx",
    levels: [{ shape: [3, 2, 2, 6] }],
    style: RED_AND_BLUE,
    value,
  });
  const viewer = await openWithin(files, { side: 3, bytes: 1e6 }, { index: { t: 1 }, labels: { visible: false } });
  expect(chunkReads(viewer).filter((path) => path.includes("labels"))).toEqual([]);
  await change(viewer, { labels: { visible: true } });
  const [, labels] = viewer.frame.volume.casts;
  expect([labels.rendering, ...colorsOf(labels).slice(0, 3)]).toEqual(["outlines", RED, BLUE, 0]);
});

test("a label image that is opened alone is drawn as objects, not as intensities", async () => {
  const files = await stack({
    omero: undefined,
    attributes: { "image-label": RED_AND_BLUE },
    dtype: "uint64",
    value: () => 9,
  });
  const { casts } = (await openViewer(files, "a.zarr", VOLUME)).frame.volume;
  expect(casts.map((cast) => [cast.rendering, ...new Set(colorsOf(cast))])).toEqual([["objects", BLUE]]);
});

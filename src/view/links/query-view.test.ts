import { describe, expect, test } from "vitest";
import { writeArray, writeGroup, writeImage } from "../../../scripts/zarr/write.ts";
import { WHITE, writeFlat, writePlate } from "../../../test/plates.ts";
import { drawnAt, drawnOn, followLink, ORIGIN, placeOf } from "../../../test/viewer.ts";
import { apply, chain } from "../../model/geometry.ts";
import { looksOfSet } from "../channels/looks.ts";
import { placedAt } from "../layout/layout.ts";
import { worldToScreen } from "../navigation/camera.ts";
import { cameraOf, problemsOf } from "../state.ts";

const viewState = (x, y, zoom) => `&viewState=${JSON.stringify({ zoom, target: [x, y, 0] })}`;
const near = (...values) => values.map((value) => expect.closeTo(value, 2));
const looksOf = ({ session: { state } }) => looksOfSet(state.scene, state.view, state.scene.lead.image);

/** Where a point of an image's pixel space is on the canvas of 800 by 600. */
async function onScreen({ session: { state } }, id, pixel) {
  const { toWorld } = placedAt(state.layout.locate(await state.scene.find(0, id)));
  return apply(chain(toWorld, worldToScreen(cameraOf(state), state.canvas)), pixel);
}

describe("an image", () => {
  const files = new Map();
  const written = writeImage(files, "a.zarr", {
    axes: "yx",
    levels: [{ shape: [300, 400], scale: [0.5, 0.5] }],
    value: () => 9,
  });

  test.each([
    ["physical units", viewState(100, 50, 2), [200, 100], 2],
    ["physical units, with its centre beside the image", viewState(-20, 50, 2), [-40, 100], 2],
    ["pixels, as in older links", viewState(300, 250, 1), [300, 250], 2],
  ])("takes a camera in %s", async (_, camera, [x, y], scale) => {
    await written;
    const viewer = await followLink(files, `?source=${ORIGIN}a.zarr${camera}`);
    expect(await onScreen(viewer, "", [x + 10, y])).toEqual(near(400 + 10 * scale, 300));
  });

  test("is turned by a row-major model_matrix, in whose units the camera is, and its link keeps that", async () => {
    await written;
    const matrix = [0, -2, 0, 600, 2, 0, 0, 50, 0, 0, 1, 0, 0, 0, 0, 1];
    const first = await followLink(files, `?source=a.zarr&model_matrix=[${matrix}]${viewState(400, 250, 1)}`);
    expect(first.session.link).not.toContain("model_matrix");
    for (const viewer of [first, await followLink(files, first.session.link)]) {
      expect(await onScreen(viewer, "", [100, 100])).toEqual(near(400, 300));
      expect(await onScreen(viewer, "", [110, 100])).toEqual(near(400, 340));
      expect(await onScreen(viewer, "", [100, 110])).toEqual(near(360, 300));
    }
  });

  test("counts pixels under a model_matrix that is invalid", async () => {
    await written;
    const viewer = await followLink(files, `?source=a.zarr&model_matrix=[1,2]${viewState(100, 50, 0)}`);
    expect(await onScreen(viewer, "", [110, 50])).toEqual(near(410, 300));
  });

  test("takes a name, an opacity and a colormap, but no colour; the fragment wins over them all", async () => {
    await written;
    const link = "?image_url=a.zarr&name=Day+3&opacity=0.5&colormap=magma&color=ff0000";
    const viewer = await followLink(files, link);
    expect(viewer.session.state.scene.root.name).toBe("Day 3");
    expect(looksOf(viewer)).toMatchObject([{ colormap: "magma", color: "#ffffff" }]);
    expect(viewer.frame.groups.flat()[0].paint.opacity).toBe(0.5);
    expect((await followLink(files, `${link}#{}`)).session.state.view).toEqual({ version: 1, index: {} });
  });

  test("opens with a warning under parameters that make no sense", async () => {
    await written;
    const viewer = await followLink(files, "?source=a.zarr&opacity=much&colormap=plaid&viewState={");
    expect(drawnOn(viewer, "")).toBe(9);
    expect(JSON.stringify(problemsOf(viewer.session.state))).toMatch(/opacity.*colormap.*viewState/);
  });
});

test.each([
  [undefined, 1],
  [{ defaultZ: 3 }, 4],
])("a link with vizarr's camera shows vizarr's plane, under the rdefs %j", async (rdefs, value) => {
  const files = new Map();
  await writeFlat(files, "a", ([z]) => z + 1, { axes: "zyx", stack: [5], omero: { ...WHITE, rdefs } });
  expect(drawnOn(await followLink(files, `?source=a${viewState(30, 30, 3)}`), "")).toBe(value);
});

test("a camera on a plate finds the first field of a well that has more of them than the first well", async () => {
  const files = new Map();
  await writePlate(files, "p", { "A/1": [{ value: 1 }], "A/2": [{ value: 2 }, { value: 3 }, { value: 4 }] });
  const viewer = await followLink(files, `?source=p${viewState(69 + 40, 20, 4)}`);
  expect(await onScreen(viewer, "A/2/0", [50, 20])).toEqual(near(560, 300));
});

test("a link's camera is in place before any chunk of the fitted view is asked for", async () => {
  const files = new Map();
  await writeFlat(files, "a.zarr", 9, { size: 2048, levels: 4 });
  const { store } = await followLink(files, `?source=a.zarr${viewState(100, 100, 3)}`);
  expect(store.reads.filter((path) => /^a.zarr\/1\/\d/.test(path))).toEqual([]);
  expect(store.reads).toContainEqual(expect.stringMatching(/^a.zarr\/0\/\d/));
});

test("a bare array takes a colour, or an axis for its channels", async () => {
  const files = new Map();
  await writeArray(files, "one", { shape: [8, 8], chunks: [8, 8], dtype: "uint8", value: () => 1 });
  await writeArray(files, "four", {
    shape: [2, 5, 8, 8],
    chunks: [1, 1, 8, 8],
    dtype: "uint8",
    value: ([a, b]) => 100 * a + b + 1,
  });
  expect(looksOf(await followLink(files, "?source=one&color=00ff88"))).toMatchObject([{ color: "#00ff88" }]);
  expect(drawnAt(await followLink(files, "?source=four&channel_axis=1"), [1, 1])).toEqual([101, 102, 103, 104, 105]);
  expect(drawnAt(await followLink(files, "?source=four&channel_axis=0"), [1, 1])).toEqual([3, 103]);
  expect(problemsOf((await followLink(files, "?source=four&channel_axis=7")).session.state)).toMatchObject([
    { code: "channel-axis" },
  ]);
});

describe("a plate of 256² fields whose coarsest level is 64²", () => {
  const files = new Map();
  const field = (value, acquisition) => ({ value, acquisition, size: 256, levels: 3 });
  const written = writePlate(
    files,
    "p.zarr",
    {
      "A/1": [field(10, 0), field(20, 1)],
      "B/3": [field(30, 0), field(40, 1), field(50, 1), field(60, 1), field(70, 0)],
      "C/2": [field(80, 0)],
    },
    { acquisitions: [{ id: 0 }, { id: 1 }] },
  );
  const open = (query) => written.then(() => followLink(files, `?source=${ORIGIN}p.zarr${query}`));
  const shown = (viewer, well, count) => [...Array(count).keys()].filter((i) => placeOf(viewer, `${well}/${i}`));

  test("has its camera in coarsest pixels, at a pitch of 69, on the first field of each well", async () => {
    const viewer = await open(viewState(2 * 69 + 16, 69 + 48, 4));
    expect(await onScreen(viewer, "B/3/0", [64, 192])).toEqual(near(400, 300));
    expect(await onScreen(viewer, "B/3/0", [74, 192])).toEqual(near(440, 300));
    expect(shown(viewer, "B/3", 5)).toEqual([0]);
  });

  test("opens from one of its rows, with the plate's camera", async () => {
    await written;
    writeGroup(files, "p.zarr/B", 2, {});
    const viewer = await open(`/B${viewState(2 * 69 + 16, 69 + 48, 4)}`);
    expect(drawnAt(viewer, cameraOf(viewer.session.state).center)).toEqual([30]);
  });

  test("seen from afar, has its wells where vizarr has them", async () => {
    const viewer = await open(viewState(200, 100, 1));
    expect(await onScreen(viewer, "A/1/0", [128, 128])).toEqual(near(400 + 2 * (32 - 200), 300 + 2 * (32 - 100)));
    expect(await onScreen(viewer, "C/2/0", [128, 128])).toEqual(near(400 + 2 * (101 - 200), 300 + 2 * (170 - 100)));
  });

  test("shows of each well the first field of an acquisition, else its first", async () => {
    const viewer = await open("&acquisition=1");
    expect([shown(viewer, "A/1", 2), shown(viewer, "B/3", 5), shown(viewer, "C/2", 1)]).toEqual([[1], [1], [0]]);
  });

  test.each([
    ["1", [1, 2, 3]],
    ["0", [0, 4]],
    ["9", [0, 1, 2, 3, 4]],
  ])("shows of a well the fields of acquisition %s, or all if there are none", async (id, fields) => {
    const viewer = await open(`/B/3&acquisition=${id}`);
    expect([0, 1, 2, 3, 4].filter((i) => placeOf(viewer, `${i}`))).toEqual(fields);
  });

  test("has a well's camera in finest pixels, on a square grid of the fields that are shown", async () => {
    const viewer = await open(`/B/3&acquisition=1${viewState(100, 261 + 20, 3)}`);
    expect(await onScreen(viewer, "3", [110, 20])).toEqual(near(480, 300));
  });

  test("fits a well whose camera was left over from its plate", async () => {
    const viewer = await open(`/C/2${viewState(900, 700, 3)}`);
    expect(viewer.session.state.view.camera).toBeUndefined();
    expect(drawnOn(viewer, "0")).toBe(80);
  });
});

test.each(["day 1/a.zarr", "DAPI+GFP.zarr", "R&D.zarr", "well #2.zarr", "a+b & c #3.zarr"])(
  "a source that another viewer has written back unencoded opens: %s",
  async (path) => {
    const files = new Map();
    await writeFlat(files, path, 7);
    const viewer = await followLink(files, `?source=${ORIGIN}${path}${viewState(10, 20, 3)}`);
    expect(await onScreen(viewer, "", [11, 20])).toEqual(near(408, 300));
    expect(problemsOf(viewer.session.state).filter(({ code }) => code !== "nonconforming")).toEqual([]);
  },
);

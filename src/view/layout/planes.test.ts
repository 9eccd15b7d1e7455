import { describe, expect, test, vi } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { everyWell, WHITE, writeFlat, writeLabels, writePlate } from "../../../test/plates.ts";
import { drawnAt, drawnOn, followLink, openViewer, placeOf, readingAt } from "../../../test/viewer.ts";
import { createViewer } from "../../embed/viewer.ts";
import { apply, centerOf, sizeOf } from "../../model/geometry.ts";
import { autoContrast } from "../channels/auto-contrast.ts";
import { scopeOf } from "../channels/channel-edits.ts";
import { worldToScreen } from "../navigation/camera.ts";
import { zoomBy } from "../navigation/navigation.ts";
import { reveal } from "../navigation/reveal.ts";
import { stepAxis, togglePlayback } from "../navigation/stepping.ts";
import { cameraOf, problemsOf, sliderAxes } from "../state.ts";
import { parseViewChange } from "../view.ts";
import { wholeView } from "../whole-view.ts";
import { grabCrosshair, panesOf } from "./orthogonal.ts";

const RED = [255, 0, 0, 255];
const space = (name, unit = "micrometer") => ({ name, type: "space", unit });

/** 3 time points of 4 × 6 × 8 voxels, each 2 × 0.5 × 0.5 µm. A value's digits are its t, z, y and x. */
async function stack(options = {}) {
  const files = new Map();
  await writeImage(files, "a", {
    axes: [{ name: "t", type: "time", unit: "second" }, space("z", "nanometer"), space("y"), space("x")],
    dtype: "uint16",
    omero: WHITE,
    levels: [{ shape: [3, 4, 6, 8], scale: [30, 2000, 0.5, 0.5] }],
    value: ([t, z, y, x]) => 1000 * t + 100 * z + 10 * y + x,
    ...options,
  });
  return files;
}

async function change(viewer, view) {
  viewer.session.setView(parseViewChange(view));
  await viewer.idle();
}

const slidersOf = ({ session }) => sliderAxes(session.state).map(({ name }) => name);
const onScreen = ({ session: { state } }, world) => apply(worldToScreen(cameraOf(state), state.canvas), world);

describe("any plane", () => {
  test("xz and zy have their physical size, and the axis that left the screen has a slider", async () => {
    const viewer = await openViewer(await stack(), "a", { plane: ["x", "z"] });
    expect(sizeOf(placeOf(viewer, ""))).toEqual([4, 8]);
    expect(slidersOf(viewer)).toEqual(["y", "t"]);
    expect(drawnAt(viewer, [2.5, 4])).toEqual([235]);
    expect(await readingAt(viewer, onScreen(viewer, [2.5, 4]))).toMatchObject({
      at: { t: 0, z: 2, y: 3, x: 5 },
      values: [{ value: 235 }],
    });

    await change(viewer, { plane: ["z", "y"], index: { x: 7, t: 2 } });
    expect(sizeOf(placeOf(viewer, "")).map(Math.fround)).toEqual([8000, 3000]);
    expect(drawnAt(viewer, [6000, 500])).toEqual([2317]);
  });

  test("a kymograph has square pixels, unless that would make it a sliver", async () => {
    const viewer = await openViewer(await stack(), "a", { plane: ["x", "t"] });
    expect(sizeOf(placeOf(viewer, ""))).toEqual([4, 1.5]);
    expect(drawnAt(viewer, [0.5, 1])).toEqual([2231]);
    const long = await stack({ levels: [{ shape: [3, 1, 2, 400] }] });
    expect(sizeOf(placeOf(await openViewer(long, "a", { plane: ["x", "t"] }), ""))).toEqual([400, 100]);
  });

  test.each([
    ["keeps", [16, 16, 16], [1, 4, 4], 1, 9],
    ["shrinks", [4, 16, 16], [4, 4, 4], 1, 2],
  ])("a pyramid that %s z is drawn at the right depth", async (_, shape, scale, level, z) => {
    const levels = [{ shape: [16, 64, 64] }, { shape, scale }];
    const files = await stack({ axes: "zyx", levels, value: ([z, y], n) => 10000 * n + 100 * y + z });
    const camera = { center: [32, 8], size: [3200, 2400] };
    const viewer = await openViewer(files, "a", { plane: ["x", "z"], index: { y: 41 }, camera });
    // Where z is kept, the four planes of a screen pixel are averaged: those from 8 to 11.
    expect(drawnAt(viewer, [30, 9])).toEqual([10000 * level + 1000 + (scale[0] === 1 ? z + 0.5 : z)]);
  });

  test("labels turn and are projected with their image, on their own grid", async () => {
    const files = await stack({ axes: "zyx", levels: [{ shape: [4, 6, 8] }], value: () => 5 });
    await writeLabels(files, "a", "cells", {
      axes: "zyx",
      levels: [{ shape: [2, 3, 4], scale: [2, 2, 2] }],
      style: { colors: [{ "label-value": 7, rgba: RED }] },
      value: ([z, y, x]) => (z === 0 && y === 2 && x === 3 ? 7 : 0),
    });
    const viewer = await openViewer(files, "a", { plane: ["x", "z"], index: { y: 4 } });
    const isMarked = (point) => `${drawnAt(viewer, point)[1]}` === `${RED}`;
    expect(
      [
        [7, 1],
        [7, 2],
        [5, 1],
      ].map(isMarked),
    ).toEqual([true, false, false]);
    await change(viewer, { index: { y: 3 } });
    expect(isMarked([7, 1])).toBe(false);
    await change(viewer, { plane: null, projection: { axis: "z", mode: "mean" } });
    expect(
      [
        [7, 5],
        [7, 3],
      ].map(isMarked),
    ).toEqual([true, false]);
    await change(viewer, { projection: { axis: "z", mode: "max", range: [2, 4] } });
    expect(isMarked([7, 5])).toBe(false);
  });

  test("an axis that the image lacks is named, and the file's plane is shown", async () => {
    const viewer = await openViewer(await stack(), "a", { plane: ["x", "w"], projection: { axis: "v", mode: "max" } });
    expect(drawnAt(viewer, [0.5, 1])).toEqual([221]);
    expect(problemsOf(viewer.session.state).map(({ message }) => message)).toEqual([
      expect.stringContaining("no plane x, w"),
      expect.stringContaining("no axis v"),
    ]);
  });

  test("links and the whole View bring it all back, and defaults leave no trace", async () => {
    const files = await stack();
    const viewer = await openViewer(files, "a");
    const [plain, link] = [wholeView(viewer.session), viewer.session.link];
    await change(viewer, { plane: ["x", "z"], projection: { axis: "y", mode: "min", range: [2, 5] } });
    expect(drawnAt(await followLink(files, viewer.session.link), [2.5, 4])).toEqual([225]);
    await change(viewer, plain);
    expect(drawnAt(viewer, [0.5, 1])).toEqual([221]);
    await change(viewer, { plane: ["x", "y"], playback: { axis: "t", playing: false } });
    expect(viewer.session.link).toBe(link);
  });
});

describe("projections", () => {
  test("the readout and auto contrast follow them, and readPixel does not", async () => {
    const viewer = await openViewer(await stack(), "a", { projection: { axis: "z", mode: "mean", range: [1, 3] } });
    const { session, director } = viewer;
    expect(drawnAt(viewer, [0.5, 1])).toEqual([171]);
    const reading = await readingAt(viewer, onScreen(viewer, [0.5, 1]));
    expect([reading.at, reading.values[0].value]).toEqual([{ t: 0, y: 2, x: 1 }, 171]);
    await autoContrast(session, scopeOf(session.state));
    expect(session.state.view.channels).toEqual([{ window: [150, 207] }]);
    expect(await createViewer(session, director, {}).readPixel({ at: { z: 1, y: 2, x: 1 } })).toBe(121);

    stepAxis(session, "z", 5);
    await viewer.idle();
    expect(drawnAt(viewer, [0.5, 1])).toEqual([271]);
  });

  test("a range keeps its depth in a level that shrinks z", async () => {
    const levels = [{ shape: [8, 64, 64] }, { shape: [4, 32, 32] }];
    const files = await stack({ axes: "zyx", levels, value: ([z], level) => 100 * level + z });
    const camera = { center: [32, 32], size: [1600, 1200] };
    const viewer = await openViewer(files, "a", { camera, projection: { axis: "z", mode: "mean", range: [2, 6] } });
    expect(drawnAt(viewer, [9, 9])).toEqual([101.5]);
  });

  test.each(["shared", "file"])("a plate's mosaic is projected and turned, with %s contrast", async (contrast) => {
    const files = new Map();
    const field = (row, column) => [{ value: ([z]) => 20 * row + 4 * column + z, size: 8, axes: "zyx", stack: [4] }];
    await writePlate(files, "p", everyWell(4, 6, field), { rows: 4, columns: 6 });
    const viewer = await openViewer(files, "p", { contrast, projection: { axis: "z", mode: "max" } });
    const grey = (drawn) => [drawn].flat()[0];
    expect([viewer.frame.groups.flat().length < 9, grey(drawnOn(viewer, "C/2/0"))]).toEqual([true, 47]);
    await change(viewer, { projection: { axis: "z", mode: "min", range: [1, 3] } });
    expect(grey(drawnOn(viewer, "C/2/0"))).toBe(45);
    await change(viewer, { projection: null, plane: ["x", "z"] });
    const { center, top, bottom } = placeOf(viewer, "C/2/0");
    expect([top + 0.5, bottom - 0.5].map((y) => grey(drawnAt(viewer, [center[0], y])[0]))).toEqual([44, 47]);
  });

  test("a projection, or a plane across thin chunks, that would read too much asks first", async () => {
    const files = await stack({ axes: "zyx", levels: [{ shape: [1, 4, 4] }] });
    const array = JSON.parse(new TextDecoder().decode(files.get("a/0/.zarray")));
    const deep = { ...array, shape: [5000, 512, 512], chunks: [1, 512, 512] };
    files.set("a/0/.zarray", new TextEncoder().encode(JSON.stringify(deep)));
    for (const view of [{ projection: { axis: "z", mode: "max" } }, { plane: ["x", "z"] }]) {
      const { session, store } = await openViewer(files, "a", view);
      expect(session.state.progress.awaitsBytes).toBe(5000 * 512 * 512 * 2);
      expect(store.reads.filter((path) => /\/\d+$/.test(path))).toEqual([]);
    }
  });
});

describe("the orthogonal layout", () => {
  const pointIn = (viewer, pane, pixel) => apply(panesOf(viewer.session.state)[pane].placed.toWorld, pixel);
  const valueIn = (viewer, pane, pixel) => drawnAt(viewer, pointIn(viewer, pane, pixel)).findLast(Number.isFinite);

  test("its panes cut through the crosshair, line up, and follow a click in any of them", async () => {
    const viewer = await openViewer(await stack(), "a", { mode: "orthogonal", index: { x: 1, y: 2, z: 3 } });
    const values = () => [0, 1, 2].map((pane) => valueIn(viewer, pane, [0.5, 0.5]));
    expect(values()).toEqual([300, 20, 1]);
    expect(slidersOf(viewer)).toEqual(["z", "t", "x", "y"]);
    const [main, below, beside] = panesOf(viewer.session.state).map(({ placed }) => placed.rect);
    expect([below.left, below.right, beside.top, beside.bottom]).toEqual([
      main.left,
      main.right,
      main.top,
      main.bottom,
    ]);
    expect([sizeOf(below)[1], sizeOf(beside)[0]].map(Math.fround)).toEqual([8, 8]);

    const point = onScreen(viewer, pointIn(viewer, 2, [2.5, 4.5]));
    expect((await readingAt(viewer, point)).at).toEqual({ t: 0, z: 2, y: 4, x: 1 });
    grabCrosshair(viewer.session, point)(point);
    await viewer.idle();
    expect(wholeView(viewer.session).index).toEqual({ t: 0, z: 2, y: 4, x: 1 });
    expect(valueIn(viewer, 0, [0.5, 0.5])).toBe(200);
  });

  test("a side pane too small for the stack keeps the crosshair in view, and stands still under a click", async () => {
    const files = await stack({ axes: "zyx", levels: [{ shape: [40, 40, 40] }], value: ([z]) => z });
    const viewer = await openViewer(files, "a", { mode: "orthogonal" });
    zoomBy(viewer.session, 4, onScreen(viewer, [20, 20]));
    for (const z of [0, 39, 20]) {
      await change(viewer, { index: { z } });
      const [{ rect }, [, y]] = [panesOf(viewer.session.state)[1], onScreen(viewer, pointIn(viewer, 1, [20, z + 0.5]))];
      expect([y > rect.top && y < rect.bottom, valueIn(viewer, 1, [20.9, z + 0.1])]).toEqual([true, z]);
    }
    const [{ rect, placed }] = panesOf(viewer.session.state).slice(1);
    const point = [centerOf(rect)[0], rect.top + 40];
    grabCrosshair(viewer.session, point)(point);
    expect(viewer.session.state.view.index.z).toBeLessThan(20);
    expect(panesOf(viewer.session.state)[1].placed.rect.top).toBeCloseTo(placed.rect.top, 2);
  });

  test("in a collection the side panes are of the image in the middle, though the first is flat", async () => {
    const files = await stack();
    await writeFlat(files, "flat", 9);
    const viewer = await openViewer(files, ["flat", "a"], { mode: "orthogonal", layout: { mode: "grid" } });
    const [flat, deep] = viewer.session.state.scene.tops;
    await reveal(viewer.session, deep);
    await change(viewer, { index: { y: 4 } });
    expect(valueIn(viewer, 1, [0.5, 2.5])).toBe(240);
    await reveal(viewer.session, flat);
    expect(panesOf(viewer.session.state)).toBeUndefined();
    await change(viewer, { mode: "plane", plane: ["x", "z"] });
    expect(viewer.session.state.progress.clamped).toBe(true);
  });

  test("the main pane does not wait for the side panes", async () => {
    const viewer = await openViewer(await stack(), "a", { mode: "orthogonal" });
    const release = viewer.store.hold(/\/0\/1\/0\//);
    viewer.session.setView({ index: { t: 1 } });
    await vi.waitFor(() => expect(valueIn(viewer, 0, [0.5, 0.5])).toBe(1200));
    release();
    await viewer.idle();
    expect(valueIn(viewer, 1, [0.5, 0.5])).toBe(1030);
  });
});

describe("playback", () => {
  const movie = () => stack({ axes: "tyx", levels: [{ shape: [6, 4, 600], chunks: [1, 4, 300] }], value: ([t]) => t });
  const halves = (viewer) => [10, 590].flatMap((x) => drawnAt(viewer, [x, 1]));

  test("it waits on a whole frame for one that is late, skips none, and is no step to undo", async () => {
    const viewer = await openViewer(await movie(), "a");
    const { session, store } = viewer;
    const release = store.hold(/\/0\/3\/0\/1$/);
    const shown = [];
    session.store.subscribe(({ view }, before) => view.index !== before.view.index && shown.push(view.index.t));
    session.setView(parseViewChange({ playback: { axis: "t", rate: 240, loop: false } }));
    await vi.waitFor(() => expect([session.state.view.index.t, store.reads.includes("a/0/5/0/1")]).toEqual([2, true]));
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect([session.state.view.index.t, ...halves(viewer)]).toEqual([2, 2, 2]);
    release();
    await vi.waitFor(() => expect(session.state.view.playback.playing).toBe(false));
    expect(shown).toEqual([1, 2, 3, 4, 5]);
    expect(session.history.store.getState().past).toEqual([]);
  });

  test("it loops, lets idle() resolve on a whole frame, and stops when told", async () => {
    const viewer = await openViewer(await movie(), "a", { index: { t: 4 } });
    const { session } = viewer;
    session.setView(parseViewChange({ playback: { axis: "t", rate: 240 } }));
    await new Promise((resolve) => session.store.subscribe(({ view }) => view.index.t === 1 && resolve()));
    await viewer.idle();
    togglePlayback(session, "t");
    const { t } = session.state.view.index;
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect([session.state.view.index.t, ...halves(viewer)]).toEqual([t, t, t]);
  });
});

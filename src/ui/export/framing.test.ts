import { expect, test } from "vitest";
import { filesOf, ramp } from "../../../test/exports.ts";
import { openViewer } from "../../../test/viewer.ts";
import { Director } from "../../render/director.ts";
import { areaInView, planeInView, rangesIn } from "../../view/export/extent.ts";
import { Understudy } from "../../view/export/understudy.ts";
import { centralImage } from "../../view/navigation/navigation.ts";
import { framingOf, isDrawable } from "./framing.ts";
import { legendOf } from "./legend.ts";
import { coursesOf } from "./movie.ts";

const source = {
  axes: "tczyx",
  levels: [{ shape: [2, 2, 5, 40, 40] }, { shape: [2, 2, 5, 20, 20] }],
  omero: {
    channels: [
      { label: "DAPI", color: "0000FF" },
      { label: "Actin", color: "FF0000", active: false },
    ],
  },
};
const open = async (view?) => openViewer(await filesOf({ source, value: ramp }), "source.zarr", view);

test("a picture is trimmed to the image, and a long legend gets a band beneath it", async () => {
  const { session } = await open();
  const legend = legendOf(session);
  expect(legend).toEqual([{ text: "DAPI", colors: ["#0000ff"] }]);
  const sizeOf = (ratio, wishes) => framingOf(session.state, ratio, { legend, isTrimmed: true, ...wishes }).size;
  expect([sizeOf(2), sizeOf(2, { isTrimmed: false }), sizeOf(1.005, { multiple: 2 })]).toEqual([
    [1200, 1200],
    [1600, 1200],
    [602, 602],
  ]);
  expect(sizeOf(1, { legend: Array(12).fill(legend[0]) })[1]).toBeGreaterThan(600);
  expect([8, 9].map((ratio) => isDrawable(session.state, ratio))).toEqual([true, false]);
});

test("a movie runs along time first, and moves the range of a projection", async () => {
  const { session } = await open({ projection: { axis: "z", mode: "max", range: [0, 2] } });
  const courses = coursesOf(session.state);
  expect(courses.map(({ name, length }) => [name, length])).toEqual([
    ["t", 2],
    ["z", 4],
  ]);
  expect(courses[1].takeAt(3).change.projection.range).toEqual([3, 5]);
});

test("an understudy steps through planes without the user's View or history knowing", async () => {
  const { session, store } = await open();
  const [{ view }, history] = [session.state, session.history.store.getState()];
  const understudy = new Understudy(session, 1);
  const director = new Director(understudy);
  understudy.setView({ index: { t: 1, z: 4 } });
  await director.idle();
  understudy.dismiss();
  expect(store.reads).toContain("source.zarr/0/1/0/4/0/0");
  expect([session.state.view, session.history.store.getState()]).toEqual([view, history]);
});

test("the part in view is the same part at every level", async () => {
  const { state } = (await open({ index: { z: 3 }, camera: { center: [9.5, 29.5], size: [8, 6] } })).session;
  const placed = centralImage(state);
  const rangesAt = (level, extent) => rangesIn(placed.image, placed.image.levels[level], extent(state, placed));
  expect(rangesAt(0, areaInView)).toEqual({ t: [0, 2], c: [0, 2], z: [0, 5], y: [27, 33], x: [6, 14] });
  expect(rangesAt(1, planeInView)).toEqual({ t: [0, 1], c: [0, 2], z: [3, 4], y: [13, 17], x: [3, 7] });
});

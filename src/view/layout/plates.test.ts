import { expect, test, vi } from "vitest";
import { everyWell, writeLabels, writePlate } from "../../../test/plates.ts";
import { drawnAt, drawnOn, entryOf, openViewer, placeOf, startViewer, storeOver } from "../../../test/viewer.ts";
import { decodeView } from "../links/fragment.ts";
import { goTo, goUp, stepPlace, targetAt } from "../navigation/places.ts";
import { reveal } from "../navigation/reveal.ts";
import { trailOf } from "../navigation/trail.ts";
import { parseViewChange } from "../view.ts";
import { wholeView } from "../whole-view.ts";

async function plateOf(wells, options) {
  const files = new Map();
  await writePlate(files, "p", wells, options);
  return files;
}
const trail = ({ session }) => trailOf(session.state).map(({ id }) => id);
const fields = (count, first, options) =>
  Array.from({ length: count }, (_, i) => ({ value: first + 10 * i, ...options }));

test("sparse wells lie in their true places, fill the view, and are the only ones asked for", async () => {
  const viewer = await openViewer(
    await plateOf({ "D/9": fields(1, 30), "B/3": fields(1, 10), "B/5": fields(1, 20) }),
    "p",
  );
  const [b3, b5, d9] = ["B/3", "B/5", "D/9"].map((id) => placeOf(viewer, id));
  const pitch = (b5.left - b3.left) / 2;
  expect([(d9.left - b3.left) / pitch, (d9.top - b3.top) / pitch, b5.top - b3.top]).toEqual(
    [6, 2, 0].map((n) => expect.closeTo(n, 6)),
  );
  expect(viewer.session.state.layout.bounds).toEqual({
    left: b3.left,
    top: b3.top,
    right: d9.right,
    bottom: d9.bottom,
  });
  const asked = viewer.store.reads.flatMap((path) => /^p\/([A-H]\/\d+)\//.exec(path)?.[1] ?? []);
  expect(new Set(asked)).toEqual(new Set(["B/3", "B/5", "D/9"]));
});

test("fields lie at their stage positions, unless those repeat", async () => {
  const staged = [
    [9000, 500],
    [9000 + 200, 500],
    [9000, 500 - 70],
  ].map((at, i) => ({ value: i + 1, at }));
  const repeated = [
    [5, 5],
    [5.5, 5],
  ].map((at) => ({ value: 9, at }));
  const viewer = await openViewer(await plateOf({ "A/1": staged, "A/2": repeated }), "p");
  const [a, b, c] = ["0", "1", "2"].map((field) => placeOf(viewer, `A/1/${field}`));
  expect([b.left - a.left, c.top - a.top, a.width]).toEqual([200, -70, 64].map((n) => expect.closeTo(n, 6)));
  expect(placeOf(viewer, "A/2/1").left).toBeGreaterThan(placeOf(viewer, "A/2/0").right);
});

test("wells are painted on the guess that they are like the first, then corrected", async () => {
  const wells = everyWell(4, 6, (row, column) => fields(1, 10 * row + column + 1));
  wells["C/4"] = [
    { name: "x", value: 200, size: 96 },
    { name: "y", value: 210, size: 96 },
  ];
  const files = await plateOf(wells);
  const store = storeOver(files);
  const release = store.hold(/^p\/(?!A\/1\/).*\/\.zattrs$/);
  const viewer = startViewer(files, "p", {}, store);
  await vi.waitFor(() => expect(drawnOn(viewer, "D/6/0")).toBe(36), { timeout: 10_000 });
  release();
  await viewer.idle();
  expect(["C/4/x", "C/4/y", "D/6/0"].map((id) => drawnOn(viewer, id))).toEqual([200, 210, 36]);
  expect(placeOf(viewer, "C/4/x").width / placeOf(viewer, "D/6/0").width).toBeCloseTo(96 / 64, 6);
  expect(viewer.session.state.progress).toMatchObject({ problems: [], failed: [] });
});

test("a missing or broken well is marked and named, even the first, and harms no other", async () => {
  const files = await plateOf({ "A/1": null, "A/2": fields(1, 20), "A/3": fields(1, 30), "A/4": fields(2, 40) });
  files.set("p/A/3/.zattrs", new TextEncoder().encode("{"));
  files.delete("p/A/4/0/0/.zarray");
  const viewer = await openViewer(files, "p");
  const { scene, progress } = viewer.session.state;
  expect([drawnOn(viewer, "A/2/0"), drawnOn(viewer, "A/4/1")]).toEqual([20, 50]);
  expect(scene.problems.map(({ message }) => message.split(/[: ]/)[0]).sort()).toEqual(["A/1", "A/3", "A/4/0"]);
  expect(progress.failed.map(({ left }) => left)).toEqual(
    ["A/1", "A/3", "A/4/0"].map((id) => placeOf(viewer, id).left),
  );
});

test("a plate narrows to acquisition 0, or to one field", async () => {
  const well = [
    { value: 10, acquisition: 1 },
    { value: 20, acquisition: 0 },
    { value: 30, acquisition: 0 },
  ];
  const viewer = await openViewer(await plateOf({ "A/1": well }, { acquisitions: [{ id: 0 }, { id: 1 }] }), "p");
  const shownWith = async (layout) => {
    viewer.session.setView({ layout });
    await viewer.idle();
    return ["0", "1", "2"]
      .filter((field) => placeOf(viewer, `A/1/${field}`))
      .map((field) => drawnOn(viewer, `A/1/${field}`));
  };
  expect(await shownWith({ acquisition: "0" })).toEqual([20, 30]);
  expect(await shownWith({ field: 2 })).toEqual([30]);
  expect(await shownWith({})).toEqual([10, 20, 30]);
});

test("draws and requests in flight do not grow with the plate, and every field is shown", async () => {
  const wells = everyWell(16, 24, (row, column) => fields(2, 1 + row + column, { size: 8 }));
  const viewer = await openViewer(await plateOf(wells, { rows: 16, columns: 24 }), "p");
  expect(viewer.frame.groups.flat().length).toBeLessThanOrEqual(12);
  expect(viewer.store.peak).toBeLessThanOrEqual(16);
  expect(["A/1/0", "H/12/1", "P/24/1"].map((id) => drawnOn(viewer, id))).toEqual([1, 29, 49]);
  const chunks = viewer.store.reads.filter((path) => /\/\d+$/.test(path));
  expect([chunks.length, new Set(chunks).size]).toEqual([768, 768]);
});

test("contrast is measured across the plate and shared, unless each image is to have its own", async () => {
  const wells = everyWell(1, 4, (_, column) =>
    [{ omero: undefined, value: 0 }].map((field) => ({ ...field, value: 50 * (column + 1) })),
  );
  const viewer = await openViewer(await plateOf(wells), "p");
  const windows = () => viewer.frame.groups.flat().map(({ paint }) => paint.shadings[0].window);
  expect(windows()).toEqual(Array(4).fill([50, 200]));
  viewer.session.setView({ contrast: "auto" });
  await viewer.idle();
  expect(windows()).toEqual([50, 100, 150, 200].map((value) => [0, value]));
});

test("clicks, arrows and going up move through plate, well and field", async () => {
  const viewer = await openViewer(await plateOf(everyWell(2, 3, () => fields(4, 10))), "p");
  const { session } = viewer;
  const click = (point) => goTo(session, targetAt(session.state, point).entry);
  click([400, 200]);
  expect(trail(viewer)).toEqual(["", "A/2"]);
  click([500, 200]);
  expect(trail(viewer)).toEqual(["", "A/2", "A/2/1"]);
  stepPlace(session, [0, 1]);
  expect(trail(viewer).at(-1)).toBe("A/2/3");
  stepPlace(session, [1, 0]);
  expect(trail(viewer).at(-1)).toBe("A/3/3");
  goUp(session);
  stepPlace(session, [0, 1]);
  expect(trail(viewer)).toEqual(["", "B/3"]);
  goUp(session);
  expect(trail(viewer)).toEqual([""]);
});

test("a View of one field shows that field in a new viewer, though a larger well is never read there", async () => {
  const wells = { ...everyWell(3, 8, () => fields(1, 10)), "A/2": fields(9, 100), "C/8": fields(1, 77) };
  const files = await plateOf(wells);
  const first = await openViewer(files, "p");
  await reveal(first.session, entryOf(first, "C/8/0"));
  const second = await openViewer(files, "p", first.session.state.view);
  expect(second.store.reads).not.toContain("p/A/2/.zattrs");
  expect(drawnAt(second, first.session.state.view.camera.center)).toEqual([77]);
});

test("labels are found on a plate unprompted, and one switch shows them in every field", async () => {
  const wells = everyWell(4, 6, () => fields(1, 10));
  const files = await plateOf(wells);
  for (const [i, well] of Object.keys(wells).entries()) {
    const style = { colors: [{ "label-value": 3, rgba: [i, 0, 0, 255] }] };
    if (well !== "B/1") await writeLabels(files, `p/${well}/0`, "cells", { style, value: () => 3 });
  }
  const viewer = await openViewer(files, "p");
  expect([[...viewer.session.state.scene.labelKinds.keys()], drawnOn(viewer, "D/6/0")]).toEqual([["cells"], 10]);
  viewer.session.setView({ labels: { visible: true } });
  await viewer.idle();
  expect(["A/2/0", "B/1/0", "D/6/0"].map((id) => drawnOn(viewer, id))).toEqual([
    [1, 0, 0, 255],
    [0, 0, 0, 0],
    [23, 0, 0, 255],
  ]);
});

test.each([
  ["another separator", { separator: "." }],
  ["another byte order", { bigEndian: true }],
  ["another Zarr version", { version: "0.5" }],
])("what was read on a wrong guess about %s is not kept", async (_, storage) => {
  const files = await plateOf({
    "A/1": fields(1, 10, { dtype: "uint16" }),
    "A/2": fields(1, 77, { dtype: "uint16", ...storage }),
  });
  const store = storeOver(files);
  const release = store.hold(/^p\/A\/2\/\.zattrs$/);
  const viewer = startViewer(files, "p", {}, store);
  await vi.waitFor(() => expect(drawnOn(viewer, "A/2/0")).toBeDefined(), { timeout: 10_000 });
  release();
  await viewer.idle();
  expect(drawnOn(viewer, "A/2/0")).toBe(77);
});

const stack = (depth, more) => [{ axes: "zyx", value: ([z]) => z, stack: [depth], ...more }];

test("wells of different depth each open on their middle, and one without the plane asked for says so", async () => {
  const viewer = await openViewer(await plateOf({ "A/1": stack(3), "A/2": stack(11) }), "p");
  const planes = () => [drawnOn(viewer, "A/1/0"), drawnOn(viewer, "A/2/0"), viewer.session.state.progress.clamped];
  expect(planes()).toEqual([1, 5, false]);
  viewer.session.setView({ index: { z: 9 } });
  await viewer.idle();
  expect(planes()).toEqual([2, 9, true]);
});

test("a channel is found in a well that names its channel axis otherwise", async () => {
  const named = (name) => [
    {
      axes: [{ name, type: "channel" }, { name: "y" }, { name: "x" }],
      stack: [2],
      omero: undefined,
      value: ([c]) => 100 + c,
    },
  ];
  const viewer = await openViewer(await plateOf({ "A/1": named("c"), "A/2": named("dye") }), "p");
  expect(drawnAt(viewer, placeOf(viewer, "A/2/0").center)).toEqual([100, 101]);
});

test("a well of another data type follows the plate's channel settings, but keeps its limits in a link", async () => {
  const wide = (end) => fields(1, 9, { dtype: "uint16", omero: { channels: [{ window: { start: 0, end } }] } });
  const files = await plateOf({ "A/1": fields(1, 9), "A/6": wide(4000), "H/12": wide(200) });
  const first = await openViewer(files, "p", { channels: [{ color: "#ff0000", window: [0, 5] }] });
  await reveal(first.session, entryOf(first, "H/12/0"));
  await first.idle();
  const second = await openViewer(files, "p", decodeView(new URL(first.session.link).hash.slice(1)).change);
  for (const { frame } of [first, second])
    expect(frame.groups[0][0].paint.shadings).toMatchObject([{ color: "#ff0000", window: [0, 4000] }]);
});

test("contrast is measured across wells whose fields have other names than the first's", async () => {
  const wells = everyWell(1, 4, (_, column) => [{ name: `fov${column}`, omero: undefined, value: 50 * (column + 1) }]);
  const viewer = await openViewer(await plateOf(wells), "p");
  expect(viewer.frame.groups[0][0].paint.shadings[0].window).toEqual([50, 200]);
});

test("a broken field leaves the others at their stage positions, and comes back on another try", async () => {
  const column = [0, 100, 200].map((y) => ({ value: 5 + y, at: [0, y], size: 8 }));
  const files = await plateOf(everyWell(8, 12, () => column));
  const attributes = files.get("p/C/3/2/.zattrs");
  files.delete("p/C/3/2/.zattrs");
  const viewer = await openViewer(files, "p");
  expect(placeOf(viewer, "C/3/1").top - placeOf(viewer, "C/3/0").top).toBeCloseTo(100, 6);
  files.set("p/C/3/2/.zattrs", attributes);
  viewer.director.retry();
  await viewer.idle();
  expect([viewer.session.state.scene.problems, drawnOn(viewer, "C/3/2")]).toEqual([[], 205]);
});

test("a plate opens although most of its wells are missing", async () => {
  const viewer = await openViewer(await plateOf(everyWell(8, 12, (row) => (row < 7 ? null : fields(1, 40)))), "p");
  expect([viewer.session.state.scene.lead.id.at(0), drawnOn(viewer, "H/12/0")]).toEqual(["H", 40]);
});

test("setting a View that was read earlier brings its screen back", async () => {
  const viewer = await openViewer(await plateOf({ "A/1": fields(2, 10) }), "p");
  const saved = wholeView(viewer.session);
  viewer.session.setView({ layout: { field: 1 }, labels: { visible: true }, contrast: "auto" });
  viewer.session.setView(parseViewChange(saved));
  await viewer.idle();
  expect([wholeView(viewer.session), drawnOn(viewer, "A/1/0")]).toEqual([saved, 10]);
});

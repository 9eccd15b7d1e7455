import { expect, test } from "vitest";
import { listed, onCanvas, openStack } from "../../../test/annotations.ts";
import { writePlate } from "../../../test/plates.ts";
import { openViewer } from "../../../test/viewer.ts";
import { editorOf } from "./editor.ts";
import { goToAnnotation } from "./items.ts";
import { sheetsOf, shownAnnotations } from "./sheets.ts";

/** Works the editor as a mouse would, at points of an image's pixel space. Each action is a step to undo. */
function handsOn(viewer, key = "") {
  const editor = editorOf(viewer.session);
  editor.choose("select");
  const tap = (point, isSecond = false) => {
    viewer.session.history.hold();
    return editor.tap(onCanvas(viewer, point, key), false, isSecond);
  };
  const drag = (from, to, ending = "end") => {
    viewer.session.history.hold();
    const held = editor.drag(onCanvas(viewer, from, key), false);
    held?.move(onCanvas(viewer, to, key));
    held?.[ending]();
    return held !== undefined;
  };
  const draw = (tool, ...points) => {
    editor.choose(tool);
    for (const point of points) tap(point);
  };
  return { editor, tap, drag, draw };
}

const shownIds = ({ session }) => shownAnnotations(session.state).flatMap(({ items }) => items.map(([id]) => id));
const flat = (viewer) => listed(viewer).map(({ kind, points }) => `${kind} ${points.join(" ")}`);

test("each tool draws in the image's pixels, on its plane, within its edges", async () => {
  const viewer = await openStack({}, { index: { z: 3 } });
  const { editor, drag, draw } = handsOn(viewer);
  draw("point", [1.5, 2.5], [3, 4]);
  draw("line", [2, 2], [40, 9.123]);
  draw("polygon", [5, 5], [15, 5], [10, 15], [5, 5]);
  draw("text", [20, 20]);
  editor.choose("rectangle");
  drag([20.4, 12.6], [10.2, 3.3]);
  expect(flat(viewer)).toEqual([
    "point 1.5,2.5",
    "point 3,4",
    "line 2,2 31,9.12",
    "polygon 5,5 15,5 10,15",
    "text 20,20",
    "rectangle 10,3 20,13",
  ]);
  expect(editor.work).toMatchObject({ tool: "select", selected: "6" });
  expect(shownIds(viewer)).toHaveLength(6);
  viewer.session.setView({ index: { z: 2 } });
  expect(shownIds(viewer)).toEqual([]);
});

test("a slip of the hand, a second finger and a change of plane leave nothing behind", async () => {
  const viewer = await openStack();
  const { editor, drag, draw, tap } = handsOn(viewer);
  editor.choose("rectangle");
  drag([5, 5], [5.2, 9]);
  drag([5, 5], [9, 9], "cancel");
  draw("polygon", [1, 1], [9, 1], [9, 9]);
  viewer.session.setView({ index: { z: 0 } });
  tap([1, 1]);
  editor.finish();
  expect(listed(viewer)).toEqual([]);
});

test("shapes and vertices are moved, added and deleted, and each step is undone alone", async () => {
  const viewer = await openStack();
  const { editor, drag, draw, tap } = handsOn(viewer);
  const seen = [];
  const expectShape = (points) => {
    seen.push(flat(viewer));
    expect(flat(viewer)).toEqual([`polygon ${points}`]);
  };
  draw("polygon", [5, 5], [15, 5], [10, 15], [10, 15]);
  expectShape("5,5 15,5 10,15");
  drag([10, 8], [12, 0]);
  expectShape("7,0 17,0 12,10");
  drag([12, 10], [12, 20]);
  expectShape("7,0 17,0 12,20");
  tap([9.5, 10], true);
  expectShape("7,0 17,0 12,20 9.5,10");
  viewer.session.history.hold();
  editor.nudge([-1, 0]);
  expectShape("7,0 17,0 12,20 8.5,10");
  tap([17, 0]);
  editor.remove();
  expectShape("7,0 12,20 8.5,10");
  expect(drag([25, 20], [20, 20]), "a drag beside it pans").toBe(false);
  viewer.session.history.hold();
  editor.remove();
  expect(listed(viewer)).toEqual([]);
  for (const before of seen.toReversed()) {
    viewer.session.history.undo();
    expect(flat(viewer)).toEqual(before);
  }
});

test("a tap takes the smallest shape that it is in, and none in a hole", async () => {
  const square = (from, to) => [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  const items = {
    small: {
      kind: "ellipse",
      points: [
        [2, 2],
        [7, 7],
      ],
    },
    large: { kind: "polygon", points: square(1, 22), holes: [square(10, 20)] },
  };
  const { editor, tap } = handsOn(await openStack({}, { annotations: { items } }));
  const picks = [
    [4, 4],
    [8.5, 4],
    [15, 15],
    [10, 15],
  ].map((point) => tap(point) && editor.work.selected);
  expect(picks).toEqual(["small", "large", undefined, "large"]);
});

test("under a rotation, points are the image's pixels, and an arrow key moves the way it points", async () => {
  const viewer = await openStack(
    {},
    { layout: { matrix: [0, 1, -1, 0, 0, 0] }, camera: { center: [0, 0], size: [80, 60] } },
  );
  const { editor } = handsOn(viewer);
  editor.choose("point");
  // Pixel (x, y) lies at (-y, x) of the world, whose origin is in the middle, at ten screen pixels to one.
  editor.tap([400 - 70, 300 + 120], false, false);
  editor.nudge([1, 0]);
  expect(flat(viewer)).toEqual(["point 12,6"]);
});

test("an annotation shows only on the axes that it was drawn on, in whichever pane has them", async () => {
  const viewer = await openStack({}, { plane: ["x", "z"], index: { y: 7, z: 1 } });
  const { session } = viewer;
  const { draw } = handsOn(viewer);
  draw("line", [1, 1], [9, 4]);
  expect(listed(viewer)).toMatchObject([{ plane: ["x", "z"], index: { y: 7 } }]);
  session.setView({ plane: null, projection: { axis: "z", mode: "max" } });
  draw("point", [3, 3]);
  expect(listed(viewer)[1]).toEqual({ kind: "point", points: [[3, 3]] });
  expect(shownIds(viewer)).toEqual(["2"]);
  session.setView({ projection: null, mode: "orthogonal" });
  expect(shownAnnotations(session.state).map(({ items }) => items.map(([id]) => id))).toEqual([["2"], ["1"], []]);
  session.setView({ mode: null, index: { y: 0 } });
  await goToAnnotation(session, listed(viewer)[0]);
  expect(shownIds(viewer)).toEqual(["1"]);
});

test("on a plate an annotation belongs to its field, and the list leads there", async () => {
  const files = new Map();
  const fields = [{ value: 1 }, { value: 2 }];
  await writePlate(files, "p", { "A/1": fields, "B/2": fields }, { rows: 2, columns: 2 });
  const viewer = await openViewer(files, "p");
  const { session } = viewer;
  handsOn(viewer, "B/2/1").draw("line", [8, 8], [80, 40]);
  expect(listed(viewer)).toEqual([
    {
      kind: "line",
      points: [
        [8, 8],
        [64, 40],
      ],
      image: "B/2/1",
    },
  ]);
  session.setView({ layout: { field: 0 } });
  expect(shownIds(viewer)).toEqual([]);
  await goToAnnotation(session, listed(viewer)[0]);
  expect(shownIds(viewer)).toEqual(["1"]);
  expect(sheetsOf(session.state).map(({ entry }) => entry.key)).not.toContain("A/1/0");
});

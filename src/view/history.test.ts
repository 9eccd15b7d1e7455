import { afterEach, expect, test, vi } from "vitest";
import { writeFlat } from "../../test/plates.ts";
import { followLink } from "../../test/viewer.ts";
import { zoomBy } from "./navigation/navigation.ts";

afterEach(() => vi.useRealTimers());

async function open() {
  const files = new Map();
  for (const path of ["a", "b"]) await writeFlat(files, path, 1, { axes: "zyx", stack: [9] });
  const { session } = await followLink(files, '?source=a&viewState={"target":[30,30],"zoom":3}');
  vi.useFakeTimers();
  return { session, history: session.history, steps: () => session.history.store.getState().past.length };
}

test("changes are undone and redone in order, and a new one ends what could be redone", async () => {
  const { session, history } = await open();
  const first = session.state.view;
  session.setView({ index: { z: 1 } });
  session.setView({ channels: [{ gamma: 2 }] });
  history.undo();
  expect(session.state.view).toEqual({ ...first, index: { z: 1 } });
  history.undo();
  history.undo();
  expect(session.state.view, "what the link said is not a change").toEqual(first);
  history.redo();
  session.setView({ channels: [{ invert: true }] });
  history.redo();
  expect(session.state.view).toEqual({ ...first, index: { z: 1 }, channels: [{ invert: true }] });
});

test("a turn of the wheel is one step, and so is a drag however slow; each press is a step of its own", async () => {
  const { session, history, steps } = await open();
  for (const pause of [0, 100, 100, 2000]) {
    vi.advanceTimersByTime(pause);
    zoomBy(session, 1.1);
  }
  expect(steps()).toBe(2);
  for (const planes of [[1, 2, 3], [4]]) {
    history.hold();
    for (const z of planes) {
      session.setView({ index: { z } });
      if (planes.length > 1) vi.advanceTimersByTime(5000);
    }
    history.release();
  }
  expect(steps()).toBe(4);
});

test("folding the panel and resizing are no steps, and another source starts afresh", async () => {
  const { session, history, steps } = await open();
  session.setView({ index: { z: 1 } });
  session.setView({ panel: false });
  session.resize([500, 400], 1);
  expect(steps()).toBe(1);
  history.undo();
  expect(session.state.view).toMatchObject({ index: { z: 0 }, panel: false });
  history.redo();
  void session.open(["b"]);
  expect(steps()).toBe(0);
});

test("a change that has a source read anew is undone and redone, also where its name ends in .json", async () => {
  const files = new Map();
  await writeFlat(files, "a.json", 1);
  const { session, idle } = await followLink(files, "?source=a.json");
  const names = [];
  for (const step of [
    () => session.setView({ name: "New" }),
    () => session.history.undo(),
    () => session.history.redo(),
  ]) {
    step();
    await idle();
    names.push(session.state.scene.root.name);
  }
  expect(names.map((name) => name === "New")).toEqual([true, false, true]);
});

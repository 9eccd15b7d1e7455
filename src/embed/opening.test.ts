import { expect, test } from "vitest";
import { writeFlat } from "../../test/plates.ts";
import { drawnOn, followLink, ORIGIN, startViewer } from "../../test/viewer.ts";
import { createViewer } from "./viewer.ts";

async function start() {
  const files = new Map();
  await writeFlat(files, "a", ([z]) => z + 1, { axes: "zyx", stack: [9] });
  files.set(
    "saved.json",
    new TextEncoder().encode('{"coverslip": "view", "source": "a", "view": {"index": {"z": 7}}}'),
  );
  const viewer = startViewer(files, []);
  const api = createViewer(viewer.session, viewer.director, { settled: async () => {}, flushAddress() {} });
  return { files, viewer, api };
}

test("a change that is made while a saved view is being read comes after it", async () => {
  const { viewer, api } = await start();
  await Promise.all([api.open({ source: "saved.json" }), api.setView({ index: { z: 2 } })]);
  await api.idle();
  expect(drawnOn(viewer, "")).toBe(3);
});

test("a link that is asked for at once holds what the address said", async () => {
  const { files, viewer, api } = await start();
  void viewer.session.opener.follow(`${ORIGIN}?source=a&viewState={"target":[10,20],"zoom":3}`);
  const { session } = await followLink(files, await api.getLink());
  expect(session.state.view.camera?.center).toEqual([9.5, 19.5]);
});

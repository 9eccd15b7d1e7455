/** Links and files of version 1. They open whole in every later release, so none of them is ever edited or removed. */

import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { writeImage } from "../../../../scripts/zarr/write.ts";
import { writeCollection, writeFlat, writeLabels, writePlate } from "../../../../test/plates.ts";
import { drawnAt, drawnOn, followLink, placeOf } from "../../../../test/viewer.ts";
import { problemsOf } from "../../state.ts";

const read = (name) => readFileSync(new URL(name, import.meta.url));
const files = new Map();

beforeAll(async () => {
  const value = ([c, z]) => 100 * c + z + 1;
  await writeImage(files, "stack.zarr", { axes: "czyx", levels: [{ shape: [3, 5, 64, 64] }], value });
  await writeLabels(files, "stack.zarr", "cells", { value: () => 7 });
  const fields = (first) => [0, 1].map((acquisition) => ({ value: first + acquisition, acquisition }));
  await writePlate(
    files,
    "plate.zarr",
    { "A/1": fields(10), "A/2": fields(20) },
    { acquisitions: [{ id: 0 }, { id: 1 }] },
  );
  writeCollection(files, "gallery.zarr", { images: { one: {}, two: {} } });
  await writeFlat(files, "gallery.zarr/one", 1);
  await writeFlat(files, "gallery.zarr/two", 2);
  for (const name of ["stack", "plate"])
    files.set(`views/${name}.coverslip.json`, new Uint8Array(read(`${name}.coverslip.json`)));
});

const errorsOf = ({ session }) =>
  problemsOf(session.state).filter(({ code }) => !["nonconforming", "level-address"].includes(code));

test.each(JSON.parse(read("links.json")))("a link with $shows opens whole", async ({ link, view }) => {
  const viewer = await followLink(files, link);
  expect(viewer.session.state.view).toEqual({ version: 1, index: {}, ...view });
  expect(errorsOf(viewer)).toEqual([]);
  expect(viewer.frame.groups.flat()).not.toEqual([]);
});

test("the file of a stack shows its plane and channels, from a source beside it", async () => {
  const viewer = await followLink(files, "?source=views/stack.coverslip.json");
  expect(viewer.session.state.view).toEqual(JSON.parse(read("stack.coverslip.json")).view);
  expect(drawnAt(viewer, [20, 11]).slice(0, 2)).toEqual([104, 204]);
  expect(errorsOf(viewer)).toEqual([]);
});

test("the file of a plate shows the acquisition and the wells that pass its filter", async () => {
  const viewer = await followLink(files, "?source=views/plate.coverslip.json");
  expect(drawnOn(viewer, "A/2/1")).toBe(21);
  expect(placeOf(viewer, "A/1")).toBeUndefined();
  expect(errorsOf(viewer)).toEqual([]);
});

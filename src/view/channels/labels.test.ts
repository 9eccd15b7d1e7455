import { expect, test } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { WHITE, writeLabels } from "../../../test/plates.ts";
import { drawnAt, openViewer } from "../../../test/viewer.ts";

/** Label n is coloured (n, 0, 0), so what is drawn tells the id. */
const style = { colors: Array.from({ length: 255 }, (_, i) => ({ "label-value": i + 1, rgba: [i + 1, 0, 0, 255] })) };
const space = (names, unit) =>
  [...names].map((name) => ({ name, type: name === "c" ? "channel" : "space", ...(name !== "c" && { unit }) }));

async function labelled(image, labels, view) {
  const files = new Map();
  await writeImage(files, "a", { axes: space("yx", "micrometer"), omero: WHITE, value: () => 1, ...image });
  await writeLabels(files, "a", "cells", {
    axes: space("yx", "micrometer"),
    style,
    value: (index) => index.at(-1) + 1,
    ...labels,
  });
  const viewer = await openViewer(files, "a", view);
  return Object.assign((point) => drawnAt(viewer, point).find(Array.isArray)?.[0], { viewer });
}
const IMAGE = { levels: [{ shape: [10, 10], scale: [2, 2] }] };

test("a label image finer than its image shares its corner", async () => {
  const idAt = await labelled(IMAGE, { levels: [{ shape: [40, 40], scale: [0.5, 0.5] }] });
  expect([idAt([-0.9, 0]), idAt([18.9, 0])]).toEqual([1, 40]);
});

test("a label image with its own translation and unit lies where they say", async () => {
  const idAt = await labelled(IMAGE, {
    axes: space("yx", "nanometer"),
    levels: [{ shape: [4, 4], scale: [1000, 1000], translation: [6000, 10_000] }],
  });
  expect([idAt([10, 6]), idAt([13, 9]), idAt([9, 6]), idAt([10, 5])]).toEqual([1, 4, undefined, undefined]);
});

test("a label image with only a writer's default scale covers its image", async () => {
  const idAt = await labelled(IMAGE, { axes: "yx", levels: [{ shape: [10, 10] }] });
  expect(idAt([18, 18])).toBe(10);
});

test("a label image without the stage position of its image still lies on it", async () => {
  const idAt = await labelled({ levels: [{ shape: [10, 10], scale: [2, 2], translation: [5000, 5000] }] }, IMAGE);
  expect(idAt([5018, 5000])).toBe(10);
});

test("a label image with no channel axis and coarser z shows the slice at the same depth", async () => {
  const image = { axes: space("czyx", "micrometer"), levels: [{ shape: [1, 8, 4, 4] }] };
  const labels = {
    axes: space("zyx", "micrometer"),
    levels: [{ shape: [2, 4, 4], scale: [4, 1, 1] }],
    value: ([z]) => z + 1,
  };
  expect((await labelled(image, labels, { index: { z: 3 } }))([1, 1])).toBe(1);
  expect((await labelled(image, labels, { index: { z: 4 } }))([1, 1])).toBe(2);
});

test("a label image chooses among its own levels", async () => {
  const levels = [2000, 1000, 500].map((size) => ({ shape: [size, size] }));
  const idAt = await labelled({ levels: [levels[0]] }, { levels, value: (_, level) => level + 1 });
  expect(idAt([900, 900])).toBe(2);
});

test("a broken label image is named, and its image is still drawn", async () => {
  const { viewer } = await labelled(IMAGE, { ...IMAGE, attributes: { multiscales: [{ datasets: [] }] } });
  expect(viewer.session.state.scene.problems).toMatchObject([{ message: expect.stringContaining("labels/cells") }]);
  expect(drawnAt(viewer, [5, 5])).toEqual([1]);
});

test("a label image that spans some planes is drawn on those alone", async () => {
  const axes = space("zyx", "micrometer");
  const labels = { axes, levels: [{ shape: [3, 4, 4], translation: [5, 0, 0] }], value: ([z]) => z + 1 };
  const idsAt = (z) => labelled({ axes, levels: [{ shape: [20, 4, 4] }] }, labels, { index: { z } });
  expect((await Promise.all([4, 5, 7, 8].map(idsAt))).map((idAt) => idAt([1, 1]))).toEqual([
    undefined,
    1,
    3,
    undefined,
  ]);
});

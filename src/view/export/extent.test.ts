import { expect, test } from "vitest";
import { openStack, space } from "../../../test/annotations.ts";
import { writeLabels } from "../../../test/plates.ts";
import { openViewer } from "../../../test/viewer.ts";
import { centralImage } from "../navigation/navigation.ts";
import { carried, planeInView, rangesIn } from "./extent.ts";

test("the plane in view is the range of a projection, where there is one", async () => {
  const { session } = await openStack({}, { index: { z: 4 } });
  const depths = () => {
    const placed = centralImage(session.state);
    return rangesIn(placed.image, placed.image.levels[0], planeInView(session.state, placed)).z;
  };
  expect(depths()).toEqual([4, 5]);
  session.setView({ projection: { axis: "z", mode: "max", range: [1, 3] } });
  expect(depths()).toEqual([1, 3]);
});

test("a box of an image is the same place in labels that cover only a part of it", async () => {
  const { files } = await openStack();
  // They start at plane 2, row 8 and column 10 of the image.
  await writeLabels(files, "a", "cells", {
    axes: [space("z"), space("y"), space("x")],
    levels: [{ shape: [3, 10, 12], scale: [2, 0.25, 0.5], translation: [4, 2, 5] }],
    value: () => 1,
  });
  const { session } = await openViewer(files, "a");
  const [image, labels] = (await session.state.scene.readAll()).map((entry) => entry.image);
  const box = new Map(Object.entries({ z: [3 / 5, 4 / 5], y: [0, 12 / 23], x: [13 / 31, 20 / 31] }));
  const own = carried(box, image, labels, "labels");
  expect(rangesIn(labels, labels.levels[0], own)).toEqual({ z: [1, 2], y: [0, 4], x: [3, 10] });
  const back = carried(own, image, labels, "image");
  expect(rangesIn(image, image.levels[0], back)).toEqual({ c: [0, 2], z: [3, 4], y: [0, 12], x: [13, 20] });
});

import { expect, test } from "vitest";
import { mrcFile } from "../../../test/mrc-file.ts";
import { drawnAt, startViewer, storeOver } from "../../../test/viewer.ts";

test("a large plane without a pyramid is seen whole, averaged in the workers, with each strip read once", async () => {
  const stripes = mrcFile([4000, 2000], (x, y) => (y < 1000 ? 1000 : 3000) + (x % 2 ? 100 : -100));
  const files = new Map([["a.mrc", stripes]]);
  const viewer = startViewer(files, "a.mrc", {}, Object.assign(storeOver(files), { size: async () => stripes.length }));
  await viewer.idle();
  expect([drawnAt(viewer, [10, 10]), drawnAt(viewer, [3990, 1990])]).toEqual([[1000], [3000]]);
  const texels = viewer.frame.groups.flat().reduce((sum, { tiles: [{ raster }] }) => sum + raster.data.length, 0);
  expect(texels).toBeLessThanOrEqual((4000 * 2000) / 4);
  expect(viewer.store.reads.length).toBeLessThan(stripes.length / 500_000 + 2);
});

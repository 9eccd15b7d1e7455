import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { writeImage } from "../../scripts/zarr/write.ts";
import { drawnAt, openViewer } from "../../test/viewer.ts";

const omero = (count) => ({
  channels: Array.from({ length: count }, (_, i) => ({ active: i < 2, window: { start: 0, end: 255 } })),
});
const cameraAt = (center, zoom) => ({ center, size: [800 / zoom, 600 / zoom] });
const chunksRead = ({ store }) => store.reads.filter((path) => /\/\d+$/.test(path));

async function imageOf(options) {
  const files = new Map();
  await writeImage(files, "a", { axes: "yx", omero: omero(1), value: (_, level) => level + 1, ...options });
  return files;
}

test("the level drawn is the coarsest with a pixel for each on screen, whatever the factors", async () => {
  const sizes = [2400, 600, 200, 100];
  const viewer = await openViewer(await imageOf({ levels: sizes.map((size) => ({ shape: [size, size] })) }), "a");
  for (const [zoom, level] of [
    [3, 0],
    [0.3, 0],
    [1 / 4, 1],
    [1 / 11, 1],
    [1 / 12, 2],
    [1 / 24, 3],
    [1 / 100, 3],
  ]) {
    viewer.session.setView({ camera: cameraAt([1200, 1200], zoom) });
    await viewer.idle();
    expect([zoom, drawnAt(viewer, [1200, 1200])]).toEqual([zoom, [level + 1]]);
  }
});

test("a level that shrinks z shows the slice at the same depth", async () => {
  const levels = [{ shape: [9, 64, 64] }, { shape: [4, 32, 32], scale: [2, 2, 2] }];
  const viewer = await openViewer(await imageOf({ axes: "zyx", levels, value: ([z], level) => 100 * level + z }), "a");
  for (const [z, coarse] of [
    [0, 0],
    [1, 0],
    [5, 2],
    [8, 3],
  ]) {
    viewer.session.setView({ index: { z }, camera: cameraAt([32, 32], 0.5) });
    await viewer.idle();
    expect(drawnAt(viewer, [10, 10])).toEqual([100 + coarse]);
  }
});

test("while tiles load, every point of the image is drawn exactly once", async () => {
  const levels = [
    { shape: [1501, 1999], chunks: [200, 333] },
    { shape: [501, 667], chunks: [300, 100] },
    { shape: [126, 167], scale: [12, 12] },
  ];
  const viewer = await openViewer(await imageOf({ levels }), "a", { camera: cameraAt([700, 700], 1) });
  const release = viewer.store.hold(/^a\//);
  const share = fc.double({ min: 0.01, max: 0.99, noNaN: true });
  const probes = fc.array(fc.tuple(share, share), { minLength: 10 });
  await fc.assert(
    fc.asyncProperty(share, share, fc.double({ min: 0.1, max: 8, noNaN: true }), probes, async (x, y, zoom, points) => {
      const camera = cameraAt([1999 * x, 1501 * y], zoom);
      viewer.session.setView({ camera });
      await viewer.director.snapshot();
      for (const point of points) {
        const at = point.map((part, axis) => camera.center[axis] + (part - 0.5) * camera.size[axis]);
        const inside = at[0] >= -0.5 && at[1] >= -0.5 && at[0] < 1998.5 && at[1] < 1500.5;
        expect(drawnAt(viewer, at)).toHaveLength(inside ? 1 : 0);
      }
    }),
    { seed: 6, numRuns: 40 },
  );
  release();
});

test("the old plane stays until all of the new one is there", async () => {
  const levels = [{ shape: [2, 300, 600], chunks: [1, 300, 300] }];
  const viewer = await openViewer(await imageOf({ axes: "zyx", levels, value: ([z]) => z + 1 }), "a", {
    index: { z: 0 },
  });
  const release = viewer.store.hold(/^a\/0\/1\/0\/1$/);
  viewer.session.setView({ index: { z: 1 } });
  await viewer.director.snapshot();
  await vi.waitFor(() => expect(viewer.session.state.progress.share).toBeGreaterThan(0));
  const halves = () => [100, 500].flatMap((x) => drawnAt(viewer, [x, 100]));
  expect(halves()).toEqual([1, 1]);
  release();
  await viewer.idle();
  expect(halves()).toEqual([2, 2]);
});

test("only the channels shown are read, each chunk once, and new settings read nothing", async () => {
  const levels = [{ shape: [60, 4, 40, 40], chunks: [1, 4, 20, 20] }];
  const viewer = await openViewer(await imageOf({ axes: "czyx", levels, omero: omero(60) }), "a");
  viewer.session.setView({ index: { z: 0 }, channels: [{ window: [1, 9], color: "#123456" }] });
  await viewer.idle();
  const expected = ["0", "1"].flatMap((c) => ["0/0", "0/1", "1/0", "1/1"].map((cell) => `a/0/${c}/0/${cell}`));
  expect(chunksRead(viewer).sort()).toEqual(expected);
});

test("tiny chunks are merged into few draws, and few are in flight at once", async () => {
  const viewer = await openViewer(await imageOf({ levels: [{ shape: [512, 512], chunks: [8, 16] }] }), "a");
  expect(viewer.frame.groups.flat()).toHaveLength(4);
  expect(chunksRead(viewer)).toHaveLength(64 * 32);
  expect(viewer.store.peak).toBeLessThanOrEqual(16);
});

test("a step through a stack fetches the next plane ahead", async () => {
  const viewer = await openViewer(await imageOf({ axes: "zyx", levels: [{ shape: [9, 8, 8] }] }), "a", {
    index: { z: 5 },
  });
  viewer.session.setView({ index: { z: 4 } });
  await vi.waitFor(() => expect(chunksRead(viewer)).toEqual(["a/0/5/0/0", "a/0/4/0/0", "a/0/3/0/0"]));
});

test("a blank opening plane does not decide the contrast", async () => {
  const value = ([t, , x]) => (t === 0 ? 0 : 1000 + x);
  const viewer = await openViewer(
    await imageOf({ axes: "tyx", dtype: "uint16", omero: undefined, levels: [{ shape: [3, 8, 8] }], value }),
    "a",
  );
  expect(viewer.frame.groups[0][0].paint.shadings[0].window).toEqual([1000, 1007]);
});

test("a damaged chunk is marked where it lies, and is read again on request", async () => {
  const files = await imageOf({ levels: [{ shape: [20, 20], chunks: [10, 10] }] });
  const whole = files.get("a/0/1/0");
  files.set("a/0/1/0", whole.slice(0, 50));
  const viewer = await openViewer(files, "a");
  expect(viewer.session.state.progress.failed).toEqual([{ left: -0.5, top: 9.5, right: 9.5, bottom: 19.5 }]);
  expect([...drawnAt(viewer, [2, 2]), ...drawnAt(viewer, [2, 12])]).toEqual([1, Number.NaN]);
  files.set("a/0/1/0", whole);
  viewer.director.retry();
  await viewer.idle();
  expect([viewer.session.state.progress.problems, drawnAt(viewer, [2, 12])]).toEqual([[], [1]]);
});

test("an image with no chunks is reported as empty, not as failed", async () => {
  const files = await imageOf({ levels: [{ shape: [8, 8] }] });
  files.delete("a/0/0/0");
  expect((await openViewer(files, "a")).session.state.progress).toMatchObject({ empty: true, failed: [] });
});

test("contrast is measured on level 0 when the level meant for that is damaged", async () => {
  const levels = [1100, 550].map((size) => ({ shape: [size, size] }));
  const files = await imageOf({ levels, omero: undefined, value: ([, x]) => (x % 2 ? 40 : 90) });
  files.set("a/1/0/0", new Uint8Array(3));
  const viewer = await openViewer(files, "a", { camera: cameraAt([500, 500], 2) });
  expect(viewer.frame.groups[0][0].paint.shadings[0].window).toEqual([40, 90]);
});

import { expect, test, vi } from "vitest";
import { Tiles } from "./tiles.ts";

const tileOf = (value) => ({
  raster: { width: 1, height: 1, data: Uint8Array.of(value), base: 0, gain: 1 },
  share: 1,
  stored: true,
  failures: [],
});
const turn = () => new Promise((resolve) => setImmediate(resolve));

/** One wanted tile, whose worker and GPU answer only when told to. */
function order() {
  const [worker, uploads] = [{}, []];
  const job = {
    key: "tile",
    start(_loader, _priority, onProgress) {
      const result = new Promise((resolve) => Object.assign(worker, { report: onProgress, finish: resolve }));
      return { call: { result, prioritize() {}, cancel() {} }, owners: [] };
    },
  };
  const upload = (tile, demand) =>
    new Promise((resolve, reject) => {
      const destroy = vi.fn();
      const finish = () => resolve(Object.assign(tile, { texture: { destroy } }));
      uploads.push({ demand, finish, reject, destroy });
    });
  const tiles = new Tiles(undefined, () => {}, upload);
  const want = (priority = 2) => tiles.want([{ job, priority }], []);
  want();
  return { tiles, job, worker, uploads, want, shown: () => tiles.peek("tile")?.raster.data[0] };
}

test("a tile is at hand only once it is on the GPU, and waits for that at its present priority", async () => {
  const { tiles, job, worker, uploads, want, shown } = order();
  worker.finish(tileOf(7));
  await turn();
  want(5);
  expect([shown(), tiles.isSettled(job), uploads.map(({ demand }) => demand.priority())]).toEqual([
    undefined,
    false,
    [5],
  ]);
  uploads[0].finish();
  await turn();
  expect([shown(), tiles.isSettled(job)]).toEqual([7, true]);
});

test("pixels that are outdated or no longer wanted are not uploaded, and never shown", async () => {
  const { tiles, worker, uploads, shown } = order();
  worker.report(tileOf(1));
  worker.report(tileOf(2));
  expect(uploads.map(({ demand }) => demand.signal.aborted)).toEqual([true, false]);
  tiles.want([], []);
  expect(uploads[1].demand.signal.aborted).toBe(true);
  uploads[1].finish();
  await turn();
  expect(shown()).toBeUndefined();
  expect(uploads[1].destroy).toHaveBeenCalledOnce();
});

test("a tile that its successor replaces can still be drawn until the next plan", async () => {
  const { worker, uploads, want, shown } = order();
  worker.report(tileOf(1));
  uploads[0].finish();
  await turn();
  worker.finish(tileOf(2));
  await turn();
  uploads[1].finish();
  await turn();
  expect(shown()).toBe(2);
  expect(uploads[0].destroy).not.toHaveBeenCalled();
  want();
  expect(uploads.map(({ destroy }) => destroy.mock.calls.length)).toEqual([1, 0]);
});

test("a failed upload does not leave the view waiting", async () => {
  const { tiles, job, worker, uploads } = order();
  worker.finish(tileOf(7));
  await turn();
  uploads[0].reject(new Error("The context is lost."));
  await turn();
  expect(tiles.isSettled(job)).toBe(true);
});

/** Tiles whose workers answer when told to. Each mosaic has 100 images. */
function crowd() {
  const [started, finish, changes] = [[], {}, []];
  const wantOf = (key, priority) => ({
    priority,
    job: {
      key,
      isMosaic: key.startsWith("mosaic"),
      start() {
        started.push(key);
        const result = new Promise((resolve) => Object.assign(finish, { [key]: () => resolve(tileOf(1)) }));
        return { call: { result, prioritize() {}, cancel() {} }, owners: Array(100).fill({}) };
      },
    },
  });
  const tiles = new Tiles(undefined, (isLast) => changes.push(isLast));
  const want = (priorities) =>
    tiles.want(
      Object.entries(priorities).map((entry) => wantOf(...entry)),
      [],
    );
  return { started, finish, changes, want };
}

test("mosaics are ordered after the plan's task, a few at a time, and only while they are wanted", async () => {
  const nextTask = () => new Promise((resolve) => setTimeout(resolve, 0));
  const { started, want } = crowd();
  want({ mosaic4: 2.4, mosaic3: 2.3, mosaic2: 2.2, mosaic1: 2.1, image: 2.9 });
  expect(started).toEqual(["image"]);
  await nextTask();
  expect(started).toEqual(["image", "mosaic1", "mosaic2"]);
  want({ mosaic1: 2.1, mosaic4: 2.4 });
  await nextTask();
  expect(started).toEqual(["image", "mosaic1", "mosaic2", "mosaic4"]);
});

test("a picture's last tile is known as such, though others are still fetched ahead", async () => {
  const { finish, changes, want } = crowd();
  want({ centre: 2, corner: 2.9, ahead: 3 });
  for (const key of ["centre", "corner"]) {
    finish[key]();
    await turn();
  }
  expect(changes).toEqual([false, true]);
});

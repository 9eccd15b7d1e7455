import { expect, test } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { drawnAt, openViewer } from "../../../test/viewer.ts";
import { ViewerError } from "../../model/problem.ts";
import { Wire } from "./wire.ts";

const FILE = Uint8Array.from({ length: 200_000 }, (_, i) => i % 251);

function wireOver(file) {
  const requests = [];
  const wire = new Wire({
    async read(_, { range: { offset, length }, signal }) {
      requests.push([offset, length]);
      await new Promise((resolve) => setImmediate(resolve));
      signal.throwIfAborted();
      if (offset + length > file.length) throw new ViewerError("truncated", "Cut short.");
      return file.slice(offset, offset + length);
    },
  });
  const read = (offset, length, signal = new AbortController().signal) =>
    wire.read("file", { range: { offset, length } }, { signal, priority: () => 0 });
  return { requests, read };
}

test("neighbouring ranges are one request, and a distant one is another", async () => {
  const { requests, read } = wireOver(FILE);
  const spans = [
    [1000, 50],
    [150_000, 10],
    [0, 100],
    [100, 100],
  ];
  const parts = await Promise.all(spans.map((span) => read(...span)));
  expect(parts).toEqual(spans.map(([offset, length]) => FILE.slice(offset, offset + length)));
  expect(requests).toEqual([
    [0, 1050],
    [150_000, 10],
  ]);
});

test("a merged request goes on for those who still want it", async () => {
  const { read } = wireOver(FILE);
  const leaver = new AbortController();
  const [, kept] = [read(0, 10, leaver.signal), read(10, 10)];
  leaver.abort();
  expect(await kept).toEqual(FILE.slice(10, 20));
});

test("a range past the end of a file fails alone", async () => {
  const { read } = wireOver(FILE.slice(0, 15));
  const [first, second] = await Promise.allSettled([read(0, 10), read(10, 10)]);
  expect([first.value, second.reason.code]).toEqual([FILE.slice(0, 10), "truncated"]);
});

test.each([
  ["a large shard takes its index and one range", "uint32", 2],
  ["a small shard takes one request", "uint8", 1],
])("a view of the whole of %s", async (_, dtype, requests) => {
  const files = new Map();
  const levels = [{ shape: [512, 512], chunks: [64, 64], shards: [512, 512] }];
  await writeImage(files, "a", {
    version: "0.5",
    axes: "yx",
    dtype,
    levels,
    value: ([y, x]) => (y >> 6) * 8 + (x >> 6),
  });
  const viewer = await openViewer(files, "a");
  expect(viewer.store.reads.filter((path) => path === "a/0/c/0/0")).toHaveLength(requests);
  expect(drawnAt(viewer, [500, 70])).toEqual([15]);
});

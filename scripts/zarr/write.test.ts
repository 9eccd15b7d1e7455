import { expect, test } from "vitest";
import { crc32c } from "./crc32c.ts";
import { writeArray, writeImage } from "./write.ts";

const json = (files, key) => JSON.parse(new TextDecoder().decode(files.get(key)));
const small = { shape: [2, 3], chunks: [2, 2], dtype: "uint8", value: ([y, x]) => 10 * y + x + 1 } as const;

test("crc32c gives the standard check value", () => {
  expect(crc32c(new TextEncoder().encode("123456789"))).toBe(0xe3069283);
});

test("an edge chunk is padded with the fill value", async () => {
  const files = new Map();
  await writeArray(files, "", { ...small, format: 2, fill: 99 });
  expect([...files.get("0.0")]).toEqual([1, 2, 11, 12]);
  expect([...files.get("0.1")]).toEqual([3, 99, 13, 99]);
});

test("order F stores columns, and bigEndian the high byte first", async () => {
  const files = new Map();
  await writeArray(files, "a", { ...small, format: 2, dtype: "uint16", order: "F", bigEndian: true });
  expect([...files.get("a/0.0")]).toEqual([0, 1, 0, 11, 0, 2, 0, 12]);
  expect(json(files, "a/.zarray").dtype).toBe(">u2");
});

test("a shard's index locates its chunks and marks those outside the array", async () => {
  const files = new Map();
  await writeArray(files, "", { ...small, format: 3, shards: [2, 6], indexLocation: "start" });
  const shard = files.get("c/0/0");
  const absent = 2n ** 64n - 1n;
  expect([...new BigUint64Array(shard.buffer, 0, 6)]).toEqual([52n, 4n, 56n, 4n, absent, absent]);
  expect([...shard.subarray(52)]).toEqual([1, 2, 11, 12, 3, 0, 13, 0]);
});

test("shards that do not hold whole chunks are refused", async () => {
  await expect(writeArray(new Map(), "", { ...small, format: 3, shards: [2, 3] })).rejects.toThrow("not a multiple");
});

test("an image's levels default to whole planes, scaled by the ratio of their sizes", async () => {
  const files = new Map();
  const levels = [{ shape: [2, 10, 10] }, { shape: [2, 3, 5] }];
  await writeImage(files, "", { version: "0.5", axes: "cyx", levels, value: (_, level) => level });
  const { ome } = json(files, "zarr.json").attributes;
  expect(ome.version).toBe("0.5");
  expect(ome.multiscales[0].datasets[1].coordinateTransformations).toEqual([{ type: "scale", scale: [1, 3, 2] }]);
  expect([...files.get("1/c/1/0/0")]).toEqual(Array(15).fill(1));
});

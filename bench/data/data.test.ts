import Blosc from "numcodecs/blosc";
import { expect, test } from "vitest";
import { DEEP, LARGE_SLIDE, PLATE_1536, SHARDED, SLIDE } from "./datasets.ts";
import { ENCODINGS } from "./encodings.ts";
import { placeOf } from "./keys.ts";
import { encodeFile } from "./pool.ts";

// The headers are those that Python's numcodecs 0.16 writes for uint16 at level 5.
test.for([
  ["blosc-lz4", 2 ** 14, { flags: 33, blockSize: 32768 }],
  ["blosc-lz4", 2 ** 18, { flags: 33, blockSize: 262144 }],
  ["blosc-zstd", 2 ** 19, { flags: 148, blockSize: 262144 }],
])("%s of %i values has Python's header, and c-blosc decodes it", async ([encoding, length, { flags, blockSize }]) => {
  const plain = Buffer.from(Uint16Array.from({ length }, (_, i) => (i >> 5) + (Math.imul(i, i * 40503) >>> 24)).buffer);
  const frame = Buffer.from(await ENCODINGS[encoding].encode(plain));
  expect([...frame.subarray(0, 4), frame.readUInt32LE(8)]).toEqual([2, 1, flags, 2, blockSize]);
  expect(plain.equals(await new Blosc().decode(frame))).toBe(true);
});

test.for([
  [SLIDE, 0, 2 * 512 ** 2],
  [SHARDED, 5, 2 * 512 ** 2],
  [{ ...DEEP, chunkPlanes: 1 }, 0, 2 * 1024 ** 2],
])("data compresses about 2:1 (%#)", async ([dataset, level, plainBytes]) => {
  const file = await encodeFile(dataset, { level, channel: 0, number: 0 });
  expect(plainBytes / file.length).toBeGreaterThan(1.7);
  expect(plainBytes / file.length).toBeLessThan(2.3);
});

test("a key names its well, level, channel and position", () => {
  const origin = { well: 0, level: 0, channel: 0, slab: 0, row: 0, column: 0 };
  expect(placeOf(PLATE_1536, "AF/48/0/1/2/0/1")).toEqual({ ...origin, well: 1535, level: 1, channel: 2, column: 1 });
  expect(placeOf(SHARDED, "0/c/1/7/3")).toEqual({ ...origin, channel: 1, row: 7, column: 3 });
  expect(placeOf(DEEP, "0/1/2/1/0")).toEqual({ ...origin, channel: 1, slab: 2, row: 1 });
  expect(placeOf(LARGE_SLIDE, "9/0/0/0")).toEqual({ ...origin, level: 9 });
});

test.for([
  [SLIDE, "0/0/128/0"],
  [SLIDE, "0/4/0/0"],
  [SLIDE, "8/0/0/0"],
  [SLIDE, "0/c/0/0/0"],
  [SLIDE, "labels/.zattrs"],
  [PLATE_1536, "A/49/0/0/0/0/0"],
  [PLATE_1536, "A/1/1/0/0/0/0"],
])("a key outside the dataset names nothing (%#)", ([dataset, key]) => {
  expect(placeOf(dataset, key)).toBeUndefined();
});

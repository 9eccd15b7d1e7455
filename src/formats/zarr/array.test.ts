import { beforeEach, describe, expect, test } from "vitest";
import { COMPRESSORS } from "../../../scripts/zarr/compressors.ts";
import { crc32c } from "../../../scripts/zarr/crc32c.ts";
import { writeArray } from "../../../scripts/zarr/write.ts";
import { TestSite } from "../test-site.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const SHAPE = [3, 5, 7];
const INDICES = Array.from({ length: 105 }, (_, i) => [Math.floor(i / 35), Math.floor(i / 7) % 5, i % 7]);
const ramp = ([z, y, x]) => 1000 * z + 100 * y + x;

async function open(options, changes = {}) {
  const array = { format: 3, shape: SHAPE, chunks: [2, 3, 4], dtype: "uint16", value: ramp, ...options };
  await writeArray(site.files, "a", array);
  site.amend(array.format === 3 ? "a/zarr.json" : "a/.zarray", changes);
  return site.image("a");
}

async function expectRamp(image) {
  expect(await Promise.all(INDICES.map((index) => site.pixel(image, index)))).toEqual(INDICES.map(ramp));
}

describe.each([2, 3])("Zarr v%i", (format) => {
  const firstChunk = format === 3 ? "a/c/0/0/0" : "a/0.0.0";

  test.each(Object.keys(COMPRESSORS))("decodes %s", async (codec) => expectRamp(await open({ format, codec })));

  test.each([
    { order: "F" },
    { bigEndian: true },
    { order: "F", bigEndian: true, codec: "blosc" },
    { separator: "." },
    { separator: "/" },
  ])("honours %j", async (options) => expectRamp(await open({ format, ...options })));

  describe.each([false, true])("with big-endian %s", (bigEndian) => {
    test.each([
      ["bool", 1],
      ["int8", -128],
      ["uint8", 255],
      ["int16", -32767],
      ["uint16", 65534],
      ["int32", -(2 ** 31) + 1],
      ["uint32", 2 ** 32 - 2],
      ["int64", -(2n ** 63n) + 1n],
      ["uint64", 2n ** 64n - 2n],
      ["float16", -1.5],
      ["float32", 2 ** -100],
      ["float64", Math.PI],
    ])("reads %s exactly", async (dtype, value) => {
      const image = await open({ format, dtype, bigEndian, value: () => value });
      expect([image.levels[0].dtype, await site.pixel(image, [2, 4, 6])]).toEqual([dtype, value]);
    });
  });

  test.each([
    ["uint8", null, 0],
    ["bool", true, 1],
    ["int16", -5, -5],
    ["uint64", "18446744073709551615", 2n ** 64n - 1n],
    ["float32", "NaN", Number.NaN],
    ["float32", "-Infinity", -Infinity],
    ["float32", 0.1, Math.fround(0.1)],
    ["float16", "0xc100", -2.5],
    ["float32", "0x3fc00000", 1.5],
    ["float64", "0x7ff8000000000000", Number.NaN],
  ])("fills an absent chunk of %s declared as %j", async (dtype, fill_value, expected) => {
    const image = await open({ format, dtype, value: () => 1 }, { fill_value });
    site.files.delete(firstChunk);
    expect(await site.pixel(image, [0, 0, 0])).toBe(expected);
  });

  test("takes a refused chunk for an absent one, but not a server fault", async () => {
    const image = await open({ format, fill: 7 });
    site.statuses.set(firstChunk, 403);
    expect(await site.pixel(image, [0, 0, 0])).toBe(7);
    site.statuses.set(firstChunk, 500);
    await expect(site.pixel(image, [0, 0, 0])).rejects.toMatchObject({ code: "http-status" });
  });

  test.each(Object.keys(COMPRESSORS))("refuses a chunk of %s that is cut short", async (codec) => {
    const image = await open({ format, codec });
    site.files.set(firstChunk, site.files.get(firstChunk).slice(0, -6));
    await expect(site.pixel(image, [0, 0, 0])).rejects.toThrow();
  });
});

test("a one-byte type may have any byte-order mark", async () => {
  expect(await site.pixel(await open({ format: 2, dtype: "uint8" }, { dtype: ">u1" }), [0, 1, 2])).toBe(102);
});

test("a v3 array may keep the keys of v2", async () => {
  await writeArray(site.files, "a", { format: 2, shape: SHAPE, chunks: [2, 3, 4], dtype: "uint16", value: ramp });
  const image = await open({ value: () => 0 }, { chunk_key_encoding: { name: "v2" } });
  await expectRamp(image);
});

test("a transposition that is not its own inverse is undone", async () => {
  const codecs = [
    { name: "transpose", configuration: { order: [1, 2, 0] } },
    { name: "bytes", configuration: { endian: "little" } },
  ];
  const image = await open({ chunks: SHAPE }, { codecs });
  const stored = INDICES.toSorted((a, b) => a[1] - b[1] || a[2] - b[2] || a[0] - b[0]).map(ramp);
  site.files.set("a/c/0/0/0", new Uint8Array(Uint16Array.from(stored).buffer));
  await expectRamp(image);
});

test("a chunk's checksum is verified", async () => {
  const image = await open(
    { chunks: SHAPE },
    { codecs: [{ name: "bytes", configuration: { endian: "little" } }, "crc32c"] },
  );
  const data = site.files.get("a/c/0/0/0");
  const chunk = new Uint8Array([...data, ...new Uint8Array(Uint32Array.of(crc32c(data)).buffer)]);
  site.files.set("a/c/0/0/0", chunk);
  await expectRamp(image);
  chunk[5]++;
  await expect(site.pixel(image, [0, 0, 0])).rejects.toThrow("checksum");
});

test("a chunk may inflate to what its codecs need, and no further", async () => {
  const image = await open({ format: 2, codec: "zlib" }, { filters: [{ id: "gzip" }] });
  const store = (bytes) => site.files.set("a/0.0.0", COMPRESSORS.zlib.encode(COMPRESSORS.gzip.encode(bytes)));
  const noise = Uint8Array.from({ length: 48 }, (_, i) => (i * 89 + 7) % 256);
  store(noise);
  expect(await site.pixel(image, [0, 0, 0])).toBe(7 + 256 * 96);
  store(new Uint8Array(49));
  await expect(site.pixel(image, [0, 0, 0])).rejects.toThrow("gzip: it inflates past the 48 bytes");
});

test("values may be stored in a wider type than their own", async () => {
  const filters = [{ id: "fixedscaleoffset", offset: 0, scale: 1, dtype: "<f4", astype: "<f8" }];
  await expectRamp(await open({ format: 2, dtype: "float64", codec: "zstd" }, { dtype: "<f4", filters }));
});

test.each([{}, { chunks: [1, 2, 2], shards: [2, 4, 6] }])(
  "the extensions that scale and cast read %j",
  async (grid) => {
    await open({ ...grid, codec: "zstd" });
    const codecs = [
      { name: "scale_offset", configuration: { scale: 4, offset: -1 } },
      { name: "cast_value", configuration: { data_type: "uint16", scalar_map: { decode: [[0, "NaN"]] } } },
      ...site.json("a/zarr.json").codecs,
    ];
    site.amend("a/zarr.json", { data_type: "float32", codecs });
    const image = await site.image("a");
    expect(image.levels[0].shards).toEqual(grid.shards);
    expect([await site.pixel(image, [0, 0, 0]), await site.pixel(image, [2, 4, 6])]).toEqual([
      Number.NaN,
      2406 / 4 - 1,
    ]);
  },
);

// A small shard is read whole. An index of 34,000 entries makes one large.
describe.each([
  ["small", "start", [2, 4, 6]],
  ["small", "end", [2, 4, 6]],
  ["large", "start", [2, 4, 17_000]],
  ["large", "end", [2, 4, 17_000]],
])("%s shards with their index at the %s", (size, indexLocation, shards) => {
  const sharded = { chunks: [1, 2, 2], shards, indexLocation };

  test("take one request for a chunk if small, and two if large", async () => {
    const image = await open(sharded);
    site.takeRequests();
    expect(await site.pixel(image, [1, 2, 3])).toBe(1203);
    expect(site.takeRequests()).toHaveLength(size === "small" ? 1 : 2);
  });

  test("may hold megabytes that no chunk uses", async () => {
    const image = await open(sharded);
    const shard = site.files.get("a/c/0/0/0");
    const cut = indexLocation === "start" ? shard.length : shard.length - (16 * 2 * shards[2] + 4);
    site.files.set(
      "a/c/0/0/0",
      new Uint8Array(Buffer.concat([shard.subarray(0, cut), Buffer.alloc(2 ** 21), shard.subarray(cut)])),
    );
    expect(await site.pixel(image, [1, 2, 3])).toBe(1203);
  });

  test.each(["none", "zstd"])("give chunks of %s", async (codec) => expectRamp(await open({ ...sharded, codec })));

  test("are told apart from their chunks", async () => {
    const [level] = (await open({ ...sharded, codec: "zstd" })).levels;
    expect(level).toMatchObject({ chunks: [1, 2, 2], shards, encoding: "zstd" });
  });

  test("give the fill value for an absent shard, and for an absent chunk in one", async () => {
    const image = await open({ ...sharded, shape: [1, 2, 2], fill: 7 }, { shape: SHAPE });
    expect([
      await site.pixel(image, [0, 1, 1]),
      await site.pixel(image, [1, 3, 3]),
      await site.pixel(image, [2, 4, 6]),
    ]).toEqual([101, 7, 7]);
  });

  test("may be compressed as a whole, and still lack chunks", async () => {
    await open({ ...sharded, shape: [1, 2, 2], fill: 7 }, { shape: SHAPE });
    site.amend("a/zarr.json", { codecs: [...site.json("a/zarr.json").codecs, "gzip"] });
    site.files.set("a/c/0/0/0", COMPRESSORS.gzip.encode(site.files.get("a/c/0/0/0")));
    const image = await site.image("a");
    expect([await site.pixel(image, [0, 1, 1]), await site.pixel(image, [1, 3, 3])]).toEqual([101, 7]);
  });

  test("are refused when the index is damaged", async () => {
    const image = await open(sharded);
    const shard = site.files.get("a/c/0/0/0");
    shard[indexLocation === "start" ? 0 : shard.length - 10] ^= 1;
    await expect(site.pixel(image, [0, 0, 0])).rejects.toMatchObject({ code: "corrupt-chunk" });
  });
});

describe("metadata that cannot be used", () => {
  const sharding = (configuration) => ({ codecs: [{ name: "sharding_indexed", configuration }] });

  test.each([
    [2, { shape: undefined }, "shape is missing"],
    [2, { shape: [3, -5, 7] }, "shape[1] should be at least 1, but is -5"],
    [2, { chunks: [2, 3] }, "its shape has 3 dimensions, but its chunks have 2"],
    [2, { dtype: "<c8" }, 'holds values of type "<c8"'],
    [2, { fill_value: "many" }, "fill_value should be a value of type uint16"],
    [2, { chunks: [1, 40000, 40000] }, "the limit is 1 GiB"],
    [2, { shape: Array(33).fill(1), chunks: Array(33).fill(1) }, "33 axes; the limit is 32"],
    [3, { data_type: "string" }, 'holds values of type "string"'],
    [3, { chunk_grid: { name: "rectilinear" } }, 'chunk_grid.name should be "regular"'],
    [3, { attributes: [] }, "attributes should be an object"],
    [3, sharding({ chunk_shape: [2, 2, 2], codecs: [] }), "chunk_shape does not divide the shard shape"],
    [3, sharding({ chunk_shape: [2, 3, 4], codecs: ["sharding_indexed"] }), "codecs[0].configuration.codecs[0]"],
    [3, sharding({ chunk_shape: [2, 3, 4], codecs: [], index_codecs: ["gzip"] }), 'each shard with "gzip"'],
    [3, { codecs: [{ name: "transpose", configuration: { order: [0, 0, 1] } }, "bytes"] }, "cannot be [0,0,1]"],
    [3, sharding({ codecs: [] }), "codecs[0].configuration.chunk_shape is missing"],
  ])("in v%i, %j, is named", async (format, changes, message) => {
    await expect(open({ format }, changes)).rejects.toThrow(message);
  });

  test.each([
    [2, "pcodec", "pcodec"],
    [3, "numcodecs.pcodec", "pcodec"],
    [2, "imagecodecs_pcodec", "pcodec"],
    [3, "imagecodecs_sz3", "SZ3"],
    [2, "imagecodecs_sperr", "SPERR"],
    [2, "imagecodecs_jetraw", "JETRAW"],
    [2, "squeeze", 'the codec "squeeze"'],
    [2, "constructor", 'the codec "constructor"'],
    [3, "imagecodecs_avif", 'the codec "imagecodecs_avif"'],
    [3, "packbits", 'the codec "packbits"'],
  ])("in v%i, %s is refused by name, with the way out", async (format, id, name) => {
    const image = await open({ format }, format === 2 ? { compressor: { id } } : { codecs: [id] });
    const refusal = await site.pixel(image, [0, 0, 0]).catch((error) => error);
    expect(refusal.code).toBe("unsupported-codec");
    expect(refusal.message).toMatch(new RegExp(`stored with ${name}.*Re-encode it with zstd`));
  });

  test.each([
    [{ id: "delta", dtype: "<c8" }, 'delta: its setting "dtype" cannot be "<c8"'],
    [{ id: "fixedscaleoffset", offset: 0, dtype: "<u2" }, 'fixedscaleoffset: its setting "scale" is missing'],
    [{ id: "imagecodecs_xor", axis: 3 }, 'xor: its setting "axis" cannot be 3'],
    [{ id: "imagecodecs_checksum", kind: "lookup3" }, 'checksum: its setting "kind" cannot be "lookup3"'],
  ])("the fault in the filter %j is named", async (filter, message) => {
    const image = await open({ format: 2 }, { filters: [filter] });
    const refusal = { code: "unsupported-codec", message: expect.stringContaining(message) };
    await expect(site.pixel(image, [0, 0, 0])).rejects.toMatchObject(refusal);
  });
});

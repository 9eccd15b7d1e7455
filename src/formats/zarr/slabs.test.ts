import { zipSync } from "fflate";
import Blosc from "numcodecs/blosc";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { type DataServer, startDataServer } from "../../../e2e/support/data-server.ts";
import { writeArrayMetadata } from "../../../scripts/zarr/array-metadata.ts";
import { decoding } from "../../../test/viewer.ts";
import { planeOf } from "../../model/raster.ts";
import { createStore } from "../../stores/router.ts";
import { Library } from "../../workers/library.ts";
import { parseV2Array, parseV3Array } from "./array.ts";

function metadata(options, files = new Map()) {
  const plain = { format: 2, dtype: "uint16", codec: "blosc", separator: ".", fill: 0, order: "C" };
  writeArrayMetadata(files, "a", { ...plain, shape: options.chunks, indexLocation: "end", ...options });
  return JSON.parse(new TextDecoder().decode(files.get("a/.zarray") ?? files.get("a/zarr.json")));
}

describe.each([2, 3])("in Zarr v%i", (format) => {
  const parse = (options) => (format === 2 ? parseV2Array : parseV3Array)(metadata({ format, ...options }), "a");
  const shapeOf = (text) => text.split("x").map(Number);

  test.each([
    ["1x1x8x1024x1024", "1x1x1x1024x1024"],
    ["2x3x1x1024x1024", "1x1x1x1024x1024"],
    ["64x256x256", "8x256x256"],
    ["42x256x256", "7x256x256"],
    ["16x4x256x256", "2x4x256x256"],
    ["8x512x512x3", "1x512x512x3"],
  ])("chunks of %s are read as %s", (stored, read) => {
    expect(parse({ chunks: shapeOf(stored) })).toMatchObject({ chunks: shapeOf(read), storedChunks: shapeOf(stored) });
  });

  test.each([
    ["small", { chunks: [16, 256, 256] }],
    ["flat", { chunks: [1, 4096, 4096] }],
    ["interleaved", { chunks: [2048, 2048, 3] }],
    ["divisible only into slivers", { chunks: [2053, 32, 32] }],
    ["of another codec", { chunks: [8, 1024, 1024], codec: "zstd" }],
    ["in Fortran order", { chunks: [8, 1024, 1024], order: "F" }],
    ...(format === 3 ? [["sharded", { chunks: [8, 1024, 1024], shards: [8, 2048, 2048] }]] : []),
  ])("chunks that are %s are read whole", (_, options) => {
    expect(parse(options)).toMatchObject({ chunks: options.chunks, storedChunks: undefined });
  });
});

/** Four planes of 1,152,000 bytes, so that no block ends where a plane does, and the last block is short. */
const CHUNKS = [4, 720, 800];
const PLANE = 720 * 800;
const NOISE = Uint16Array.from({ length: 4 * PLANE }, (_, i) => (Math.imul(i, i ^ 0x9e3779b1) >>> 24) + (i >> 12));

const bytesOf = (values) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
const encode = async (values, settings = {}) =>
  (
    await Blosc.fromConfig({ cname: "lz4", clevel: 5, shuffle: 1, blocksize: 16_384, ...settings }).encode(
      bytesOf(values),
    )
  ).slice();
const FRAME = await encode(NOISE);

/** The same frame with its blocks written in reverse. */
function reversed(frame) {
  const [size, blockSize] = new Uint32Array(frame.buffer, 4, 2);
  const starts = new Uint32Array(frame.buffer, 16, Math.ceil(size / blockSize));
  const other = frame.slice();
  let at = frame.length;
  for (const [block, start] of starts.entries()) {
    const bytes = frame.subarray(start, starts[block + 1]);
    at -= bytes.length;
    other.set(bytes, at);
    new DataView(other.buffer).setUint32(16 + 4 * block, at, true);
  }
  return other;
}

let server: DataServer;
beforeEach(async () => {
  server = await startDataServer();
});
afterEach(() => server.close());

const demand = { signal: new AbortController().signal, priority: () => 0 };

/** Two chunks deep. The second is `frame`, and the first is absent. */
function publish(frame, options = {}, key = "a/1.0.0") {
  const document = metadata({ shape: [8, 720, 800], chunks: CHUNKS, ...options }, server.files);
  server.files.set(key, frame);
  return document;
}

/** Gives a function that reads one plane. */
async function open(url = server.url("a"), settings = {}) {
  const library = new Library(createStore(settings), {
    ...decoding,
    // Bytes are handed over to a decoder, which would empty any cache that held the same ones.
    decode: (format, level, bytes) =>
      decoding.decode(format, level, structuredClone(bytes, { transfer: [bytes.buffer] })),
  });
  const { image } = (await library.open({ url }, demand)).node;
  server.requests.length = 0;
  return async (z) => (await library.chunk(planeOf(image, image.levels[0], [z, 0, 0]), [z, 0, 0], demand))?.data;
}

async function expectPlanes(read, planes = [0, 1, 2, 3], values = NOISE) {
  for (const z of planes) {
    const expected = values.subarray(z * PLANE, (z + 1) * PLANE);
    expect(Buffer.compare(new Uint8Array((await read(4 + z)).buffer), bytesOf(expected)), `plane ${z}`).toBe(0);
  }
}

/** The lengths of the ranges asked for since the last call. Any other kind of request gives NaN. */
function takeLengths() {
  return server.requests.splice(0).map(({ range }) => {
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(range) ?? [];
    return last - first + 1;
  });
}

test.each([
  ["lz4", () => FRAME],
  ["zstd and bit shuffling", () => encode(NOISE, { cname: "zstd", clevel: 1, shuffle: 2 })],
  ["blosclz", () => encode(NOISE, { cname: "blosclz" })],
  ["blocks in reverse", () => reversed(FRAME)],
  ["no compression", () => encode(NOISE, { clevel: 0 })],
])("with %s, a plane costs one range of about its share, and the offsets are read once", async (_, make) => {
  const frame = await make();
  publish(frame);
  const read = await open();
  await expectPlanes(read);
  const [opening, ...planes] = takeLengths();
  expect([opening, planes.length]).toEqual([16_384, 4]);
  for (const length of planes) expect(length).toBeLessThan(0.3 * frame.length);
});

test("blocks larger than a plane are fetched once for all planes", async () => {
  const frame = await encode(NOISE, { cname: "zstd", clevel: 1, blocksize: 2 ** 21 });
  publish(frame);
  await expectPlanes(await open());
  const [, ...blocks] = takeLengths();
  expect([blocks.length, blocks.reduce((a, b) => a + b)]).toEqual([3, frame.length - 16 - 3 * 4]);
});

test("offsets that the first read does not hold take one more", async () => {
  publish(await encode(NOISE, { cname: "zstd", clevel: 1, blocksize: 1024 }));
  await expectPlanes(await open(), [3, 0]);
  expect(takeLengths()).toEqual([16_384, 16 + 4 * 4500, expect.any(Number), expect.any(Number)]);
});

test.each(["shown", "hidden"])("a chunk smaller than the first read takes no other, with its size %s", async (size) => {
  const values = NOISE.map((_, i) => Math.floor(i / PLANE));
  const frame = await encode(values, { cname: "zstd", blocksize: 2 ** 18 });
  publish(frame);
  const read = await open();
  if (size === "hidden") server.intercept((_, __, response) => Boolean(response.writeHead(206).end(frame)));
  await expectPlanes(read, undefined, values);
  expect(takeLengths()).toEqual([16_384]);
});

test("slabs of several planes are found among several channels", async () => {
  publish(FRAME, { shape: [2, 18, 200, 320], chunks: [2, 18, 200, 320] }, "a/0.0.0.0");
  const library = new Library(createStore({}), decoding);
  const { image } = (await library.open({ url: server.url("a") }, demand)).node;
  const { data } = await library.chunk(planeOf(image, image.levels[0], [0, 0, 0, 0]), [1, 1, 0, 0], demand);
  expect(Buffer.compare(bytesOf(data), bytesOf(NOISE.subarray(24 * 64_000, 30 * 64_000)))).toBe(0);
});

test.each([2, 3])("big-endian values of Zarr v%i are swapped", async (format) => {
  const swapped = NOISE.map((value) => (value << 8) | (value >> 8));
  publish(await encode(swapped), { format, bigEndian: true }, format === 3 ? "a/c.1.0.0" : undefined);
  await expectPlanes(await open(), [1]);
});

test.each([".", "/"])("the undeclared separator %s is found", async (separator) => {
  const document = publish(FRAME, {}, `a/${[1, 0, 0].join(separator)}`);
  server.files.set("a/.zarray", Buffer.from(JSON.stringify({ ...document, dimension_separator: undefined })));
  await expectPlanes(await open(), [2]);
});

test("an absent chunk is asked for once", async () => {
  publish(FRAME);
  const read = await open();
  expect([await read(0), await read(1), takeLengths()]).toEqual([undefined, undefined, [16_384]]);
});

test.each([
  [403, ""],
  [206, "<!doctype html><title>Welcome</title>"],
])("a chunk for which the server answers %i %s is absent", async (status, body) => {
  publish(FRAME);
  const read = await open();
  server.intercept((path, _, response) => path === "a/0.0.0" && Boolean(response.writeHead(status).end(body)));
  expect(await read(0)).toBeUndefined();
  await expectPlanes(read, [0]);
  expect(takeLengths().at(-1)).toBeLessThan(0.3 * FRAME.length);
});

test("a server that ignores Range sends the chunk once", async () => {
  publish(FRAME);
  server.intercept((_, request) => void delete request.headers.range);
  await expectPlanes(await open());
  expect(server.requests).toHaveLength(1);
});

test.each([400, 403, 416, 501])("a server that refuses Range with %i sends the chunk once", async (status) => {
  publish(FRAME);
  server.intercept((_, { headers }, response) => Boolean(headers.range && response.writeHead(status).end()));
  await expectPlanes(await open());
  expect(server.requests.filter(({ path }) => path === "a/1.0.0").map(({ range }) => range)).toEqual([
    "bytes=0-16383",
    undefined,
  ]);
});

describe.each([
  ["large", NOISE],
  ["tiny", NOISE.map(() => 3)],
])("a %s chunk", (_, values) => {
  beforeEach(async () => void publish(await encode(values, { cname: "zstd", clevel: 1 })));

  test.each([0, 1])("is read from a zip archive of level %i", async (level) => {
    server.files.set("b.zip", zipSync(Object.fromEntries(server.files), { level }));
    await expectPlanes(await open(server.url("b.zip/a")), [3, 0], values);
  });

  test("is read from a local file", async () => {
    const localFile = async (url) => {
      const bytes = server.files.get(url.replace("local://1/", ""));
      return bytes && new Blob([bytes]);
    };
    await expectPlanes(await open("local://1/a", { localFile }), [3, 0], values);
  });
});

const withWord = (at, value) => {
  const frame = FRAME.slice();
  new DataView(frame.buffer).setUint32(at, value, true);
  return frame;
};

test.each([
  ["is empty", new Uint8Array(), "corrupt-chunk"],
  ["is not Blosc", bytesOf(NOISE), "corrupt-chunk"],
  ["holds another size", withWord(4, 2 * PLANE), "corrupt-chunk"],
  ["has an offset past its end", withWord(16, FRAME.length), "corrupt-chunk"],
  ["has a damaged block", FRAME.slice().fill(255, -100_000), "corrupt-chunk"],
  ["is cut short", FRAME.slice(0, -1), "truncated"],
])("a chunk that %s is refused", async (_, frame, code) => {
  publish(frame);
  await expect((await open())(7)).rejects.toMatchObject({ code });
});

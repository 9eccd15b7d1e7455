import fc from "fast-check";
import Blosc from "numcodecs/blosc";
import { afterEach, describe, expect, test, vi } from "vitest";
import { COMPRESSORS } from "../../../scripts/zarr/compressors.ts";
import { decode } from "./decode.ts";

const reference = Blosc.fromConfig({});
const most = 2 ** 20;

/** Runs of noise, of one value and of a ramp, so that some streams compress and some do not. */
function sample(length) {
  let state = length + 1;
  return Uint8Array.from({ length }, (_, i) => {
    state = (state * 48271) % 2147483647;
    return [state >> 8, 7, i >> 2, state & 1][(i >> 9) & 3];
  });
}

const same = (a, b) => Buffer.compare(a, b) === 0;
const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
const encode = async (data, settings) => (await Blosc.fromConfig({ clevel: 5, ...settings }).encode(data)).slice();

/**
 * numcodecs.js writes only elements of four bytes. This takes `data` for bytes that are shuffled already, and writes
 * a frame of any width, with its blocks in reverse.
 */
async function frameOf(data, { cname, shuffle, width, blockSize, split }) {
  const blocks = [];
  for (let start = 0; start < data.length; start += blockSize) {
    const block = data.subarray(start, start + blockSize);
    const isSplit = split && block.length === blockSize && width <= 16 && blockSize / width >= 128;
    const size = isSplit ? blockSize / width : block.length;
    const parts = [];
    for (let at = 0; at < block.length; at += size) {
      const plain = block.slice(at, at + size);
      const packed = (await COMPRESSORS[cname].encode(plain)).slice(cname === "lz4" ? 4 : 0);
      const stream = packed.length < size ? packed : plain;
      parts.push(words(stream.length), stream);
    }
    blocks.push(Buffer.concat(parts));
  }
  const table = 16 + 4 * blocks.length;
  const starts = blocks.map((_, i) => table + Buffer.concat(blocks.slice(i + 1)).length);
  const body = Buffer.concat(blocks.toReversed());
  const flags = { lz4: 0x20, zstd: 0x80 }[cname] | (split ? 0 : 0x10) | [0, 1, 4][shuffle];
  const sizes = words(data.length, blockSize, table + body.length, ...starts);
  return new Uint8Array(Buffer.concat([Uint8Array.of(2, 1, flags, width), sizes, body]));
}

async function expectAllSizes(decode, cname) {
  for (const shuffle of [0, 1, 2]) {
    for (const blocksize of [0, 256, 4096]) {
      for (const size of [1, 100, 1024, 1025, 5003, 70_000]) {
        const frame = await encode(sample(size), { cname, shuffle, blocksize });
        expect(same(await decode(frame, { most }), sample(size)), `${[shuffle, blocksize, size]}`).toBe(true);
      }
    }
  }
}

test.each(["lz4", "lz4hc", "zstd", "blosclz", "snappy", "zlib"])("what numcodecs writes with %s is undone", (cname) =>
  expectAllSizes(decode, cname),
);

test("a stored frame is undone", async () => {
  expect(await decode(await encode(sample(999), { clevel: 0 }), { most })).toEqual(sample(999));
});

test("frames of any width, split or not, decode as they do in numcodecs", () => {
  const settings = fc.record({
    cname: fc.constantFrom("lz4", "zstd"),
    shuffle: fc.constantFrom(0, 1, 2),
    width: fc.constantFrom(1, 2, 3, 4, 6, 8, 16, 17, 255),
    elements: fc.constantFrom(8, 24, 127, 128, 136, 250, 392),
    split: fc.boolean(),
    wholeBlocks: fc.integer({ min: 1, max: 3 }),
    moreElements: fc.constantFrom(0, 1, 8, 16),
    moreBytes: fc.constantFrom(0, 1),
  });
  const property = fc.asyncProperty(settings, async ({ elements, wholeBlocks, moreElements, moreBytes, ...rest }) => {
    const data = sample((elements * wholeBlocks + moreElements) * rest.width + moreBytes);
    const frame = await frameOf(data, { ...rest, blockSize: elements * rest.width });
    return same(await decode(frame, { most }), await reference.decode(frame));
  });
  return fc.assert(property, { seed: 1, numRuns: 400 });
});

describe.each(["lz4", "zstd", "blosclz"])("a damaged frame of %s", async (cname) => {
  const data = sample(5003);
  const frame = await encode(data, { cname, shuffle: 2, blocksize: 1024 });

  test("gives an error or the size that it declares, and harms no other", async () => {
    const position = fc.oneof(fc.nat(48), fc.nat(frame.length - 1));
    const changes = fc.array(fc.tuple(position, fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), { minLength: 1 });
    let refused = 0;
    const property = fc.asyncProperty(changes, async (changes) => {
      const broken = frame.slice();
      for (const [at, value] of changes) broken[at] = value;
      await decode(broken, { most }).then(
        ({ length }) => expect(length).toBe(Buffer.from(broken).readUInt32LE(4)),
        (error) => {
          // A trap or a RangeError would mean that a check is missing.
          expect(error.name).toBe("Error");
          refused++;
        },
      );
      return same(await decode(frame, { most }), data);
    });
    await fc.assert(property, { seed: 2, numRuns: 1000 });
    expect(refused).toBeGreaterThan(500);
  });

  test.each([
    ["a size that its blocks do not fill", 4, 5010],
    ["blocks of no size", 8, 0],
    ["an end inside its last block", 12, frame.length - 1],
    ["a block inside its header", 16, 8],
    ["a block past its end", 16, frame.length],
  ])("is refused for %s", async (_, at, value) => {
    const broken = frame.slice();
    broken.set(words(value), at);
    await expect(decode(broken, { most })).rejects.toThrow("damaged");
  });
});

describe("in a new worker", () => {
  afterEach(() => {
    vi.restoreAllMocks();
    vi.doUnmock("numcodecs/blosc");
    vi.doUnmock("zstddec");
  });

  test.each([
    ["lz4", []],
    ["lz4hc", []],
    ["zstd", ["zstddec"]],
    ["blosclz", ["numcodecs/blosc"]],
  ])("%s loads only %j", async (cname, expected) => {
    vi.resetModules();
    const loaded = [];
    const note = (name, exports) => () => loaded.push(name) && exports;
    class ZSTDDecoder {
      _init() {}
      init = async () => this._init({ instance: { exports: {} } });
    }
    vi.doMock("zstddec", note("zstddec", { ZSTDDecoder }));
    vi.doMock("numcodecs/blosc", note("numcodecs/blosc", { default: Blosc }));
    await (await import("./decode.ts")).prepare({ cname });
    expect(loaded).toEqual(expected);
  });

  test("without SIMD, numcodecs takes over", async () => {
    vi.resetModules();
    vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    expect((await import("./workbench.ts")).workbench).toBeUndefined();
    for (const cname of ["lz4", "zstd"]) await expectAllSizes((await import("./decode.ts")).decode, cname);
    const lz4 = await import("../lz4.ts");
    const block = (await COMPRESSORS.lz4.encode(sample(999))).slice();
    expect(await lz4.decode(block, { most })).toEqual(sample(999));
    await expect(lz4.decode(block.slice(0, -1), { most })).rejects.toThrow();
  });
});

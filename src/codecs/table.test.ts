import { expect, test } from "vitest";
import { COMPRESSORS } from "../../scripts/zarr/compressors.ts";
import { CODECS } from "./table.ts";

const DATA = Uint8Array.from({ length: 4000 }, (_, i) => (i * i) % 251);
const COMPRESSIONS = ["blosc", "gzip", "lz4", "zlib", "zstd"];

const decode = async (name, bytes, most = DATA.length) => (await CODECS[name]()).decode(bytes, { most });

/** A range of a shard may begin anywhere in its buffer. */
const offset = (bytes) => new Uint8Array([9, ...bytes, 9]).subarray(1, -1);

test.each(COMPRESSIONS)("%s is undone, wherever its bytes lie in their buffer", async (name) => {
  expect(await decode(name, offset(await COMPRESSORS[name].encode(DATA)))).toEqual(DATA);
});

test.each(COMPRESSIONS)("%s refuses a stream that is cut short, and works on afterwards", async (name) => {
  const whole = (await COMPRESSORS[name].encode(DATA)).slice();
  for (const length of [0, 3, whole.length >> 1, whole.length - 1]) {
    await expect(decode(name, whole.slice(0, length)), `${length} bytes`).rejects.toThrow();
  }
  expect(await decode(name, whole)).toEqual(DATA);
});

test.each(COMPRESSIONS)("%s stops at the size that is allowed", async (name) => {
  const bomb = await COMPRESSORS[name].encode(new Uint8Array(2 ** 22));
  await expect(decode(name, bomb)).rejects.toThrow("inflates past the 4000 bytes");
});

test("gzip is stopped before the end of its stream", async () => {
  const endless = COMPRESSORS.gzip.encode(new Uint8Array(2 ** 24)).slice(0, -4);
  await expect(decode("gzip", endless)).rejects.toThrow("inflates past");
});

/** A zstd frame that does not give its size, made of blocks that each repeat one byte. */
function streamedZstd(blocks, size) {
  const block = (_, i) => [((size << 3) & 255) | 2 | (i === blocks - 1), (size >> 5) & 255, size >> 13, 7];
  return Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0x58, ...Array.from({ length: blocks }, block).flat());
}

test("zstd that does not give its size is decoded, up to the size that is allowed", async () => {
  expect(await decode("zstd", streamedZstd(2, 2000))).toEqual(new Uint8Array(4000).fill(7));
  await expect(decode("zstd", streamedZstd(20_000, 2 ** 17))).rejects.toThrow("inflates past");
});

test.each(["blosc", "zstd", "lz4"])(
  "%s refuses thousands of damaged streams, and still decodes a sound one",
  async (name) => {
    const whole = (await COMPRESSORS[name].encode(DATA)).slice();
    // The headers stay as they are, so that the damage is met only while decoding.
    const broken = whole.slice().fill(0xff, { blosc: 24, zstd: 10, lz4: 4 }[name]);
    await decode(name, whole);
    const outcomes = await Promise.allSettled([decode(name, broken)]);
    while (outcomes.length < 2500) outcomes.push(...(await Promise.allSettled([decode(name, broken)])));
    expect(new Set(outcomes.map(({ status }) => status))).toEqual(new Set(["rejected"]));
    expect(await decode(name, whole)).toEqual(DATA);
  },
);

test("zstd takes several frames, with and without their sizes, and skips what it is told to", async () => {
  const skippable = [0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
  const frames = [...(await COMPRESSORS.zstd.encode(DATA.slice(0, 3000))), ...skippable, ...streamedZstd(1, 500)];
  expect([...(await decode("zstd", Uint8Array.from(frames)))]).toEqual([...DATA.slice(0, 3000), ...Array(500).fill(7)]);
});

test.each(["blosc", "zstd", "lz4"])("%s gives bytes that the next stream does not overwrite", async (name) => {
  const first = await decode(name, await COMPRESSORS[name].encode(DATA));
  await decode(name, await COMPRESSORS[name].encode(new Uint8Array(DATA.length)));
  expect(first).toEqual(DATA);
});

test("lz4 repeats a pattern of any length", async () => {
  for (let period = 1; period <= 40; period++) {
    const repeats = DATA.slice(0, 700).map((_, i) => DATA[100 + (i % period)]);
    expect(await decode("lz4", await COMPRESSORS.lz4.encode(repeats))).toEqual(repeats);
  }
});

test.each([
  ["reaches back before its start", [0x10, 1, 2, 0, 0x30, 1, 2, 3]],
  ["has a distance of 0", [0x10, 1, 0, 0, 0x30, 1, 2, 3]],
  ["makes too few bytes", [0x10, 1, 1, 0, 0x20, 1, 2]],
  ["makes too many bytes", [0x11, 1, 1, 0, 0x30, 1, 2, 3]],
  ["has a length without end", [0x1f, 1, 1, 0, 255, 255, 255]],
])("lz4 refuses a block of 8 bytes that %s", async (_, block) => {
  await expect(decode("lz4", Uint8Array.of(8, 0, 0, 0, ...block))).rejects.toThrow("damaged");
});

test("gzip and zlib each take the other's wrapper", async () => {
  expect(await decode("gzip", COMPRESSORS.zlib.encode(DATA))).toEqual(DATA);
  expect(await decode("zlib", COMPRESSORS.gzip.encode(DATA))).toEqual(DATA);
});

test("crc32c accepts the standard check value, and nothing else", async () => {
  const digits = new TextEncoder().encode("123456789");
  expect(await decode("crc32c", offset([...digits, 0x83, 0x92, 0x06, 0xe3]))).toEqual(digits);
  await expect(decode("crc32c", Uint8Array.of(...digits, 0x84, 0x92, 0x06, 0xe3))).rejects.toThrow("checksum");
  await expect(decode("crc32c", Uint8Array.of(0))).rejects.toThrow("checksum");
});

import { expect, test } from "vitest";
import { COMPRESSORS } from "../../scripts/zarr/compressors.ts";
import { CODECS } from "./table.ts";

const DATA = Uint8Array.from({ length: 4000 }, (_, i) => (i * i) % 251);
const COMPRESSIONS = ["blosc", "gzip", "lz4", "zlib", "zstd"];

const decode = async (name, bytes) => (await CODECS[name]()).decode(bytes);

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

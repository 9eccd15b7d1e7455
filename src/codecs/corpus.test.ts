/** The fixtures of Python's numcodecs and imagecodecs, where a copy of them lies beside the checkout. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CODECS } from "./table.ts";

const CORPUS = new URL("../../../shared/corpus/codecs/", import.meta.url);

/** The values of a .npy file of version 1, in the order in which they are stored. */
function valuesIn(url) {
  const file = readFileSync(url);
  return file.subarray(10 + file.readUInt16LE(8));
}

const FOLDERS = ["blosc", "bz2", "crc32c", "delta", "gzip", "lz4", "shuffle", "zlib", "zstd"];

test.skipIf(!existsSync(CORPUS)).each(FOLDERS)("%s gives the bytes that numcodecs took", async (name) => {
  const { decode } = await (CODECS[`numcodecs.${name}`] ?? CODECS[name])();
  const folder = new URL(`numcodecs/${name}/`, CORPUS);
  const streams = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".dat"));
  expect(streams).not.toEqual([]);
  for (const path of streams) {
    const stream = new URL(path, folder);
    const expected = valuesIn(new URL(`../array.${path.split(".").at(-2)}.npy`, stream));
    const configuration = JSON.parse(readFileSync(new URL("config.json", stream), "utf8"));
    const decoded = await decode(new Uint8Array(readFileSync(stream)), { most: expected.length, configuration });
    expect(expected.equals(decoded), path).toBe(true);
  }
});

describe.skipIf(!existsSync(CORPUS))("as imagecodecs has it", () => {
  const read = (name) => readFileSync(new URL(`imagecodecs/${name}`, CORPUS));
  const decode = async (name, bytes, expected) => Buffer.from(await (await CODECS[name]()).decode(bytes, expected));

  test("lzw may give its last code the wrong width", async () => {
    // The reference goes on past the image, with what its decoder made of that code.
    const expected = read("image_noeoi.bin").subarray(0, 512 * 512 * 2);
    expect(expected.equals(await decode("lzw", read("image_noeoi.lzw.bin"), { most: expected.length }))).toBe(true);
  });

  test("lzw may hold differences along rows", async () => {
    const expected = { most: 256, layout: { dtype: "uint8", shape: [16, 16] } };
    const differences = await decode("lzw", read("bytes.lzw_horizontal.bin"), expected);
    expect(await decode("delta", differences, expected)).toEqual(read("bytes.bin"));
  });

  test.each(["le", "be"])("floatpred undoes RGB in byte order %s", async (order) => {
    const expected = order === "be" ? read("rgb.bin").swap32() : read("rgb.bin");
    const layout = { dtype: "float32", bigEndian: order === "be", shape: [33, 31, 3] };
    const settings = { most: expected.length, layout, configuration: { axis: -2 } };
    expect(expected.equals(await decode("floatpred", read(`rgb.floatpred_${order}.bin`), settings))).toBe(true);
  });

  test("zstd need not give its size", async () => {
    const decoded = await decode("zstd", read("zstd_stream.bin"), { most: 256 * 256 * 5 * 4 });
    expect(decoded.readUInt32LE(4 * ((86 * 256 + 97) * 5 + 4))).toBe(1092705);
  });
});

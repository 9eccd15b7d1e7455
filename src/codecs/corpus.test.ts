/** The fixtures of Python's numcodecs, where a copy of them lies beside the checkout. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CODECS } from "./table.ts";

const CORPUS = new URL("../../../shared/corpus/codecs/numcodecs/", import.meta.url);

/** The values of a .npy file of version 1, in the order in which they are stored. */
function valuesIn(url) {
  const file = readFileSync(url);
  return file.subarray(10 + file.readUInt16LE(8));
}

test.skipIf(!existsSync(CORPUS)).each(["blosc", "lz4", "zstd"])(
  "%s gives the bytes that numcodecs took",
  async (name) => {
    const { decode } = await CODECS[name]();
    const folder = new URL(`${name}/`, CORPUS);
    const streams = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".dat"));
    expect(streams).not.toEqual([]);
    for (const path of streams) {
      const expected = valuesIn(new URL(`array.${path.split(".").at(-2)}.npy`, folder));
      const decoded = await decode(new Uint8Array(readFileSync(new URL(path, folder))), { most: expected.length });
      expect(expected.equals(decoded), path).toBe(true);
    }
  },
);

/** The image streams among the test data of Python's imagecodecs, where a copy of them lies beside the checkout. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeImage } from "./table.ts";

const CORPUS = new URL("../../../../shared/corpus/codecs/imagecodecs/", import.meta.url);
const read = (name) => new Uint8Array(readFileSync(new URL(name, CORPUS)));
const decode = (codec, name, configuration = {}) => decodeImage(codec, read(name), { most: 2 ** 20, configuration });

describe.skipIf(!existsSync(CORPUS))("as imagecodecs has it", () => {
  test.each([
    ["jpeg", "bytes.jpeg8.bin", "bytes.bin", "bytes.jpeg8_tables.bin"],
    ["jpegxr", "rgba32.jxr", "rgba32.jxr.bin"],
  ])("%s makes of %s the bytes in %s", async (codec, name, reference, tables = "") => {
    const { data } = await decode(codec, name, { tables: tables && read(tables) });
    expect([...data]).toEqual([...read(reference)]);
  });

  // These have no reference file. Each digest starts the SHA-256 of what imagecodecs 2026.11.11 decodes.
  test.each([
    ["jpeg", "rgb.u1.jpg", "5a3bbb1364430435"],
    ["jpeg2k", "int8_4bit.j2k", "bb2a18459c36b136"],
    ["jpeg2k", "rgb24.jp2", "bea5673fdd49313f"],
    ["jpegls", "rgba.u1.jls", "ed555601cad287ae"],
  ])("%s decodes %s", async (codec, name, digest) => {
    const { data } = await decode(codec, name);
    expect(createHash("sha256").update(data).digest("hex").slice(0, 16)).toBe(digest);
  });

  test("12-bit JPEG is refused", async () => {
    await expect(decode("jpeg", "gray.u2.jpg")).rejects.toThrow("12-bit JPEG");
  });
});

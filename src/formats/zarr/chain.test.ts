/** Arrays that Python wrote with numcodecs and imagecodecs: see `fixtures/write_codecs.py`. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { setFloat16 } from "@petamoriken/float16";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { reader } from "../ome-zarr/reader.ts";
import { TestSite } from "../test-site.ts";
import { decodeChunk } from "./decode-chunk.ts";

const FOLDER = new URL("../../../fixtures/codecs/", import.meta.url);

function siteOf(zip) {
  const site = new TestSite();
  for (const entry of Object.entries(unzipSync(readFileSync(new URL(zip, FOLDER))))) site.files.set(...entry);
  return site;
}

function* indicesOf(shape, before = []) {
  if (before.length === shape.length) yield before;
  else for (let at = 0; at < shape[before.length]; at++) yield* indicesOf(shape, [...before, at]);
}

/** The little-endian values of a whole array, in C order. */
async function readAll(site, name) {
  const { url, levels } = await site.image(name);
  const [level] = levels;
  const { shape, chunks } = level;
  const decoded = new Map();
  for (const coords of indicesOf(shape.map((size, axis) => Math.ceil(size / chunks[axis])))) {
    const bytes = await reader.fetchChunk(site, url, level, coords);
    decoded.set(`${coords}`, bytes && (await decodeChunk(level, bytes)));
  }
  const { data: first } = [...decoded.values()].find(Boolean);
  const values = new first.constructor(shape.reduce((a, b) => a * b));
  let to = 0;
  for (const row of indicesOf(shape.slice(0, -1))) {
    for (let x = 0; x < shape.at(-1); x += chunks.at(-1)) {
      const index = [...row, x];
      const chunk = decoded.get(`${index.map((at, axis) => Math.floor(at / chunks[axis]))}`);
      const from = chunk?.stride.reduce((sum, step, axis) => sum + step * (index[axis] % chunks[axis]), 0);
      const length = Math.min(chunks.at(-1), shape.at(-1) - x);
      for (let i = 0; i < length; i++) values[to++] = chunk ? chunk.data[from + i * chunk.stride.at(-1)] : level.fill;
    }
  }
  if (level.dtype !== "float16") return values;
  const halves = new DataView(new ArrayBuffer(2 * values.length));
  for (const [i, value] of values.entries()) setFloat16(halves, 2 * i, value, true);
  return halves;
}

/** Each array's first chunk, and a way to decode other bytes in its place. */
async function firstChunks(site, names) {
  const open = async (name) => {
    const { url, levels } = await site.image(name);
    const [level] = levels;
    const origin = level.shape.map(() => 0);
    const bytes = await reader.fetchChunk(site, url, level, origin);
    return { name, level, bytes, decode: (other) => decodeChunk(level, other) };
  };
  return Promise.all(names.map(open));
}

const hashOf = (values) => createHash("sha256").update(values).digest("hex");

const namesACodec = ({ encoding }) => new RegExp(`(^|\\()(${encoding.replaceAll(", ", "|")}|bytes|sharding_indexed): `);

describe.each(readdirSync(FOLDER))("%s", (zip) => {
  const site = siteOf(zip);
  const expected = site.json("expected.json");

  test.each(Object.keys(expected))("%s has the values that Python reads", async (name) => {
    expect(hashOf(await readAll(site, name))).toBe(expected[name]);
  });

  test("a chunk that is cut short fails, and a codec is named", async () => {
    for (const { name, level, bytes, decode } of await firstChunks(site, Object.keys(expected))) {
      for (const length of [0, 1, bytes.length >> 1, Math.max(0, bytes.length - 9)]) {
        await expect(decode(bytes.slice(0, length)), `${name} at ${length}`).rejects.toThrow(namesACodec(level));
      }
    }
  });

  test("a chunk that is larger or smaller than its metadata says fails", async () => {
    for (const { name, level, bytes } of await firstChunks(site, Object.keys(expected))) {
      // Without a header, the padding of ZFP may pass for a few blocks of zeros.
      for (const rows of [1, (/zfp/.test(name) ? 100 : 2) * level.chunks[0]]) {
        await expect(decodeChunk({ ...level, chunks: level.chunks.with(0, rows) }, bytes), name).rejects.toThrow();
      }
    }
  });

  test("a damaged chunk is decoded to its full size or refused in words, and spoils no other", async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { minLength: 1, maxLength: 3 });
    for (const { name, level, bytes, decode } of await firstChunks(site, Object.keys(expected))) {
      const { data: sound } = await decode(bytes.slice());
      for (const edit of fc.sample(edits, { seed: bytes.length, numRuns: sound.length > 1000 ? 4 : 25 })) {
        const damaged = bytes.slice();
        for (const [at, bits] of edit) damaged[at % bytes.length] ^= bits;
        const outcome = await decode(damaged).catch((error) => error);
        if (outcome instanceof Error) {
          expect(outcome.message, name).toMatch(namesACodec(level));
          // Not a RangeError, a TypeError or a trap.
          expect(outcome.cause.name, `${name}: ${outcome.message}`).toBe("Error");
        } else {
          expect(outcome.data.length, name).toBe(sound.length);
        }
      }
      expect(hashOf((await decode(bytes)).data), name).toBe(hashOf(sound));
    }
  });
});

test("every checksum notices one wrong bit, wherever it is", async () => {
  const site = siteOf("chains.zip");
  const names = Object.keys(site.json("expected.json")).filter((name) => /v\d-[^+]*(32c?|checksum)$/.test(name));
  expect(names.length).toBeGreaterThan(10);
  for (const { name, bytes, decode } of await firstChunks(site, names)) {
    for (const at of [0, 5, bytes.length - 5, bytes.length - 1]) {
      await expect(decode(bytes.with(at, bytes[at] ^ 4)), name).rejects.toThrow("checksum does not match");
    }
  }
});

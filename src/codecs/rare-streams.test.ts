/** Forms that numcodecs and imagecodecs do not write through Zarr. Those in hexadecimal are from other Python packages. */

import { deflateSync } from "fflate";
import { expect, test } from "vitest";
import { CODECS } from "./table.ts";

const DATA = Uint8Array.from({ length: 4000 }, (_, i) => (i * i) % 251);

async function decode(name, stream, expected = {}) {
  const bytes = typeof stream === "string" ? Uint8Array.from(Buffer.from(stream, "hex")) : stream;
  return (await (await CODECS[name]()).decode(bytes, { most: DATA.length, ...expected })).slice();
}

/** From the lowest bit up, and with codes that widen only once they must. It never fills its table. */
function oldLzw(data) {
  const table = new Map(Array.from({ length: 256 }, (_, byte) => [`${byte}`, byte]));
  let [bits, length, width] = [256n, 9, 9];
  const put = (code) => {
    bits |= BigInt(code) << BigInt(length);
    length += width;
  };
  const last = data.slice(1).reduce((string, byte) => {
    if (table.has(`${string},${byte}`)) return `${string},${byte}`;
    put(table.get(string));
    table.set(`${string},${byte}`, table.size + 2);
    if (table.size + 1 === 1 << width) width++;
    return `${byte}`;
  }, `${data[0]}`);
  put(table.get(last));
  put(257);
  return Uint8Array.from({ length: Math.ceil(length / 8) }, (_, i) => Number((bits >> BigInt(8 * i)) & 255n));
}

test("lzw may be of the old kind", async () => {
  expect(await decode("lzw", oldLzw(DATA))).toEqual(DATA);
});

test("packbits gives the example in the TIFF specification, even if it is padded", async () => {
  const decoded = await decode("packbits", "feaa0280002afdaa0380002a22f7aa00");
  expect(Buffer.from(decoded).toString("hex")).toBe(`aaaaaa80002aaaaaaaaa80002a22${"aa".repeat(10)}`);
});

test("deflate may have no wrapper", async () => {
  expect(await decode("deflate", deflateSync(DATA), { configuration: { raw: true } })).toEqual(DATA);
});

test("bz2 may be several streams", async () => {
  const first = "425a6839314159265359e993fdcd000000010030002000210082b177245385090e993fdcd0";
  const second = "425a68393141592653598d60973d0000029100802008000008200020aa6d4198c5478bb9229c284846b04b9e80";
  expect(new TextDecoder().decode(await decode("bz2", first + second))).toBe(`ab${"c".repeat(300)}`);
});

test("xz may have the delta filter, but not one for machine code", async () => {
  const [start, end] = ["fd377a585a000000ff12d941", "06729e7a010000000000595a"];
  const delta = "02010301012101161c477856e0001300085d0000009fbd4d2380000000011c140b3c2bdc";
  const x86 = "02010400210116000d86351f010000610000000000011101ada65804";
  expect([...(await decode("lzma", start + delta + end))]).toEqual(Array.from({ length: 20 }, (_, i) => 2 * i));
  await expect(decode("lzma", start + x86 + end)).rejects.toThrow("filter 4");
});

test.each([
  ["zeros", "05018504c8000000c80000002000000000000000000105000000000000000010", new Uint8Array(200)],
  ["NaN", "0501050420000000200000002000000000000000000000000000000000000020", new Float32Array(8).fill(Number.NaN)],
  [
    "runs of one byte",
    `05018504c8000000c8000000380000000000000000010500000000000000000024000000${"fbffffff01".repeat(4)}`,
    new Uint8Array(200).fill(5),
  ],
  [
    "differences of bytes",
    "0501850280000000800000003d00000001230000000005000002000000000000" +
      "240000001100000028b52ffd2040450000100003010093001600000000",
    Uint16Array.from({ length: 64 }, (_, i) => 3 * i),
  ],
])("a chunk of Blosc2 may be %s", async (_, stream, values) => {
  expect(new values.constructor((await decode("blosc2", stream)).buffer)).toEqual(values);
});

test.each([
  [
    { mode: "fixed_rate", rate: 6 },
    "0d699a82180130d004014934050d02000000000000000000",
    [1.625, -2.375, 3.125, 100.125, 7],
  ],
  [{ mode: "fixed_precision", precision: 9 }, "0d699a82180130d004050d0200000000", [1, -3, 3, 99, 7]],
  [
    { mode: "fixed_accuracy", tolerance: 0.6 },
    "0d699a82180130d004014934d00013143408000000000000",
    [1.484375, -2.234375, 2.984375, 100.140625, 7],
  ],
])("the zfp extension of Zarr v3 takes its mode from %j", async (configuration, stream, values) => {
  const decoded = await decode("zfp", stream, { configuration, layout: { dtype: "float32", shape: [1, 5] } });
  expect([...new Float32Array(decoded.buffer)]).toEqual(values);
});

test("the zfp extension holds narrow integers as wide ones", async () => {
  const stream = "f0180504004000000010000000041000000004914412c0050000040100000000";
  const expected = { configuration: { mode: "reversible" }, layout: { dtype: "uint16", shape: [1, 5] } };
  expect([...new Uint16Array((await decode("zfp", stream, expected)).buffer)]).toEqual([0, 1, 65535, 40000, 7]);
});

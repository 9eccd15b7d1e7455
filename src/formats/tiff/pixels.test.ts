import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { libraryOver } from "../../../test/files.ts";
import { imageCase } from "../../../test/images.ts";
import { expectFormula, FIXTURES, formula, pageOf, sizesOf, writeTiff } from "../../../test/tiff.ts";
import { u8, u16 } from "../../../test/vendor/bytes.ts";
import { range } from "../../model/numbers.ts";

const site = libraryOver(FIXTURES);

async function openPages(pages) {
  const own = libraryOver({ "a.tif": writeTiff(pages) });
  const [image] = await own.images("a.tif");
  return { image, pixel: (at) => own.pixel(image, at) };
}

test.each([
  ["lzw-big-endian", "z5 y18 x21", "uint16"],
  ["deflate-rgb", "y18 x21 s3", "uint16"],
  ["zstd-float32", "y18 x21", "float32"],
  ["lzma-float64", "y18 x21", "float64"],
  ["packbits-int32", "y18 x21", "int32"],
  ["float16", "y18 x21", "float16"],
  ["planar", "z5 s3 y18 x21", "uint8"],
  ["one-bit", "z5 y18 x21", "bool"],
  ["twelve-bit", "y18 x21", "uint16"],
  ["volume", "z5 y18 x21", "uint16"],
  ["jpeg2000", "y18 x21", "uint16"],
  ["jpegxl", "y18 x21", "uint16"],
  ["png", "y18 x21 s3", "uint16"],
  ["webp", "y18 x21 s3", "uint8"],
  ["lerc", "y18 x21", "float32"],
  ["fax-4", "y18 x21", "bool"],
  ["jpeg-tables", "y18 x21 s3", "uint8", 3],
  ["ycbcr", "y18 x21 s3", "uint8", 3],
])("%s has its values", async (name, sizes, dtype, tolerance = 0) => {
  const [image] = await site.images(`${name}.tif`);
  expect([sizesOf(image), image.levels[0].dtype]).toEqual([sizes, dtype]);
  await expectFormula(site, image, { tolerance });
});

test.each([
  ["fax-2", [0, 1]],
  ["fax-3", [1, 0]],
  ["fax-3-2d", [1, 0]],
])("each run of %s ends where it should", async (name, [inside, outside]) => {
  const [image] = await site.images(`${name}.tif`);
  for (const y of range(104).slice(1)) {
    const end = y < 64 ? y : 64 * (y - 63);
    const found = await Promise.all([0, end - 1, end, 2699].map((x) => site.pixel(image, { x, y })));
    expect(found, `row ${y}`).toEqual([inside, inside, outside, outside]);
  }
});

test("a palette gives the colours, and the stored values stay at hand", async () => {
  const [image] = await site.images("palette.tif");
  expect([sizesOf(image), image.rgb, sizesOf(image.indexed)]).toEqual(["y18 x21 s3", true, "y18 x21"]);
  await expectFormula(site, image.indexed);
  const color = (value) => [(37 * value) % 256, 255 - value, 255 * (value % 2)];
  await expectFormula(site, image, { expected: ({ s, ...at }) => color(formula(at, "uint8"))[s] });
});

test("a palette of one hue is the channel's colour, and white for 0 inverts it", async () => {
  const [[ramp], [inverted]] = await Promise.all([site.images("ramp.tif"), site.images("inverted.tif")]);
  expect(ramp.channels).toMatchObject([{ color: "#00ffff", invert: false }]);
  expect(inverted.channels).toMatchObject([{ color: "#ffffff", invert: true }]);
});

test("samples that are not colours are all shown as channels", async () => {
  for (const samples of [2, 4, 5]) {
    const { image } = await openPages([{ size: [1, 1], tags: { 277: samples }, pieces: [u16(range(samples))] }]);
    expect(image.channels.map(({ visible, at }) => visible && at.s)).toEqual(range(samples));
  }
});

test("YCbCr whose colour is shared by 2 x 2 pixels becomes RGB", async () => {
  const tags = { 258: 8, 262: 6, 277: 3 };
  const { pixel } = await openPages([
    { size: [3, 2], tags, pieces: [u8(1, 2, 3, 4, 128, 128, 76, 0, 76, 0, 85, 255)] },
  ]);
  const colorAt = (x, y) => Promise.all(range(3).map((s) => pixel({ x, y, s })));
  expect([await colorAt(0, 1), await colorAt(2, 1)]).toEqual([
    [3, 3, 3],
    [254, 0, 0],
  ]);
});

test("a tile may be cropped at the edge, or not be stored", async () => {
  const pieces = [u16(1, 2, 3, 4), u16(5, 6), u16(), u16(7)];
  const { pixel } = await openPages([{ size: [3, 3], tags: { 322: 2, 323: 2 }, pieces }]);
  const values = await Promise.all(range(9).map((i) => pixel({ x: i % 3, y: Math.floor(i / 3) })));
  expect(values).toEqual([1, 2, 5, 3, 4, 6, 0, 0, 7]);
});

test("thin strips are merged and a thick one is cut, without moving a row", async () => {
  const size = [1000, 1200];
  const rows = range(1200).map((y) => u16(range(1000).fill(y)));
  const thin = { size, tags: { 259: 8, 278: 1 }, pieces: rows.map((row) => deflateSync(row)) };
  const thick = {
    size,
    tags: { 278: 700 },
    pieces: [Buffer.concat(rows.slice(0, 700)), Buffer.concat(rows.slice(700))],
  };
  for (const page of [thin, thick]) {
    const { image, pixel } = await openPages([page]);
    expect(image.levels[0].chunks).toEqual([524, 1000]);
    for (const y of [0, 523, 524, 699, 700, 1199]) expect(await pixel({ y, x: 999 })).toBe(y);
  }
});

test("a strip that holds too little fails, and is not padded", async () => {
  const { pixel } = await openPages([{ size: [4, 3], tags: { 259: 8 }, pieces: [deflateSync(u16(1, 2, 3))] }]);
  await expect(pixel({})).rejects.toThrow("it holds 6 bytes instead of 24");
});

test("what cannot be decoded is refused by name", async () => {
  await expect(site.open("complex.tif")).rejects.toThrow("complex numbers");
  await expect(openPages([pageOf(1, { tags: { 259: 48124 } })])).rejects.toThrow("Jetraw compression (number 48124)");
});

test("JFIF streams are YCbCr, though the TIFF calls them RGB", async () => {
  const { stream, shape, values } = imageCase("jpeg-progressive");
  const tags = { 258: [8, 8, 8], 259: 7, 262: 2, 277: 3 };
  const { pixel } = await openPages([{ size: [shape[1], shape[0]], tags, pieces: [stream] }]);
  expect(await Promise.all(range(3).map((s) => pixel({ s })))).toEqual(values.slice(0, 3));
});

test.each([
  [1, []],
  [6, [expect.stringMatching(/Orientation tag.*turned clockwise by 90°.*shown as stored/)]],
])("the orientation %i is told of unless it is upright", async (orientation, said) => {
  const { warnings } = await libraryOver({ "a.tif": writeTiff([pageOf(1, { tags: { 274: orientation } })]) }).open(
    "a.tif",
  );
  expect(warnings.map(({ message }) => message)).toEqual(said);
});

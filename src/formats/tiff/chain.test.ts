import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { libraryOver } from "../../../test/files.ts";
import { omeImage, omeXml, pageOf, pagesOf, sizesOf, writeTiff } from "../../../test/tiff.ts";
import { u16 } from "../../../test/vendor/bytes.ts";
import { openingIndex } from "../../model/image.ts";
import { range } from "../../model/numbers.ts";
import { ByteFile } from "../file/byte-file.ts";
import { Chain } from "./chain.ts";
import { readHeader } from "./directory.ts";

const json = (value) => Buffer.from(JSON.stringify(value));

/** Compressed pages of about `bytes` each, which differ by up to `spread` and so lie at no fixed distance. A strip too many pads them. */
function unevenPages(count, description, bytes, spread) {
  return pagesOf(count, description).map((page, i) => ({
    ...page,
    tags: { ...page.tags, 259: 8 },
    pieces: [deflateSync(u16(range(12).fill(i))), { bytes: null, length: bytes + ((i * i * 7919) % spread) }],
  }));
}

test("a tiled file of 128 GB shows a tile after a few requests and a sliver of its index", async () => {
  const tiles = range(500 * 500).map(() => ({ bytes: null, length: 2 * 512 * 512 }));
  tiles[300 * 500 + 200].bytes = u16(0, 4711);
  const file = writeTiff([{ size: [256_000, 256_000], tags: { 322: 512, 323: 512 }, pieces: tiles }], { big: true });
  const site = libraryOver({ "a.tif": file });
  const [image] = await site.images("a.tif");
  // The tables of offsets and lengths alone take 4 MB.
  expect(site.traffic.bytes).toBeLessThan(100_000);
  expect(await site.pixel(image, { y: 300 * 512, x: 200 * 512 + 1 })).toBe(4711);
  expect(site.traffic.requests).toBeLessThanOrEqual(6);
  expect(site.traffic.bytes).toBeLessThan(700_000);
});

test("thousands of uncompressed pages are counted and found without reading each", async () => {
  const site = libraryOver({ "a.tif": writeTiff(pagesOf(5000, "", { size: [2048, 2048] }), { big: true }) });
  const [image] = await site.images("a.tif");
  expect(sizesOf(image)).toBe("z5000 y2048 x2048");
  expect(site.traffic.requests).toBeLessThan(25);
  for (const z of [1, 2501, 4999]) expect(await site.pixel(image, { z })).toBe(z);
});

test("a page that is out of step is not leapt over", async () => {
  const pages = pagesOf(600, "", { size: [200, 100] });
  pages.splice(411, 0, pageOf(9999, { size: [33, 17] }));
  pages[77].tags = { 270: "A note that only this page has" };
  const site = libraryOver({ "a.tif": writeTiff(pages) });
  const [stack, odd] = await site.images("a.tif");
  expect([sizesOf(stack), sizesOf(odd)]).toEqual(["z600 y100 x200", "y17 x33"]);
  expect(site.traffic.requests).toBeLessThan(150);
  for (const z of [76, 77, 78, 410, 411, 599]) expect(await site.pixel(stack, { z })).toBe(z);
});

test.each([
  ["small", 300, 200, 8],
  ["large", 500_000, 2000, 70],
])("%s compressed pages are found many to a round trip", async (_, bytes, spread, rounds) => {
  const stored = writeTiff(unevenPages(600, "", bytes, spread));
  const shelf = { read: async (_, { range }) => stored.subarray(range.offset, range.offset + range.length) };
  const file = new ByteFile(shelf, "http://data.test/a.tif", { head: stored.subarray(0, 16384), size: stored.length });
  const chain = new Chain(readHeader(file.head));
  await chain.follow(file, Infinity, { rounds, bytes: Infinity });
  expect(chain.pages.map(({ offset }) => offset)).toEqual(stored.offsets);
});

const MOVIE = writeTiff(unevenPages(400, omeXml(omeImage({ SizeT: 400 })), 100_000, 90_000));

test("an OME-TIFF opens without its chain being followed to the end", async () => {
  const site = libraryOver({ "a.ome.tif": MOVIE });
  expect(await site.open("a.ome.tif")).toMatchObject({ warnings: [] });
  expect(site.traffic.requests).toBeLessThan(15);
});

test("a stack opens on its middle only if that is quickly found", async () => {
  const xml = omeXml(omeImage({ SizeZ: 900 }));
  const openingOf = async (pages) =>
    openingIndex((await libraryOver({ "a.tif": writeTiff(pages) }).images("a.tif"))[0]);
  expect(await openingOf(pagesOf(900, xml))).toEqual({ z: 450 });
  expect(await openingOf(unevenPages(900, xml, 100_000, 90_000))).toEqual({ z: 0 });
});

test.each(["a.offsets.json", "offsets.json"])("%s leads straight to a far page", async (name) => {
  const site = libraryOver({ "a.ome.tif": MOVIE, [name]: json(MOVIE.offsets) });
  const [image] = await site.images("a.ome.tif");
  expect(await site.pixel(image, { t: 333 })).toBe(333);
  expect(site.traffic.requests).toBeLessThan(10);
});

test.each([
  ["of another file", json(MOVIE.offsets.map((offset) => offset + 2))],
  ["out of order", json(MOVIE.offsets.with(33, MOVIE.offsets[50]).with(50, MOVIE.offsets[33]))],
  ["that point nowhere", json(MOVIE.offsets.with(33, 1e15))],
  ["that are no JSON", Buffer.from("<html>")],
])("offsets %s are not believed", async (_, offsets) => {
  const site = libraryOver({ "a.ome.tif": MOVIE, "a.offsets.json": offsets });
  const [image] = await site.images("a.ome.tif");
  expect(await site.pixel(image, { t: 33 })).toBe(33);
});

test("a chain that runs in a circle ends there", async () => {
  const stored = writeTiff(pagesOf(3));
  const bytes = Buffer.from(stored.subarray());
  bytes.writeUInt32LE(stored.offsets[1], bytes.length - 24 - 4);
  const { node, warnings } = await libraryOver({ "a.tif": bytes }).open("a.tif");
  expect(sizesOf(node.image)).toBe("z3 y3 x4");
  expect(warnings).toMatchObject([{ message: expect.stringContaining("broken list of pages") }]);
});

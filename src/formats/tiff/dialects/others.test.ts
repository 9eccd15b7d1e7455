import { expect, test } from "vitest";
import { expectToSurviveDamage, libraryOver } from "../../../../test/files.ts";
import {
  expectFormula,
  FIXTURES,
  omeImage,
  omeXml,
  pageOf,
  pagesOf,
  sizesOf,
  stepsOf,
  writeTiff,
} from "../../../../test/tiff.ts";
import { join, u16, u32 } from "../../../../test/vendor/bytes.ts";
import { range } from "../../../model/numbers.ts";

const site = libraryOver(FIXTURES);

test.each(["hyperstack", "hyperstack-one-ifd", "hyperstack-deflate"])(
  "%s has its axes, calibration and display settings",
  async (name) => {
    const {
      node: { image },
      warnings,
    } = await site.open(`${name}.tif`);
    expect([sizesOf(image), warnings]).toEqual(["t2 z5 c2 y18 x21", []]);
    expect(stepsOf(image)).toEqual({ t: "30 second", z: "2.5 micrometer", y: "0.5 micrometer", x: "0.25 micrometer" });
    expect(image.channels).toMatchObject([
      { name: "Nuclei", color: "#00ffff", low: 10, high: 500 },
      { name: "Actin", color: "#ff00ff", low: 1000, high: 4000 },
    ]);
    await expectFormula(site, image);
    expect(await site.documents(image)).toContainEqual({ name: "ImageJ info", text: "Objective = 63x" });
  },
);

test("an ImageJ stack goes on past 4 GB behind its only tags", async () => {
  const planeBytes = 2 * 2048 * 2048;
  const file = writeTiff(pagesOf(1, "ImageJ=1.54\nimages=1000\nframes=1000\nmin=5\nmax=50", { size: [2048, 2048] }));
  file.put(file.length + 998 * planeBytes, u16(4711));
  file.length += planeBytes - 2;
  const own = libraryOver({ "a.tif": file });
  const {
    node: { image },
    warnings,
  } = await own.open("a.tif");
  expect([sizesOf(image), warnings, own.traffic.requests]).toEqual(["t1000 y2048 x2048", [], 1]);
  expect(image.channels).toMatchObject([{ low: 5, high: 50 }]);
  expect(await own.pixel(image, { t: 999 })).toBe(4711);
});

test("tifffile's shape and axes are followed", async () => {
  const [image] = await site.images("shaped.tif");
  expect(sizesOf(image)).toBe("c2 t2 y18 x21");
  await expectFormula(site, image);
});

test("ever smaller pages are a pyramid, with the pixel size of its resolution tags", async () => {
  const images = await site.images("pyramid.tif");
  expect(images.map(stepsOf)).toEqual([{ x: "0.5 micrometer", y: "0.5 micrometer" }]);
  for (const level of range(3)) await expectFormula(site, images[0], { level, step: 2 ** level });
});

test("72 dots to the inch is no pixel size", async () => {
  const dots = { type: 5, count: 1, bytes: u32(72, 1) };
  const [image] = await libraryOver({ "a.tif": writeTiff([pageOf(0, { tags: { 282: dots, 283: dots } })]) }).images(
    "a.tif",
  );
  expect(stepsOf(image)).toEqual({});
});

test("an Aperio slide has its levels, and its other pictures by name", async () => {
  expect((await site.open("slide.svs")).node).toMatchObject({ kind: "collection", arrangement: "single" });
  const images = await site.images("slide.svs");
  expect(images.map(({ name, levels }) => `${name} ${levels.length}`)).toEqual([
    "Slide 2",
    "Thumbnail 1",
    "Label 1",
    "Macro 1",
  ]);
  expect(stepsOf(images[0])).toEqual({ x: "0.499 micrometer", y: "0.499 micrometer" });
  await expectFormula(site, images[0], { level: 1, step: 5 });
});

test("the pages of a QPTIFF are channels", async () => {
  const page = (name, color, size) =>
    pageOf(size[0], {
      size,
      tags: { 270: `<PerkinElmer-QPI-ImageDescription><Name>${name}</Name><Color>${color}</Color>` },
    });
  const level = (size) => [page("DAPI", "0,0,255", size), page("Opal 570", "255,255,0", size)];
  const own = libraryOver({ "a.qptiff": writeTiff([...level([8, 6]), pageOf(0, { size: [5, 4] }), ...level([4, 3])]) });
  const [slide] = await own.images("a.qptiff");
  expect(slide.channels).toMatchObject([
    { name: "DAPI", color: "#0000ff" },
    { name: "Opal 570", color: "#ffff00" },
  ]);
  expect(await own.pixel(slide, { c: 1 }, 1)).toBe(4);
});

function writeStk(distance) {
  // The settings lie behind the header, from byte 8.
  const lead = join(u32(13, 20), u32(4), "um\0e", u32(3), "Cy5", "\0");
  const settings = { type: 4, count: 5, bytes: u32(3, 1, 4, 8, 5, 8, 6, 16, 7, 24) };
  const planes = { type: 5, count: 3, bytes: u32(range(3).flatMap((i) => [distance, 2, 2455000, 250 * i, 0, 0])) };
  const file = writeTiff([pageOf(10, { tags: { 33628: settings, 33629: planes } })], { lead });
  for (const value of [11, 12]) file.put(file.length, u16(range(12).fill(value)));
  return file.subarray();
}

test.each([
  [3, { z: "1.5 micrometer" }],
  [0, { t: "250 millisecond" }],
])("a MetaMorph stack with planes %d apart has its axis", async (distance, steps) => {
  const own = libraryOver({ "a.stk": writeStk(distance) });
  const [image] = await own.images("a.stk");
  expect(stepsOf(image)).toEqual({ ...steps, x: "0.65 micrometer", y: "0.65 micrometer" });
  expect([image.channels[0].name, await own.pixel(image, [2, 0, 0])]).toEqual(["Cy5", 12]);
});

/** Two channels at two positions, at each of 20 times. */
function writeMicroManager(description, size = [4, 3]) {
  const summary = JSON.stringify({ ChNames: ["GFP", "RFP"], ChColors: [-16711936, -65536], PixelSize_um: 0.3 });
  const write = (offsets) => {
    const entries = offsets.flatMap((offset, i) => [i % 2, 0, i >> 2, (i >> 1) % 2, offset]);
    const header = u32(54773648, 40 + summary.length, 483765892, 0, 99384722, 0, 2355492, summary.length);
    return writeTiff(pagesOf(80, description, { size }), {
      lead: join(header, summary, u32(3453623, 81, entries, 0, 0, 0, 0, 0)),
    });
  };
  return write(write(range(80)).offsets);
}

test("a Micro-Manager stack without OME-XML is sorted by its index", async () => {
  const own = libraryOver({ "a.ome.tif": writeMicroManager("", [512, 512]) });
  const images = await own.images("a.ome.tif");
  expect(images.map((image) => sizesOf(image))).toEqual(["t20 c2 y512 x512", "t20 c2 y512 x512"]);
  expect(images[1].channels).toMatchObject([
    { name: "GFP", color: "#00ff00" },
    { name: "RFP", color: "#ff0000" },
  ]);
  expect(await own.pixel(images[1], { t: 13, c: 1 })).toBe(4 * 13 + 3);
  expect(own.traffic.requests).toBeLessThan(10);
});

test("Micro-Manager's positions are named by their labels, and not stitched on a guess", async () => {
  const position = (i) =>
    omeImage({ PhysicalSizeX: 1 }, `<TiffData IFD="${2 * i}"/>`, i).replace(
      "<Pixels",
      `<StageLabel Name="Pos${i}" X="${4 * i}" Y="0"/>$&`,
    );
  const { node } = await libraryOver({ "a.ome.tif": writeMicroManager(omeXml(position(0) + position(1))) }).open(
    "a.ome.tif",
  );
  expect(node).toMatchObject({ arrangement: "grid", members: [{ name: "Pos0" }, { name: "Pos1", translate: [4, 0] }] });
});

test("damage to a MetaMorph or a Micro-Manager stack ends in a picture or a clear error", async () => {
  await expectToSurviveDamage("a.stk", writeStk(3), { rounds: 60 });
  await expectToSurviveDamage("a.tif", writeMicroManager("").subarray(), { rounds: 60 });
});

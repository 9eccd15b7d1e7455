import { expect, test } from "vitest";
import { expectToSurviveDamage, libraryOver } from "../../../../test/files.ts";
import {
  expectFormula,
  FIXTURES,
  omeImage,
  omeXml,
  pagesOf,
  sizesOf,
  stepsOf,
  writeTiff,
} from "../../../../test/tiff.ts";
import { u16 } from "../../../../test/vendor/bytes.ts";
import { drawnOn, ORIGIN, openViewer, placeOf } from "../../../../test/viewer.ts";
import { range } from "../../../model/numbers.ts";

const site = libraryOver(FIXTURES);

test.each([
  ["TZC", "t2 z5 c2"],
  ["TCZ", "t2 c2 z5"],
  ["ZTC", "z5 t2 c2"],
  ["ZCT", "z5 c2 t2"],
  ["CTZ", "c2 t2 z5"],
  ["CZT", "c2 z5 t2"],
  ["lifetime", "t2 lifetime3"],
  ["bfio", ""],
])("%s.ome.tif has each plane in its place", async (name, sizes) => {
  const { node, warnings } = await site.open(`${name}.ome.tif`);
  expect([sizesOf(node.image), warnings]).toEqual([`${sizes} y18 x21`.trim(), []]);
  await expectFormula(site, node.image);
});

test("series have their names, sizes, channels and SubIFD levels", async () => {
  const { node } = await site.open("series.ome.tif");
  expect(node).toMatchObject({
    kind: "collection",
    members: [
      { path: "0", name: "Cells" },
      { path: "1", name: "Photo" },
    ],
  });
  const [cells, photo] = await site.images("series.ome.tif");
  expect(stepsOf(cells)).toEqual({ x: "250 nanometer", y: "0.5 micrometer" });
  expect(cells.channels).toMatchObject([
    { name: "Nuclei", color: "#0000ff" },
    { name: "Actin", color: "#ff0000" },
  ]);
  expect(range(3).map((level) => sizesOf(cells, level))).toEqual(["c2 y36 x42", "c2 y18 x21", "c2 y9 x11"]);
  for (const level of range(3)) await expectFormula(site, cells, { level, step: 2 ** level });
  expect([sizesOf(photo), photo.rgb]).toEqual(["z5 y18 x21 s3", true]);
  await expectFormula(site, photo);
  expect(await site.documents(photo)).toMatchObject([
    { name: "OME-XML", text: expect.stringContaining('Name="Photo"') },
    { name: "TIFF tags", text: expect.stringContaining("ImageWidth = 21\n") },
  ]);
});

async function firstPixels(files, name, axis) {
  const own = libraryOver(files);
  const { node, warnings, files: set } = await own.open(name);
  const { shape } = node.image.levels[0];
  const values = await Promise.all(
    range(shape[0]).map((at) => own.pixel(node.image, { [axis]: at }).catch(({ code }) => code)),
  );
  return { values, set, said: warnings.map(({ message }) => message).join(" ") };
}

test.each([
  ["in any order", '<TiffData IFD="2"/><TiffData FirstZ="1" IFD="0" PlaneCount="2"/>', [12, 10, 11]],
  [
    "counted from 1",
    range(3)
      .map((z) => `<TiffData FirstZ="${z + 1}" IFD="${z}"/>`)
      .join(""),
    [10, 11, 12],
  ],
  ["under the file's old name", '<TiffData><UUID FileName="old.ome.tif">urn:uuid:1</UUID></TiffData>', [10, 11, 12]],
  ["not at all", "", [10, 11, 12]],
])("planes may be placed %s", async (_, data, values) => {
  const files = { "a.tif": writeTiff(pagesOf(3, omeXml(omeImage({ SizeZ: 3 }, data)), { first: 10 })) };
  expect(await firstPixels(files, "a.tif", "z")).toMatchObject({ values, said: "" });
});

test("a plane that was never recorded is empty, and is named", async () => {
  const xml = omeXml(omeImage({ SizeZ: 3 }, '<TiffData IFD="0"/><TiffData FirstZ="2" IFD="1"/>'));
  const { values, said } = await firstPixels({ "a.tif": writeTiff(pagesOf(2, xml, { first: 10 })) }, "a.tif", "z");
  expect([values, said]).toEqual([[10, 0, 11], expect.stringContaining("1 of 3 planes (z 2/3)")]);
});

test("the pages tell whether the channels are the samples of one pixel", async () => {
  const tags = { 262: 2, 277: 3, 270: omeXml(omeImage({ SizeX: 1, SizeY: 1, SizeC: 3 })) };
  const { node, warnings } = await libraryOver({
    "a.tif": writeTiff([{ size: [1, 1], tags, pieces: [u16(1, 2, 3)] }]),
  }).open("a.tif");
  expect([sizesOf(node.image), warnings]).toEqual(["y1 x1 s3", []]);
});

test("channels that are all white are told apart by their wavelengths", async () => {
  const channels = [450, 610].map((length) => `<Channel Color="-1" EmissionWavelength="${length}"/>`).join("");
  const files = { "a.tif": writeTiff(pagesOf(2, omeXml(omeImage({ SizeC: 2 }, channels)))) };
  const [image] = await libraryOver(files).images("a.tif");
  expect(image.channels.map(({ color }) => color)).toEqual(["#0088ff", "#ff0000"]);
});

const inFile = (t, attributes = `FirstT="${t}" IFD="0"`) =>
  `<TiffData ${attributes}><UUID FileName="t ${t}.ome.tif">urn:uuid:${t}</UUID></TiffData>`;
const MOVIE = omeImage(
  { SizeT: 3 },
  range(3)
    .map((t) => inFile(t))
    .join(""),
);
const setOf = (content) =>
  Object.fromEntries(
    range(3).map((t) => [
      `t ${t}.ome.tif`,
      writeTiff(pagesOf(1, omeXml(content, `UUID="urn:uuid:${t}"`), { first: 10 + t })),
    ]),
  );
const WITH_COMPANION = {
  ...setOf('<BinaryOnly MetadataFile="a.companion.ome"/>'),
  "a.companion.ome": Buffer.from(omeXml(MOVIE)),
};

test.each([
  ["one of its files", setOf(MOVIE), "t 1.ome.tif"],
  ["its companion", WITH_COMPANION, "a.companion.ome"],
  ["a file that names the companion", WITH_COMPANION, "t 2.ome.tif"],
])("a set opens whole from %s", async (_, files, name) => {
  const { values, said, set } = await firstPixels(files, name, "t");
  expect([values, said]).toEqual([[10, 11, 12], ""]);
  expect(set.map((url) => decodeURI(url.slice(ORIGIN.length))).sort()).toEqual(Object.keys(files).sort());
});

test("a set of two may name only the other file", async () => {
  const files = setOf(omeImage({ SizeT: 2 }, `<TiffData IFD="0"/>${inFile(1)}`));
  expect(await firstPixels(files, "t 0.ome.tif", "t")).toMatchObject({ values: [10, 11], said: "" });
});

test("a renamed file knows itself, and a lost one is named", async () => {
  const { "t 1.ome.tif": renamed, "t 2.ome.tif": last } = setOf(MOVIE);
  const { values, said } = await firstPixels({ "new.tif": renamed, "t 2.ome.tif": last }, "new.tif", "t");
  expect(values).toEqual(["not-found", 11, 12]);
  expect(said).toMatch(/t 0.ome.tif of the set cannot be found.*1 of 3 planes \(t 1\/3\)/);
});

test("a file that is copied out of its set shows what it has", async () => {
  const positions = setOf(
    range(3)
      .map((i) => omeImage({}, inFile(i, ""), i))
      .join(""),
  );
  const alone = await firstPixels({ "a.tif": positions["t 1.ome.tif"] }, "a.tif", "y");
  expect([alone.values[0], alone.said]).toEqual([11, expect.stringContaining("2 of 3 series are left out")]);
  const binary = await firstPixels({ "a.tif": WITH_COMPANION["t 1.ome.tif"] }, "a.tif", "y");
  expect([binary.values[0], binary.said]).toEqual([
    11,
    expect.stringContaining("a.companion.ome, which cannot be found"),
  ]);
  const companion = libraryOver({ "a.ome": WITH_COMPANION["a.companion.ome"] });
  await expect(companion.open("a.ome")).rejects.toThrow("3 files of its set cannot be found");
});

/** Each is filled with 100 more than the last. */
function fieldsOf(count, xml) {
  return writeTiff(
    range(count).map((i) => ({
      size: [4, 3],
      tags: i ? {} : { 270: xml },
      pieces: [u16(range(12).fill(100 * (i + 1)))],
    })),
  ).subarray();
}

const sample = (image) => `<WellSample ID="S${image}"><ImageRef ID="Image:${image}"/></WellSample>`;
const PLATE = fieldsOf(
  3,
  omeXml(
    `<Plate Name="Screen" Rows="8" Columns="12"><Well Row="2" Column="0">${sample(2)}</Well><Well Row="0" Column="0"/>` +
      `<Well Row="1" Column="6">${sample(1)}${sample(0)}</Well></Plate>` +
      range(3)
        .map((i) => omeImage({}, `<TiffData IFD="${i}"/>`, i))
        .join(""),
  ),
);

test("a plate has its wells in their cells, and each field in its well", async () => {
  const viewer = await openViewer(new Map([["p.ome.tif", PLATE]]), "p.ome.tif");
  const { group } = viewer.session.state.scene.root;
  expect(group).toMatchObject({ kind: "plate", name: "Screen", rows: [..."ABCDEFGH"], columns: { length: 12 } });
  expect(group.members).toMatchObject([
    { name: "B7", cell: [1, 6] },
    { name: "C1", cell: [2, 0] },
  ]);
  expect(["B/7/0", "B/7/1", "C/1/0"].map((id) => drawnOn(viewer, id))).toEqual([200, 100, 300]);
});

test("series that adjoin on the stage are stitched", async () => {
  const tile = (x, i) =>
    omeImage(
      { PhysicalSizeX: 2 },
      `<TiffData IFD="${i}"/><Plane PositionX="${x}" PositionXUnit="mm" PositionY="0"/>`,
      i,
    );
  const file = fieldsOf(2, omeXml([5.006, 5].map(tile).join("")));
  const viewer = await openViewer(new Map([["m.ome.tif", file]]), "m.ome.tif");
  expect(placeOf(viewer, "0").left - placeOf(viewer, "1").left).toBeCloseTo(6);
  expect(["0", "1"].map((id) => drawnOn(viewer, id))).toEqual([100, 200]);
});

test("damage to a plate or a companion ends in a picture or a clear error", async () => {
  await expectToSurviveDamage("p.ome.tif", PLATE, { rounds: 60 });
  await expectToSurviveDamage("a.companion.ome", WITH_COMPANION["a.companion.ome"], {
    rounds: 60,
    beside: WITH_COMPANION,
  });
});

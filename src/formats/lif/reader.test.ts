import { describe, expect, test } from "vitest";
import { expectToSurviveDamage } from "../../../test/files.ts";
import { valueAt } from "../../../test/vendor/bytes.ts";
import { expectPixels, opened, stepsOf } from "../../../test/vendor/expect.ts";
import { tag, writeLif } from "../../../test/vendor/lif.ts";

const PLANE = { y: 4, x: 5 };
const open = (items, options) => opened("a.lif", writeLif(items, options));
const openOne = (series, options) => open([{ name: "One", ...series }], options);
const onScreen = ({ axes, plane }) => plane.map((axis) => axes[axis].name).join();

test.each([
  ["channels inside depth", { sizes: { t: 2, z: 3, c: 2, ...PLANE }, dtypes: ["uint16"] }],
  ["channels outside depth", { sizes: { c: 3, z: 2, ...PLANE } }],
  ["wavelengths and other dimensions", { sizes: { dim_42: 2, excitation: 2, rotation: 2, emission: 3, ...PLANE } }],
  ["floats", { sizes: PLANE, dtypes: ["float32"] }],
  ["colour with padded rows, as red, green, blue", { sizes: { z: 2, ...PLANE, s: 3 }, padding: 1 }],
  ["two channels of 16-bit colour", { sizes: { c: 2, ...PLANE, s: 3 }, dtypes: ["uint16"] }],
])("reads %s", async (_, series) => {
  const { site, node, warnings } = await openOne(series);
  expect(warnings).toEqual([]);
  await expectPixels(site, node.image, series.sizes);
});

test("reads channels that are interleaved by row", async () => {
  const { site, node } = await openOne({ sizes: { z: 2, y: 4, c: 2, x: 5 } });
  await expectPixels(site, node.image, { z: 2, c: 2, ...PLANE });
});

test("reads channels of different types as one that holds them all", async () => {
  const [sizes, dtypes] = [{ z: 2, c: 3, ...PLANE }, ["uint8", "float32", "uint16"]];
  const { site, node } = await openOne({ sizes, dtypes });
  expect(node.image.levels[0].dtype).toBe("float32");
  await expectPixels(site, node.image, sizes, (at) => valueAt(at, dtypes[at.c]));
});

test.each([{ version: 1 }, { version: 2 }, { reversed: true }])(
  "series in folders are a collection: %o",
  async (options) => {
    const sizes = [PLANE, { z: 2, ...PLANE }, { t: 3, ...PLANE }];
    const inner = { name: "Well", children: [{ name: "B", sizes: sizes[1] }] };
    const items = [
      { name: "A", sizes: sizes[0] },
      { name: "Day 1", children: [inner, { name: "C", sizes: sizes[2] }] },
    ];
    const { site, node, images } = await open(items, options);
    expect(node.members.map(({ path, name }) => `${path} ${name}`)).toEqual(["0 A", "1 Day 1/Well/B", "2 Day 1/C"]);
    expect(node.subsets).toEqual([
      { name: "Day 1", paths: ["1", "2"] },
      { name: "Day 1/Well", paths: ["1"] },
    ]);
    for (const [i, image] of (await images()).entries()) await expectPixels(site, image, sizes[i]);
  },
);

test("one of many series is reached without visiting the others", async () => {
  const { site, node } = await open(Array.from({ length: 40 }, (_, i) => ({ name: `S${i}`, sizes: { y: 20, x: 25 } })));
  const before = site.traffic.requests;
  await site.open(node.members[39].address);
  expect(site.traffic.requests - before).toBe(1);
});

test("the stored plane is shown, and a line scan has square pixels", async () => {
  expect(onScreen((await openOne({ sizes: { y: 2, z: 4, x: 5 } })).node.image)).toBe("x,z");
  const { image } = (await openOne({ sizes: { t: 4, x: 5 } })).node;
  expect(onScreen(image)).toBe("x,t");
  expect(image.placement[3] * 0.25).toBeCloseTo(0.5);
});

test("gives sizes, dyes, colours, limits and the series's own metadata", async () => {
  const scan = (active) =>
    tag(
      "ATLConfocalSettingDefinition",
      {},
      tag("Spectro", {}, tag("MultiBand", { Channel: 2, DyeName: "Leica/DAPI" })),
      tag(
        "DetectorList",
        {},
        [1, 2].map((n) => tag("Detector", { Name: `HyD ${n}`, Channel: n, IsActive: Number(n === active) })),
      ),
    );
  const attachments = [
    tag(
      "Attachment",
      { Name: "HardwareSetting" },
      scan(1),
      tag("LDM_Block_Sequential", {}, tag("LDM_Block_Sequential_List", {}, scan(2), scan(1))),
    ),
    tag(
      "Attachment",
      { Name: "ViewerScaling" },
      [0.4, 1].map((WhiteValue) => tag("ChannelScalingInfo", { BlackValue: 0, WhiteValue })),
    ),
  ];
  const { site, images } = await open([
    { name: "Other", sizes: PLANE },
    { name: "R&amp;D", sizes: { t: 2, emission: 2, z: 3, c: 2, ...PLANE }, attachments },
  ]);
  const [, image] = await images();
  expect(stepsOf(image)).toEqual({
    t: "0.25 second",
    emission: "5 nanometer",
    z: "2 micrometer",
    y: "0.5 micrometer",
    x: "0.5 micrometer",
  });
  expect(image.defaultIndex).toEqual({ emission: 1 });
  expect(image.levels[0].translation[1]).toBeCloseTo(500);
  expect(image.channels.map(({ name, color, high }) => [name, color, high])).toEqual([
    ["DAPI", "#00ffff", 102],
    ["HyD 1", "#ff00ff", undefined],
  ]);
  const [{ text }] = await site.documents(image);
  expect(text).toMatch(/^<Element Name="R&#38;D">.*Leica\/DAPI/);
  expect(text).not.toContain("Other");
});

describe("a tile scan", () => {
  const scan = (flags, places) => {
    const tiles = places.map(([x, y], i) => tag("Tile", { FieldX: i, FieldY: 0, PosX: x * 1e-6, PosY: y * 1e-6 }));
    return { sizes: { m: 2, ...PLANE }, attachments: [tag("Attachment", { Name: "TileScanInfo", ...flags }, tiles)] };
  };

  test.each([
    ["by the stage", {}, [2, 0.5], [4, 1]],
    ["with x flipped", { FlipX: 1 }, [2, 0.5], [-4, 1]],
    ["with x and y swapped, and then y flipped", { SwapXY: 1, FlipY: 1 }, [1.5, 0.5], [1, -3]],
    ["by column where the stage gives nothing", {}, [0, 0], [5, 0]],
  ])("is stitched %s", async (_, flags, [x, y], [across, down]) => {
    const { site, node } = await openOne(
      scan(flags, [
        [1000, 2000],
        [1000 + x, 2000 + y],
      ]),
    );
    const sizes = { y: PLANE.y + Math.abs(down), x: PLANE.x + Math.abs(across) };
    await expectPixels(site, node.image, sizes, (at) => {
      const inTiles = [1, 0].map((m) => ({
        m,
        x: at.x + Math.min(0, across) - m * across,
        y: at.y + Math.min(0, down) - m * down,
      }));
      const top = inTiles.find((own) => own.x >= 0 && own.x < PLANE.x && own.y >= 0 && own.y < PLANE.y);
      return top ? valueAt(top, "uint8") : 0;
    });
  });

  test("with too few positions keeps its tiles on an axis, and says why", async () => {
    const sizes = { m: 3, ...PLANE };
    const { site, node, warnings } = await openOne({
      ...scan({}, [
        [0, 0],
        [2, 0],
      ]),
      sizes,
    });
    expect(warnings.join()).toMatch(/has 3 tiles, but positions for 2/);
    await expectPixels(site, node.image, sizes);
  });
});

describe("a file with faults", () => {
  const three = ["A", "B", "C"].map((name) => ({ name, sizes: { z: 3, ...PLANE } }));

  test("that is cut short shows the planes it has, and names the rest", async () => {
    const bytes = writeLif(three);
    const { site, node, warnings } = await opened("a.lif", bytes.subarray(0, bytes.lastIndexOf("p\0\0\0") - 10));
    expect(warnings.join()).toMatch(/incomplete or missing: B; C/);
    const second = await site.open(node.members[1].address);
    expect(second.warnings[0].message).toMatch(/2 of 3 planes.*from z 3\/3 on/);
    expect(await site.pixel(second.node.image, { z: 1, x: 4 })).toBe(valueAt({ z: 1, x: 4 }));
    await expect(site.pixel(second.node.image, { z: 2 })).rejects.toMatchObject({ code: "truncated" });
    await expect(site.open(node.members[2].address)).rejects.toThrow(/pixels of "C" are not in/);
  });

  test("whose series was stopped early does not show the next one's pixels in its place", async () => {
    const { site, node } = await open(three.with(0, { ...three[0], kept: 40 }));
    const first = await site.open(node.members[0].address);
    expect(first.warnings[0].message).toMatch(/describes 60 bytes of pixels for "A", but there are 40/);
    expect(await site.pixel(first.node.image, { z: 1 })).toBe(valueAt({ z: 1 }));
    await expect(site.pixel(first.node.image, { z: 2 })).rejects.toThrow(/the series ends before it/);
  });

  test("with raw FLIM data shows the rest, and names that", async () => {
    const flim = {
      name: "Decay",
      data: '<Data><SingleMoleculeDetection IsImage="true"/></Data>',
      children: [three[0]],
    };
    const { node, warnings } = await open([flim]);
    expect(node.image.name).toBe("Decay/A");
    expect(warnings.join()).toMatch(/raw FLIM data, which is not shown: Decay/);
  });

  test("survives seeded damage", async () => {
    await expectToSurviveDamage("a.lif", writeLif([{ name: "A", sizes: { c: 2, ...PLANE, s: 3 } }, three[1]]));
  });

  test("survives any number in its description being wrong", async () => {
    const bytes = writeLif([{ name: "A", sizes: { z: 2, c: 2, ...PLANE }, dtypes: ["uint16"] }]);
    const end = 13 + 2 * bytes.readUInt32LE(9);
    const xml = bytes.toString("utf16le", 13, end);
    const outcomes = new Set();
    for (const { index, 0: number } of xml.matchAll(/(?<=(Elements|BytesInc|Resolution|Size|DimID)=")\d+/g)) {
      for (const wrong of ["0", "-1", "3", "0.5", "1e15", "x"]) {
        const text = Buffer.from(xml.slice(0, index) + wrong + xml.slice(index + number.length), "utf16le");
        const file = Buffer.concat([bytes.subarray(0, 13), text, bytes.subarray(end)]);
        file.writeUInt32LE(text.length / 2, 9);
        const read = opened("a.lif", file).then(({ site, node }) => site.pixel(node.image, {}));
        outcomes.add(
          await read.then(
            (value) => typeof value,
            (error) => error.name,
          ),
        );
      }
    }
    expect(outcomes).toEqual(new Set(["number", "ViewerError"]));
  });
});

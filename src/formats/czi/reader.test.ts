import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectToSurviveDamage } from "../../../test/files.ts";
import { positionsIn, valueAt } from "../../../test/vendor/bytes.ts";
import { writeCzi } from "../../../test/vendor/czi.ts";
import { expectPixels, opened, sizesOf, stepsOf } from "../../../test/vendor/expect.ts";

const fixture = (name) => readFileSync(new URL(`../../../fixtures/czi/${name}`, import.meta.url));
const open = (blocks, options) => opened("a.czi", writeCzi(blocks, options));
const [PLANE, rect] = [{ y: 12, x: 16 }, [0, 0, 16, 12]];
const planes = (sizes) => positionsIn(sizes).map((at) => ({ rect, at }));

describe("files from Zeiss's own writer", () => {
  test("scenes are a collection, each stitched with its later tiles on top", async () => {
    const { site, node, warnings, images } = await opened("a.czi", fixture("scenes-zstd1.czi"));
    expect(warnings).toEqual([]);
    expect(node.members).toMatchObject([
      { path: "0", translate: [-25, -3.5] },
      { path: "1", translate: [25, -3.5] },
    ]);
    for (const [p, image] of (await images()).entries()) {
      await expectPixels(site, image, { c: 2, z: 2, y: 12, x: 28 }, (at) =>
        valueAt({ ...at, p, m: Number(at.x >= 12) }),
      );
      expect(image.channels.map(({ name }) => name)).toEqual(["Nuclei", "Actin"]);
      expect(stepsOf(image)).toEqual({ z: "2 micrometer", y: "0.5 micrometer", x: "0.5 micrometer" });
    }
  });

  test("tiles can be opened apart, with what they hid", async () => {
    const { site, node } = await opened("a.czi", fixture("scenes-zstd1.czi"));
    const apart = { ...node.members[1].address, tiles: "apart" };
    expect((await site.open(apart)).node.members).toMatchObject([
      { name: "Tile 1", cell: [0, 0] },
      { name: "Tile 2", cell: [0, 1] },
    ]);
    const tiles = await site.images(apart);
    await expectPixels(site, tiles[0], { c: 2, z: 2, ...PLANE }, (at) => valueAt({ ...at, p: 1 }));
  });

  test.each([
    ["bgr24-zstd0.czi", { ...PLANE, s: 3 }],
    ["bgr48.czi", { ...PLANE, s: 3 }],
    ["float32.czi", PLANE],
  ])("%s", async (name, sizes) => {
    const { site, node } = await opened(name, fixture(name));
    await expectPixels(site, node.image, sizes);
  });
});

describe("sub-blocks", () => {
  test.each([
    ["grey16.jxr", {}, PLANE],
    ["rgb16.jxr", { samples: 3 }, { ...PLANE, s: 3 }],
    ["bgr8.jxr", { dtype: "uint8", samples: 3 }, { ...PLANE, s: 3 }],
  ])("in JPEG XR: %s", async (name, format, sizes) => {
    const { site, node } = await open([{ rect, compression: 4, data: fixture(name), ...format }]);
    await expectPixels(site, node.image, sizes);
  });

  test("whose picture is a row short are not sheared, and those of another size are refused", async () => {
    const data = fixture("grey16.jxr");
    const short = await open([{ rect: [0, 0, 15, 13], compression: 4, data }]);
    await expectPixels(short.site, short.node.image, { y: 13, x: 15 }, ({ x, y }) =>
      valueAt({ x, y: Math.min(y, 11) }),
    );
    const { site, node } = await open([{ rect: [0, 0, 12, 16], compression: 4, data }]);
    await expect(site.pixel(node.image, {})).rejects.toThrow(/not the 12 × 16 pixels/);
  });

  test("on any dimensions, which need not start at 0", async () => {
    const blocks = planes({ v: 2, h: 2, t: 2 }).map(({ at }) => ({ rect, at: { ...at, t: at.t + 5, b: 0 } }));
    const { site, node } = await open(blocks);
    await expectPixels(site, node.image, { v: 2, h: 2, t: 2, ...PLANE }, (at) => valueAt({ ...at, t: at.t + 5 }));
  });

  test("that hold a whole line scan are shown against time", async () => {
    const { site, node } = await open([0, 1].map((c) => ({ rect: [0, 0, 16, 1], at: { c, t: 0 }, depth: { t: 9 } })));
    expect(node.image.plane).toEqual([3, 1]);
    await expectPixels(site, node.image, { c: 2, t: 9, y: 1, x: 16 });
  });

  test("of grey beside colour, and of another type, keep their values", async () => {
    const { site, node } = await open([
      { rect, at: { c: 0 }, dtype: "uint8", samples: 3 },
      { rect, at: { c: 1 } },
    ]);
    await expectPixels(site, node.image, { c: 2, ...PLANE, s: 3 }, (at) =>
      at.c ? valueAt({ ...at, s: 0 }) : valueAt(at, "uint8"),
    );
  });

  test("of a coarser detector are enlarged, and make no pyramid", async () => {
    const { site, node } = await open([
      { rect, at: { c: 0 } },
      { rect, at: { c: 1 }, stored: [16, 3] },
    ]);
    expect(node.image.levels).toHaveLength(1);
    await expectPixels(site, node.image, { c: 2, ...PLANE }, (at) =>
      valueAt({ ...at, y: at.c ? at.y - (at.y % 4) : at.y }),
    );
  });

  test("that are large are read in strips", async () => {
    const data = Uint8Array.from({ length: 1200 * 1000 * 3 }, (_, i) => i % 251);
    const { site, node } = await open([{ rect: [0, 0, 1200, 1000], dtype: "uint8", samples: 3, data }]);
    expect(await site.pixel(node.image, { y: 500, x: 7, s: 0 })).toBe(((500 * 1200 + 7) * 3 + 2) % 251);
    expect(site.traffic.bytes).toBeLessThan(data.length / 5);
  });
});

describe("a pyramid", () => {
  const tiles = positionsIn({ y: 2, x: 3 }).map(({ x, y }) => ({
    rect: [900 + 40 * x, 300 + 40 * y, 40, 40],
    at: { c: 0 },
  }));
  const reduced = (area, stored) => ({ rect: area, stored, at: { c: 0 }, pyramid: 2 });

  test("has a level for each factor, whole or not, which slivers at its edge join", async () => {
    const { site, node } = await open([
      ...tiles,
      reduced([900, 300, 117, 80], [39, 26]),
      reduced([1017, 300, 3, 7], [1, 2]),
      reduced([900, 300, 120, 80], [48, 32]),
      reduced([900, 300, 120, 80], [13, 8]),
    ]);
    expect(node.image.levels.map(({ scale }) => scale[1])).toEqual([1, 2.5, 3, 9]);
    await expectPixels(
      site,
      node.image,
      { y: 32, x: 48 },
      ({ x, y }) => valueAt({ x: 900 + Math.floor(2.5 * x), y: 300 + Math.floor(2.5 * y) }),
      1,
    );
    expect(await site.pixel(node.image, { x: 39 }, 2)).toBe(valueAt({ x: 1017, y: 300 }));
  });

  test("takes from a finer level what it leaves out", async () => {
    const { site, node } = await open([...tiles, reduced([900, 300, 80, 80], [40, 40])]);
    await expectPixels(
      site,
      node.image,
      { y: 40, x: 60 },
      ({ x, y }) => valueAt({ x: 900 + 2 * x, y: 300 + 2 * y }),
      1,
    );
  });

  test("lets a large slide be seen from a small part of its bytes", async () => {
    const data = new Uint8Array(256 * 256);
    const slide = positionsIn({ y: 12, x: 12 }).map(({ x, y }, m) => ({
      rect: [250 * x, 250 * y, 256, 256],
      at: { m },
      dtype: "uint8",
      data,
    }));
    const bytes = writeCzi([...slide, { rect: [0, 0, 3006, 3006], stored: [111, 111], dtype: "uint8", pyramid: 2 }]);
    const { site, node } = await opened("a.czi", bytes);
    expect(await site.pixel(node.image, { x: 1 }, 1)).toBe(27);
    expect(site.traffic.bytes).toBeLessThan(bytes.length / 100);
  });
});

test("gives the names of scenes, the time step, and ZEN's display settings", async () => {
  const xml = `
    <Information><Image><Dimensions>
      <S><Scenes><Scene Index="1" Name="P2"><Shape Name="B3"/></Scene></Scenes></S>
      <T><Positions><List><Offsets>0 60.1 120</Offsets></List></Positions></T>
      <Channels><Channel Id="a"/><Channel Id="b"><EmissionWavelength>520</EmissionWavelength></Channel></Channels>
    </Dimensions></Image></Information>
    <DisplaySetting><Channels>
      <Channel Id="b" Name="GFP"><High>0.25</High><BitCountRange>14</BitCountRange><IsSelected>false</IsSelected></Channel>
      <Channel Id="a" Name="Cy3"><Low>0.2</Low><High>0.4</High><Gamma>0.8</Gamma><Color>#FFFF7E00</Color></Channel>
    </Channels></DisplaySetting>`;
  const { site, node, images } = await open(planes({ s: 2, t: 3, c: 2 }), { xml });
  expect(node.members.map(({ name }) => name)).toEqual(["Scene 1", "B3 P2"]);
  const [image] = await images();
  expect(stepsOf(image)).toEqual({ t: "60 second" });
  expect(image.channels).toMatchObject([
    { name: "Cy3", color: "#ff7e00", low: 13107, high: 26214, gamma: 0.8, visible: true },
    { name: "GFP", color: "#00ff00", visible: false },
  ]);
  expect(image.channels[1].high).toBeUndefined();
  expect((await site.documents(image))[0].text).toContain(xml);
});

describe("a file with faults", () => {
  const cutIn = (bytes, block) =>
    bytes.subarray(0, [...bytes.toString("latin1").matchAll(/ZISRAWSUBBLOCK/g)][block].index + 500);

  test("that is cut short names the planes that its directory lists in vain", async () => {
    const { site, node, warnings } = await opened(
      "a.czi",
      cutIn(writeCzi(planes({ z: 4 }), { directoryFirst: true }), 2),
    );
    expect(warnings).toEqual([expect.stringMatching(/Incomplete or missing: z 3\/4; z 4\/4/)]);
    expect(await site.pixel(node.image, { z: 1 })).toBe(valueAt({ z: 1 }));
    await expect(site.pixel(node.image, { z: 2 })).rejects.toMatchObject({ code: "truncated" });
  });

  test("that has lost its directory is read from the sub-blocks themselves", async () => {
    const { site, node, warnings } = await opened("a.czi", cutIn(writeCzi(planes({ t: 9, z: 3 })), 19));
    expect(warnings.join()).toMatch(/lost its directory.*Incomplete or missing: t 7\/7, z 2\/3/);
    expect(sizesOf(node.image)).toEqual({ t: 7, z: 3, ...PLANE });
    expect(await site.pixel(node.image, { t: 6, z: 0, x: 2 })).toBe(valueAt({ t: 6, x: 2 }));
    await expect(site.pixel(node.image, { t: 6, z: 2 })).rejects.toMatchObject({ code: "truncated" });
  });

  test.each([
    ["<Information><Image><SizeZ>5</SizeZ></Image></Information>", /pixels for 2 slices, not 5/],
    ["<Information>", /not well-formed XML/],
  ])("whose metadata is %s is shown with a warning", async (xml, message) => {
    const { site, node, warnings } = await open(planes({ z: 2 }), { xml });
    expect(warnings).toEqual([expect.stringMatching(message)]);
    await expectPixels(site, node.image, { z: 2, ...PLANE });
  });

  test.each([
    [{ part: 1 }, /in another file/],
    [{ compression: 7, data: Buffer.alloc(9) }, /compression 7/],
    [{ data: Buffer.alloc(9) }, /holds 9 of the 384 bytes/],
  ])("gives no pixels for a sub-block like %o", async (fault, message) => {
    const { site, node } = await open([{ rect, ...fault }]);
    await expect(site.pixel(node.image, {})).rejects.toThrow(message);
  });

  test.each([
    ["zstd", () => fixture("scenes-zstd1.czi")],
    [
      "a pyramid",
      () =>
        writeCzi([...planes({ m: 2, c: 2 }), { rect, at: { c: 0 }, stored: [8, 6], pyramid: 2 }], {
          directoryFirst: true,
        }),
    ],
  ])("survives seeded damage: %s", async (_, make) => {
    await expectToSurviveDamage("a.czi", make(), { rounds: 80 });
  });
});

import { describe, expect, test } from "vitest";
import { expectToSurviveDamage } from "../../../test/files.ts";
import { f64, valueAt } from "../../../test/vendor/bytes.ts";
import { expectPixels, opened, stepsOf } from "../../../test/vendor/expect.ts";
import { LOOPS, writeNd2 } from "../../../test/vendor/nd2.ts";
import { openViewer } from "../../../test/viewer.ts";

const { time, phases, stack, spectrum, points } = LOOPS;
const TWO = [
  ["DAPI", 0xff0000, 1],
  ["mCherry", 0x0080ff, 1],
];
const PLANE = { y: 5, x: 7 };
const open = (options) => opened("a.nd2", writeNd2(options));

test.each([
  ["one plane with padded rows", {}, PLANE],
  ["time, depth and channels", { loops: [time(2), stack(3)], channels: TWO }, { t: 2, z: 3, c: 2, ...PLANE }],
  ["depth outside time", { loops: [stack(2), time(3)] }, { z: 2, t: 3, ...PLANE }],
  ["a loop over channels", { loops: [time(2), spectrum(2), stack(2)], channels: TWO }, { t: 2, z: 2, c: 2, ...PLANE }],
  ["phases, one switched off", { loops: [phases([2, 5, 1], [1, 0, 1])] }, { t: 3, ...PLANE }],
  ["lossless frames", { loops: [stack(2)], channels: TWO, dtype: "uint8", lossless: true }, { z: 2, c: 2, ...PLANE }],
  ["compressed metadata", { loops: [time(2)], packedMetadata: true }, { t: 2, ...PLANE }],
  ["floats", { dtype: "float32" }, PLANE],
  ["colour", { dtype: "uint8", channels: [["", 0, 3]] }, { ...PLANE, s: 3 }],
  [
    "two colour channels",
    {
      channels: [
        ["A", 0, 3],
        ["B", 0, 3],
      ],
    },
    { c: 2, ...PLANE, s: 3 },
  ],
  ["the XML of version 2", { loops: [time(2), stack(2)], channels: TWO, version: 2 }, { t: 2, z: 2, c: 2, ...PLANE }],
])("reads %s", async (_, options, sizes) => {
  const { site, node, warnings } = await open(options);
  expect(warnings).toEqual([]);
  await expectPixels(site, node.image, sizes);
});

test("gives sizes, names, colours, the bit depth and the metadata", async () => {
  const { site, node } = await open({
    loops: [time(2), stack(3)],
    channels: TWO,
    attributes: { uiBpcSignificant: 12 },
  });
  expect(stepsOf(node.image)).toEqual({
    t: "0.5 second",
    z: "1.5 micrometer",
    y: "0.5 micrometer",
    x: "0.5 micrometer",
  });
  expect(node.image.channels).toMatchObject([
    { name: "DAPI", color: "#0000ff", bounds: [0, 4095] },
    { name: "mCherry", color: "#ff8000" },
  ]);
  const { text } = (await site.documents(node.image)).find(({ name }) => name === "ImageAttributesLV");
  expect(JSON.parse(text)).toMatchObject({ uiWidth: 7, uiBpcSignificant: 12 });
});

test("takes the time step from when frames were taken, and the limits that the user set", async () => {
  const sCompLutParam = { a00: { uiMinSrc: 100, uiMaxSrc: 900 }, a01: { uiMinSrc: 0, uiMaxSrc: 65535 } };
  const extra = {
    "CustomData|AcqTimesCache": f64(40, 90, 2040, 2090),
    "CustomDataVar|LUTDataV1_0": { m_bViewLut: true, m_sLutParam: { sCompLutParam } },
  };
  const { image } = (await open({ loops: [time(2), stack(2)], channels: TWO, extra })).node;
  expect(stepsOf(image).t).toBe("2 second");
  expect(image.channels.map(({ low, high }) => [low, high])).toEqual([
    [100, 900],
    [undefined, undefined],
  ]);
});

test("the first sample of a colour pixel is drawn blue", async () => {
  const { image } = (await open({ dtype: "uint8", channels: [["Brightfield", 0xffffff, 3]] })).node;
  expect(image.rgb).toBe(true);
  expect(image.channels.find(({ at }) => at.s === 0).color).toBe("#0000ff");
});

test("a colour channel beside a grey one makes four channels", async () => {
  const { image } = (await open({ channels: [["HE", 0, 3], TWO[0]] })).node;
  expect(image.channels.map(({ name }) => name)).toEqual(["HE blue", "HE green", "HE red", "DAPI"]);
});

describe("positions", () => {
  const wells = [
    ["A1", 0, 0],
    ["skipped", 9000, 0],
    ["", 18000, 500],
  ];

  test.each([
    ["inside time", (loop) => [time(2), loop, stack(2)]],
    ["outermost", (loop) => [loop, time(2), stack(2)]],
  ])("%s are a collection, without those switched off", async (_, around) => {
    const { site, node, images } = await open({ loops: around(points(wells, [1, 0, 1])) });
    expect(node).toMatchObject({ kind: "collection", arrangement: "grid" });
    expect(node.members).toMatchObject([
      { path: "0", name: "A1" },
      { path: "1", name: "Position 2", properties: { "Stage x (µm)": "18000", "Stage y (µm)": "500" } },
    ]);
    for (const [p, image] of (await images()).entries()) {
      await expectPixels(site, image, { t: 2, z: 2, ...PLANE }, (at) => valueAt({ ...at, p }));
    }
  });

  test("share limits that are measured on more than the first", async () => {
    const { frame } = await openViewer(
      new Map([["a.nd2", new Uint8Array(writeNd2({ loops: [points(wells)] }))]]),
      "a.nd2",
    );
    const highs = frame.groups.flat().map(({ paint }) => paint.shadings[0].window[1]);
    expect(highs).toEqual(Array(3).fill(highs[0]));
    expect(highs[0]).toBeGreaterThan(valueAt({ p: 2 }));
  });

  test("that adjoin are laid out as on the stage, which the camera is turned against", async () => {
    const loops = [
      points([
        ["", 100, 50],
        ["", 97, 50],
        ["", 97, 52],
      ]),
    ];
    const { node } = await open({ loops, picture: { dStgLgCT11: -1, dStgLgCT22: -1 } });
    expect(node.arrangement).toBe("overlay");
    expect(node.members.map(({ translate }) => translate)).toEqual([
      [-100, 50],
      [-97, 50],
      [-97, 52],
    ]);
  });
});

test("a long file opens, and shows a plane, from a small part of its bytes", async () => {
  const bytes = writeNd2({ width: 16, height: 16, loops: [time(100)] });
  const { site, node } = await opened("a.nd2", bytes);
  expect(await site.pixel(node.image, { t: 90, x: 3 })).toBe(valueAt({ t: 90, x: 3 }));
  expect(site.traffic.bytes).toBeLessThan(bytes.length / 10);
});

describe("a file with faults", () => {
  test("that was stopped early shows the frames it has, and names the rest", async () => {
    const { site, node, warnings } = await open({ loops: [time(3), stack(2)], frames: 3 });
    expect(warnings).toEqual([expect.stringMatching(/holds 3 of 6 frames. Those from t 2\/3, z 2\/2 on are missing/)]);
    expect(await site.pixel(node.image, { t: 1, z: 0 })).toBe(valueAt({ t: 1 }));
    await expect(site.pixel(node.image, { t: 1, z: 1 })).rejects.toMatchObject({ code: "truncated" });
  });

  test("that has lost only its map is read in full", async () => {
    const { site, node } = await opened("a.nd2", writeNd2({ loops: [stack(3)] }).subarray(0, -50));
    await expectPixels(site, node.image, { z: 3, ...PLANE });
  });

  test.each([false, true])("that is cut among its frames finds their size again (lossless: %s)", async (lossless) => {
    const bytes = writeNd2({ width: 30, height: 20, loops: [stack(4)], channels: TWO, lossless });
    const { site, node, warnings } = await opened("a.nd2", bytes.subarray(0, bytes.indexOf("ImageDataSeq|2") + 99));
    expect(warnings.join()).toMatch(/holds 2 of 4 frames. Those from z 3\/4 on.*taken to be 30 × 20 pixels/);
    expect(await site.pixel(node.image, { z: 1, c: 1, y: 19, x: 29 })).toBe(valueAt({ z: 1, c: 1, y: 19, x: 29 }));
  });

  test("that has more frames than its loops explain says so", async () => {
    expect((await open({ loops: [stack(2)], frames: 4 })).warnings.join()).toMatch(
      /has 4 frames, but its loops account for 2/,
    );
  });

  test("whose frames are smaller than it says gives no pixels", async () => {
    const { site, node } = await open({ attributes: { uiHeight: 6 } });
    await expect(site.pixel(node.image, {})).rejects.toThrow(/frame 0 has 80 bytes, where its metadata describes 96/);
  });

  test("with lossy compression is refused, with the cure", async () => {
    await expect(open({ attributes: { eCompression: 1 } })).rejects.toThrow(/lossy.*Save it from NIS-Elements/);
  });

  test.each([{}, { lossless: true, packedMetadata: true }])("survives seeded damage: %o", async (options) => {
    const loops = [
      points([
        ["A", 0, 0],
        ["B", 9, 0],
      ]),
      time(2),
    ];
    await expectToSurviveDamage("a.nd2", writeNd2({ loops, channels: TWO, ...options }), { rounds: 60 });
  });
});

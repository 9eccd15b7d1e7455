import { beforeEach, describe, expect, test } from "vitest";
import { writeArray, writeGroup, writeImage } from "../../../../scripts/zarr/write.ts";
import { apply } from "../../../model/geometry.ts";
import { pixelsToPhysical } from "../../../model/image.ts";
import { ORIGIN, TestSite } from "../../test-site.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const axes = ["y", "x"].map((name) => ({ name, type: "space", unit: "micrometer" }));
const v1Path = (path, type = "zarr") => ({ type, path });
const v2Path = (href, type = "zarr") => ({ type, format: "relative", href });
const scale = (...numbers) => ({ type: "scale", scale: numbers });
const translation = (...numbers) => ({ type: "translation", translation: numbers });

const writeRoot = (path, node) => writeGroup(site.files, path, 3, { ome: { version: "0.x", ...node } });
const writeOrdinary = (path, attributes) =>
  writeImage(site.files, path, { axes: "yx", levels: [{ shape: [2, 2] }], attributes, value: () => 1 });
const writeLevel = (path, side, format = 3) =>
  writeArray(site.files, path, {
    format,
    shape: [side, side],
    chunks: [side, side],
    dtype: "uint8",
    value: () => side,
  });

function openCollection(node) {
  writeRoot("c", { type: "collection", ...node });
  return site.open("c");
}

const INLINE = {
  v2: {
    coordinateSystems: [{ type: "coordinate_system", id: "p", axes }],
    coordinateTransformations: [{ ...scale(0.5, 0.25), input: "m", output: "p" }],
    data: [
      { type: "array", path: v2Path("a") },
      { type: "array", path: v2Path("./b"), downsamplingTransformations: [scale(2, 2), translation(0.5, 0.5)] },
    ],
  },
  v1: {
    attributes: { coordinateSystems: [{ id: "p", axes }] },
    nodes: [
      ["a", scale(0.5, 0.25)],
      ["b", { type: "sequence", transformations: [scale(1, 0.5), translation(0.25, 0.125)] }],
    ].map(([id, step]) => ({
      type: "singlescale",
      id,
      path: v1Path(`./${id}`),
      attributes: { coordinateTransformations: [{ ...step, input: { id }, output: { id: "p" } }] },
    })),
  },
};

describe.each(["v1", "v2"])("a %s multiscale", (draft) => {
  const node = { type: "multiscale", id: "m", ...INLINE[draft] };
  const expected = {
    axes,
    scaled: true,
    levels: [
      { shape: [4, 4], scale: [0.5, 0.25], translation: [0, 0] },
      { shape: [2, 2], scale: [1, 0.5], translation: [0.25, 0.125] },
    ],
  };
  beforeEach(() => Promise.all([writeLevel("c/a", 4), writeLevel("c/b", 2, 2)]));

  test("opens as a root", async () => {
    writeRoot("c", node);
    const image = await site.image("c");
    expect(image).toMatchObject(expected);
    expect(await site.pixel(image, [1, 1], 1)).toBe(2);
  });

  test("opens inline, without its document being read again", async () => {
    const { members } = (await openCollection({ nodes: [node] })).node;
    site.takeRequests();
    expect(members[0].path).toBe("m");
    expect(await site.image(members[0].address)).toMatchObject(expected);
    expect(site.takeRequests()).not.toContain("c/zarr.json");
  });

  test("opens by reference from a standalone file", async () => {
    writeRoot("c", node);
    const path = (draft === "v1" ? v1Path : v2Path)("../c");
    site.put("lists/study.json", { ome: { type: "collection", nodes: [{ type: "multiscale", id: "n", path }] } });
    expect(await site.images("lists/study.json")).toMatchObject({ "../c": expected });
  });
});

test("levels with absolute paths are read from there, without the source's query", async () => {
  await writeLevel("elsewhere/0", 4);
  const nodes = [{ type: "singlescale", path: v1Path(`${ORIGIN}/elsewhere/0`) }];
  writeRoot("c", { type: "multiscale", nodes });
  expect(await site.image({ url: `${ORIGIN}/c?secret` })).toMatchObject({
    url: `${ORIGIN}/elsewhere`,
    levels: [{ path: "0" }],
  });
});

test("ids are paths from the source, through inline, JSON and Zarr collections to ordinary images", async () => {
  const image = (path) => ({ type: "multiscale", name: "image", path: v1Path(path) });
  await openCollection({
    nodes: [
      { type: "collection", name: "day 2", nodes: [image("./day 2/two")] },
      { type: "collection", name: "file", path: v1Path("./sub/list", "json") },
      { type: "collection", name: "group", path: v1Path("./group") },
      { type: "multiscale", name: "bare path", path: "./bare" },
    ],
  });
  site.put("c/sub/list", { ome: { type: "collection", nodes: [image("./a")] } });
  writeRoot("c/group", { type: "collection", nodes: [image("b")] });
  const ids = ["day 2/two", "sub/a", "group/b", "bare"];
  for (const id of ids) await writeOrdinary(`c/${id}`);
  expect(Object.keys(await site.images("c"))).toEqual(ids);
});

test("inline images that share a name in different collections have different ids", async () => {
  await writeLevel("c/a", 2);
  const nodes = [{ type: "multiscale", name: "raw", nodes: [{ type: "singlescale", path: v1Path("a") }] }];
  await openCollection({ nodes: ["one", "two"].map((name) => ({ type: "collection", name, nodes })) });
  expect(Object.keys(await site.images("c"))).toEqual(["one/raw", "two/raw"]);
});

describe.each([
  ["v1", (id) => ({ id })],
  ["April", (id) => id],
])("a plate of the %s draft", (_, to) => {
  const plate = {
    rows: [{ id: "A" }, { id: "B" }],
    columns: [
      { id: "c1", name: "01" },
      { id: "c2", name: "02" },
    ],
    acquisitions: [{ id: "r1", name: "round 1" }, { id: "r2" }],
  };
  const field = (id, attributes) => ({ type: "multiscale", id, path: v1Path(`./b2/${id}`), attributes });
  const well = (row, column, rest) => ({
    type: "collection",
    name: "w",
    attributes: { well: { row: to(row), column: to(column) } },
    ...rest,
  });

  test("has wells, acquisitions and labels", async () => {
    const labels = {
      source: [to("f0")],
      labelAttributes: [{ labelValue: 7, color: [255, 128, 0, 255], class: "mitotic" }],
    };
    const nodes = [
      field("f0", { acquisition: to("r1") }),
      field("mask", { labels }),
      { type: "collection", name: "second", attributes: { acquisition: to("r2") }, nodes: [field("f1")] },
    ];
    writeRoot("c/a1", { type: "collection", nodes: [field("f0")] });
    const { node } = await openCollection({
      attributes: { plate },
      nodes: [well("B", "c2", { nodes }), well("A", "c1", { path: v1Path("./a1") })],
    });
    expect(node).toMatchObject({
      kind: "plate",
      rows: ["A", "B"],
      columns: ["01", "02"],
      acquisitions: [
        { id: "r1", name: "round 1" },
        { id: "r2", name: "r2" },
      ],
      members: [
        { name: "A01", cell: [0, 0] },
        { name: "B02", cell: [1, 1], node: { kind: "well" } },
      ],
    });
    const { members } = node.members[1].node;
    expect(members).toMatchObject([
      { path: "b2/f0", acquisition: "r1" },
      { path: "b2/mask", role: "labels", labelFor: ["b2/f0"] },
      { path: "b2/f1", acquisition: "r2" },
    ]);
    await writeOrdinary("c/b2/mask");
    expect(await site.image(members[1].address)).toMatchObject({
      role: "labels",
      labelStyle: { colors: { 7: [255, 128, 0, 255] }, properties: { 7: { class: "mitotic" } } },
    });
    expect((await site.group(node.members[0].address)).kind).toBe("well");
  });
});

test("an empty labels attribute marks labels, and leaves them their own colours", async () => {
  await writeOrdinary("c/mask", { "image-label": { colors: [{ "label-value": 1, rgba: [1, 2, 3, 4] }] } });
  const { node } = await openCollection({
    nodes: [{ type: "multiscale", path: v1Path("mask"), attributes: { labels: {} } }],
  });
  expect(node.members[0].role).toBe("labels");
  expect((await site.image(node.members[0].address)).labelStyle.colors).toEqual({ 1: [1, 2, 3, 4] });
});

describe("a scene", () => {
  const nodes = ["left", "right"].map((id) => ({ type: "multiscale", id, path: v1Path(`./${id}.zarr`) }));
  const coordinateSystems = [{ id: "w", axes }];
  const scene = (input, output) => ({
    coordinateSystems,
    coordinateTransformations: [{ ...translation(3, 410), input, output }],
  });

  beforeEach(() => Promise.all(["left", "right"].map((name) => writeOrdinary(`c/${name}.zarr`))));

  /** Where the pixel at y = 0, x = 1 of each member lies. */
  async function spots({ members }) {
    const images = await Promise.all(members.map(({ address }) => site.image(address)));
    return images.map((image) => apply(pixelsToPhysical(image), image.plane[0] === 1 ? [1.5, 0.5] : [0.5, 1.5]));
  }

  test.each([
    ["v2", { traits: [{ type: "scene", ...scene({ ref: "p", path: v2Path("./right.zarr") }, "w") }] }],
    ["v1", { attributes: { scene: scene({ id: "p", path: v1Path("right.zarr") }, { id: "w" }) } }],
    ["April", { attributes: scene("right", "w") }],
  ])("of the %s draft translates its members", async (_, rest) => {
    const { node } = await openCollection({ nodes, ...rest });
    expect([node.arrangement, ...(await spots(node))]).toEqual(["overlay", [1, 0], [411, 3]]);
  });

  test("is walked over several edges, in both directions, whatever their type", async () => {
    const coordinateTransformations = [
      {
        type: "affine",
        affine: [
          [0, 1, 50],
          [-1, 0, 80],
        ],
        input: "left",
        output: "w",
      },
      { ...translation(30, 5), input: "left", output: "right" },
    ];
    const { node } = await openCollection({ nodes, attributes: { coordinateSystems, coordinateTransformations } });
    expect(await spots(node)).toEqual([
      [80, 51],
      [110, 46],
    ]);
  });

  test("moves an inline collection as a whole", async () => {
    const { node } = await openCollection({
      nodes: [{ type: "collection", id: "pair", nodes }],
      attributes: scene("pair", "w"),
    });
    expect(node.members[0].placement).toEqual([1, 0, 0, 1, 410, 3]);
  });

  test("warns of what it cannot apply", async () => {
    const coordinateTransformations = [{ type: "rotation", input: "left", output: "w" }];
    const { warnings } = await openCollection({ nodes, attributes: { coordinateTransformations } });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("rotation") }]);
  });
});

describe("what is not understood", () => {
  const image = { type: "multiscale", id: "a", path: v2Path("a") };
  const manifest = (mustUnderstand) => [{ id: "https://ext.test/warp", mustUnderstand, schemas: [] }];
  const traits = [{ type: "https://ext.test/warp/field" }];

  test("is skipped, with one warning for each type", async () => {
    const { node, warnings } = await openCollection({ nodes: [{ type: "x:mesh" }, image, { type: "x:mesh" }] });
    expect(node.members).toHaveLength(1);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/2 nodes.*x:mesh/) }]);
  });

  test.each([
    [true, 1],
    [false, 2],
  ])("in a trait with mustUnderstand %s leaves %i members", async (must, count) => {
    const { node, warnings } = await openCollection({
      extensionManifest: manifest(must),
      nodes: [image, { ...image, traits }],
    });
    expect([node.members.length, warnings.length]).toEqual([count, 2 - count]);
  });

  test("but must be, on the root, is an error that names the extension", async () => {
    await expect(openCollection({ extensionManifest: manifest(true), traits, nodes: [image] })).rejects.toThrow(
      "ext.test/warp",
    );
  });

  test.each([
    ["an unknown format", { type: "zarr", format: "s3", href: "a" }],
    ["an unknown type", { type: "tiff", path: "a" }],
    ["a URL that claims to be relative", v2Path(`${ORIGIN}/c/a`)],
    ["a file URL", v1Path("file:///c/a")],
  ])("in a path, such as %s, fails that member alone", async (_, path) => {
    await writeOrdinary("c/a");
    const { node } = await openCollection({ nodes: [{ ...image, path }, image] });
    const results = await Promise.allSettled(node.members.map(({ address }) => site.open(address)));
    expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
  });
});

test("inline collections nest no deeper than the limit", async () => {
  const nest = (depth) => ({ type: "collection", nodes: depth > 0 ? [nest(depth - 1)] : [] });
  await expect(openCollection(nest(40))).rejects.toMatchObject({ code: "limit" });
});

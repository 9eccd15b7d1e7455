import { beforeEach, describe, expect, test } from "vitest";
import { writeArray, writeGroup } from "../../../../scripts/zarr/write.ts";
import { apply } from "../../../model/geometry.ts";
import { freeAxes, levelSpan, onPlane, pixelsToPhysical } from "../../../model/image.ts";
import { ORIGIN, TestSite } from "../../test-site.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const system = (name, letters = "yx", unit = "micrometer") => ({
  name,
  axes: [...letters].map((letter) => ({ name: letter, type: "space", unit })),
});
const end = (value) => (typeof value === "string" ? { name: value } : value);
const edge = (input, output, transformation) => ({ ...transformation, input: end(input), output: end(output) });
const scale = (...numbers) => ({ type: "scale", scale: numbers });
const translation = (...numbers) => ({ type: "translation", translation: numbers });
const affine = (...rows) => ({ type: "affine", affine: rows });
const TURN = affine([0, 1, 50], [-1, 0, 80]);
const WARP = { type: "displacements", path: "field" };
const close = (point) => point.map((value) => expect.closeTo(value, 6));

const writeOme = (path, ome) => writeGroup(site.files, path, 3, { ome: { version: "0.6", ...ome } });
const writeValues = (path, shape, value, rest) =>
  writeArray(site.files, path, { format: 3, shape, chunks: shape, dtype: "uint8", value, ...rest });

async function write(path, { own = system("own"), systems = [], edges, levels = [{ type: "identity" }], rest }) {
  const datasets = levels.map((level, i) => ({
    path: `s${i}`,
    coordinateTransformations: [edge({ path: `s${i}` }, "own", level)],
  }));
  writeOme(path, {
    multiscales: [{ coordinateSystems: [...systems, own], datasets, coordinateTransformations: edges }],
    ...rest,
  });
  for (const i of levels.keys())
    await writeValues(
      `${path}/s${i}`,
      own.axes.map(() => 8 >> i),
      () => 1,
    );
}

async function open(options, asked) {
  await write("a", options);
  const { node, ...rest } = await site.open({ url: `${ORIGIN}/a`, system: asked });
  return { ...node, ...rest };
}

const openIn = (stage, transformation, own) =>
  open({ own, systems: [stage], edges: [edge("own", "stage", transformation)] });

/** Where the centre of a pixel is drawn, as x and y. */
const spotOf = (image, ...index) =>
  apply(
    pixelsToPhysical(image),
    onPlane(image, index).map((at) => at + 0.5),
  );

describe("an image", () => {
  test("takes its axes from the system that its levels name, wherever that is listed", async () => {
    const levels = [scale(2, 3), { type: "sequence", transformations: [scale(4, 6), translation(1, 1.5)] }];
    const { image, warnings } = await open({ systems: [system("other", "ab")], levels });
    expect(image.axes.map(({ name }) => name)).toEqual(["y", "x"]);
    expect(image.levels[1]).toMatchObject({ scale: [4, 6], translation: [1, 1.5] });
    expect(warnings).toEqual([]);
  });

  test.each([
    [undefined, "far", [178, 53]],
    ["unheard of", "far", [178, 53]],
    ["stage", "stage", [78, 53]],
    ["own", "own", [3, 2]],
  ])("asked for in %j is shown in %j", async (asked, shown, spot) => {
    const edges = [edge("own", "stage", TURN), edge("far", "stage", translation(0, -100))];
    const opened = await open({ systems: [system("stage"), system("far")], edges }, asked);
    expect(opened.systems).toEqual({ names: ["own", "stage", "far"], shown });
    expect(spotOf(opened.image, 2, 3)).toEqual(close(spot));
  });

  test("is sheared, and measured in the units of the display", async () => {
    const { image } = await openIn(system("stage", "yx", "millimeter"), affine([3, 0.4, 30], [0.3, 2, 20]));
    expect(spotOf(image, 2, 3)).toEqual(close([26.6, 37.2]));
    expect(image.axes.map(({ unit }) => unit)).toEqual(["millimeter", "millimeter"]);
  });

  test("shows another plane when its axes are permuted, with a slider that reads in the display's terms", async () => {
    const permuted = affine([0, 0, 5, 100], [1, 0, 0, 0], [0, 2, 0, 0]);
    const { image } = await openIn(system("stage", "zyx"), permuted, system("own", "zyx"));
    expect(spotOf(image, 1, 2, 3)).toEqual([4, 1]);
    expect(freeAxes(image)).toMatchObject([{ name: "x", scale: 5, translation: 100 }]);
  });

  test("gains an axis, and stays flat despite rounding error", async () => {
    const { image, warnings } = await openIn(system("stage", "zyx"), affine([6e-17, 0, 9], [1, 0, 0], [0, 1, 4]));
    expect([spotOf(image, 2, 3), warnings]).toEqual([[7, 2], []]);
  });

  test("takes its orientation from the display", async () => {
    const stage = system("stage");
    stage.axes[1].orientation = { type: "anatomical", value: "left-to-right" };
    expect((await openIn(stage, scale(1, -1))).image.orientation).toEqual(["right-to-left", undefined]);
  });

  test("reads a matrix from a compressed array of several chunks", async () => {
    const storage = { dtype: "float64", chunks: [1, 2], codec: "zstd", order: "F" };
    await writeValues("a/m", [2, 3], ([row, column]) => TURN.affine[row][column], storage);
    const { image } = await openIn(system("stage"), { type: "affine", path: "m" });
    expect(spotOf(image, 2, 3)).toEqual([78, 53]);
  });

  test("whose levels are themselves turned, as in a draft, keeps them in line", async () => {
    const { image } = await open({ levels: [affine([0, 2, 10], [-3, 0, 0]), affine([0, 4, 11], [-6, 0, -1.5])] });
    expect(spotOf(image, 2, 3)).toEqual(close([-6, 16]));
    expect(levelSpan(image, image.levels[1], 0)).toEqual({ factor: 2, offset: expect.closeTo(0) });
  });

  test.each([
    ["a warp", WARP, "field of displacements"],
    ["a tilt", affine([1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]), "tilted"],
    ["a skewed stack", affine([1, 0, 0, 0], [0, 1, 0, 0], [3, 0, 1, 0]), "shifted by a different amount"],
    ["a singular map", scale(1, 0, 1), "collapses"],
    ["an absent matrix", { type: "affine", path: "gone" }, "a/gone is listed in the metadata, but is not there"],
    ["an unknown type", { type: "spline" }, '"spline"'],
  ])("under %s is shown in its own system, and says why", async (_, transformation, reason) => {
    const { image, systems, warnings } = await openIn(system("stage", "zyx"), transformation, system("own", "zyx"));
    expect([systems.shown, spotOf(image, 1, 2, 3)]).toEqual(["own", [3, 2]]);
    expect(warnings).toMatchObject([{ code: "transformation", message: expect.stringContaining(reason) }]);
  });

  test("of SpatialData has alternatives rather than a chain, and declares its systems on the spot", async () => {
    const coordinateTransformations = [
      edge(system("yx"), system("global"), TURN),
      edge(system("yx"), system("big"), scale(9, 9)),
    ];
    writeOme("a", { multiscales: [{ axes: ["y", "x"], datasets: [{ path: "0" }], coordinateTransformations }] });
    await writeValues("a/0", [8, 8], () => 1);
    const { node, systems } = await site.open("a");
    expect([spotOf(node.image, 2, 3), systems.names]).toEqual([
      [78, 53],
      ["yx", "global", "big"],
    ]);
  });
});

test("labels are moved by their edge, and follow their image's plane and stretch", async () => {
  await write("a", {
    systems: [system("stage")],
    edges: [
      edge("own", "stage", affine([0, 2, 0], [3, 0, 0])),
      edge({ path: "labels/cells", name: "own" }, "own", translation(1, 4)),
    ],
  });
  writeOme("a/labels", { labels: ["cells"] });
  await write("a/labels/cells", { levels: [scale(2, 2)] });
  const { "": image, "labels/cells": labels } = await site.images("a");
  expect(labels.plane).toEqual(image.plane);
  expect(image.levels[0]).toMatchObject({ scale: [3, 2], translation: [0, 0] });
  expect(labels.levels[0]).toMatchObject({ scale: [6, 4], translation: [3, 8] });
});

describe("a scene", () => {
  const at = (path, name = "own") => ({ path, name });
  const staged = { systems: [system("stage")], edges: [edge("own", "stage", translation(0, 1000))] };

  async function openScene(scene, asked) {
    writeOme("s", { scene });
    const { node, systems } = await site.open({ url: `${ORIGIN}/s`, system: asked });
    const requests = site.takeRequests();
    const members = await Promise.all(node.members.map(({ address }) => site.open({ ...address, system: asked })));
    const spots = members.map((member, i) => [node.members[i].path, spotOf(member.node.image, 2, 3)]);
    return { node, systems, requests, spots: Object.fromEntries(spots), warnings: members.flatMap((m) => m.warnings) };
  }

  test("of tiles opens without reading them, and applies each one's own transformations once or not at all", async () => {
    await Promise.all([write("s/a", staged), write("s/b", staged)]);
    const { node, spots, requests } = await openScene({
      coordinateSystems: [system("slide")],
      coordinateTransformations: [edge(at("a"), "slide", TURN), edge("slide", at("b", "stage"), translation(5, 0))],
    });
    expect(node).toMatchObject({ kind: "collection", arrangement: "overlay" });
    expect(spots).toEqual({ a: [78, 53], b: [1003, -3] });
    expect(requests.filter((path) => /^s\/[ab]\//.test(path))).toEqual([]);
  });

  test.each([
    [undefined, "own (b)", { a: [-922, 53], b: [3, 2] }],
    ["own (a)", "own (a)", { a: [3, 2], b: [-48, -923] }],
  ])("with no system of its own, asked for in %j, is shown in %j", async (asked, shown, expected) => {
    await Promise.all([write("s/a", {}), write("s/b", staged), write("s/c", {})]);
    const coordinateTransformations = [edge(at("a"), at("b", "stage"), TURN), edge(at("c"), at("b"), scale(1, 1))];
    const { systems, spots } = await openScene(
      { coordinateTransformations: coordinateTransformations.reverse() },
      asked,
    );
    expect(systems).toEqual({ names: ["own (c)", "own (b)", "stage (b)", "own (a)"], shown });
    expect(spots).toMatchObject(expected);
  });

  test("of an early draft lies in the group itself, and names its images by bare paths", async () => {
    await write("s/a", {});
    const coordinateTransformations = [{ type: "mapAxis", mapAxis: { y: "x", x: "y" }, input: "a", output: "slide" }];
    writeOme("s", { coordinateSystems: [system("slide")], coordinateTransformations });
    expect(spotOf((await site.images("s")).a, 2, 3)).toEqual([2, 3]);
  });

  test("leaves an image with no route in its own system, with a warning", async () => {
    await write("s/a", {});
    const { spots, warnings } = await openScene({
      coordinateSystems: [system("slide"), system("island")],
      coordinateTransformations: [edge(at("a"), "island", TURN)],
    });
    expect(spots).toEqual({ a: [3, 2] });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("no chain of transformations") }]);
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { writeArray, writeGroup, writeImage } from "../../../scripts/zarr/write.ts";
import { physicalBounds } from "../../model/image.ts";
import { LIMITS } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import { TestSite } from "../test-site.ts";

const axes = ["y", "x"].map((name) => ({ name, type: "space", unit: "um", orientation: { value: "left-to-right" } }));
const systems = (...names) => names.map((name) => ({ name, axes }));
const scale = { type: "scale", scale: [2, 3] };
const steps = [
  scale,
  {
    type: "affine",
    affine: [
      [0, 1, 5],
      [1, 0, 5],
    ],
  },
  { type: "rotation", path: "0" },
  { type: "mapAxis", mapAxis: [1, 0] },
  { type: "projectAxis", createdOutputs: [], droppedInputs: [] },
  { type: "byDimension", transformations: [{ transformation: scale, inputAxes: [0, 1], outputAxes: [1, 0] }] },
  { type: "bijection", forward: scale, inverse: { type: "inverseOf", transformation: scale } },
];
const edge = (input, output) => ({ type: "sequence", transformations: steps, input, output });
const link = { type: "zarr", path: "A/1" };

/** Between them these use every key that is read. Each lies above the same array, and the same image. */
const DOCUMENTS = {
  "0.4 image": {
    multiscales: [
      {
        version: "0.4",
        axes,
        datasets: [{ path: "0", coordinateTransformations: [scale] }],
        coordinateTransformations: [scale],
      },
    ],
    omero: { channels: [{ color: "FF0000", window: { start: 1, end: 2 } }], rdefs: { defaultZ: 0 } },
    "image-label": { colors: [{ "label-value": 1, rgba: [1, 2, 3, 4] }], properties: [{ "label-value": 1, a: 1 }] },
  },
  "0.6 image": {
    version: "0.6",
    multiscales: [
      {
        coordinateSystems: systems("a", "b"),
        datasets: [{ path: "0", coordinateTransformations: [{ ...steps[1], output: { name: "a" } }] }],
        coordinateTransformations: [edge({ name: "a" }, { name: "b" })],
      },
    ],
  },
  scene: {
    scene: {
      coordinateSystems: systems("w", "v"),
      coordinateTransformations: [
        edge("v", "w"),
        { ...scale, input: { path: "A/1", name: "a" }, output: { name: "v" } },
      ],
    },
  },
  plate: {
    plate: {
      rows: [{ name: "A" }],
      columns: [{ name: "1" }],
      acquisitions: [{ id: 0 }],
      wells: [{ path: "A/1", rowIndex: 0, columnIndex: 0 }],
    },
  },
  well: { well: { images: [{ path: "A/1", acquisition: 0 }] } },
  collection: { collection: { images: [{ path: "A/1", row: 0, translate: [1, 2], rendering: { color: "f00" } }] } },
  "RFC-8 collection": {
    type: "collection",
    nodes: [
      {
        type: "collection",
        id: "c",
        nodes: [{ type: "multiscale", id: "m", path: link, attributes: { labels: { source: ["i"] } } }],
      },
      {
        type: "multiscale",
        id: "i",
        coordinateSystems: systems("p"),
        data: [{ path: "0" }],
        coordinateTransformations: [{ ...scale, input: "i", output: "p" }],
      },
    ],
    attributes: {
      coordinateSystems: systems("w"),
      coordinateTransformations: [edge("p", "w"), { ...scale, input: "c", output: "w" }],
    },
  },
};

const junk = fc.oneof(
  fc.constantFrom(undefined, null, 0, -1, 0.5, 1e300, "", "x", "../..", true, [], [[]], [0], {}, { toString: 1 }, [
    { toString: 1 },
  ]),
  fc.jsonValue({ maxDepth: 1 }),
);
const mutations = fc.array(fc.tuple(fc.noBias(fc.nat()), junk), { minLength: 1, maxLength: 2 });

function slotsOf(holder) {
  if (typeof holder !== "object" || holder === null) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...slotsOf(holder[key])]);
}

function mutated(document, changes) {
  const copy = JSON.parse(JSON.stringify(document));
  const slots = slotsOf(copy);
  for (const [position, value] of changes) {
    const [holder, key] = slots[position % slots.length];
    holder[key] = value;
  }
  return copy;
}

async function furnishedSite() {
  const site = new TestSite();
  const array = { shape: [2, 2], chunks: [2, 2], dtype: "uint8", codec: "gzip", value: ([y, x]) => Number(y === x) };
  await writeArray(site.files, "g/0", { ...array, format: 3, shards: [2, 2] });
  await writeArray(site.files, "v2", { ...array, format: 2 });
  await writeImage(site.files, "g/A/1", { axes: "yx", levels: [{ shape: [2, 2] }], value: () => 1 });
  return site;
}

/** A group that lists itself is cut short by the Scene, so only its own members are opened here. */
async function expectOpenedOrExplained(site, target, depth = 0) {
  const opened = target.node ? target : await site.open(target.address ?? target).catch((error) => error);
  if (opened instanceof Error) return expect(opened, opened.stack).toBeInstanceOf(ViewerError);
  if (opened.node.kind === "image") return expect(Object.values(physicalBounds(opened.node.image))).not.toContain(NaN);
  for (const member of depth < 2 ? opened.node.members : []) await expectOpenedOrExplained(site, member, depth + 1);
}

const RUNS = { seed: 4, numRuns: 120 };

test.each(Object.keys(DOCUMENTS))("a damaged %s opens, or is refused with a reason", async (name) => {
  const site = await furnishedSite();
  writeGroup(site.files, "g", 3, { ome: DOCUMENTS[name] });
  expect(Object.keys(await site.images("g"))).not.toEqual([]);
  const property = fc.asyncProperty(mutations, async (changes) => {
    writeGroup(site.files, "g", 3, { ome: mutated(DOCUMENTS[name], changes) });
    await expectOpenedOrExplained(site, "g");
  });
  await fc.assert(property, RUNS);
});

test.each(["g/0/zarr.json", "v2/.zarray"])("a damaged %s opens, or is refused with a reason", async (file) => {
  const site = await furnishedSite();
  const document = site.json(file);
  const property = fc.asyncProperty(mutations, async (changes) => {
    site.put(file, mutated(document, changes));
    await expectOpenedOrExplained(site, file.replace(/\/[^/]+$/, ""));
  });
  await fc.assert(property, RUNS);
});

test.each([
  ["members", { well: { images: Array(LIMITS.images + 1).fill(0) } }, "limit of 1,000,000"],
  ["axes", { multiscales: [{ axes: Array(33).fill("x"), datasets: [{ path: "0" }] }] }, "limit of 32"],
])("too many %s are refused, and the limit is named", async (_, ome, message) => {
  const site = new TestSite();
  site.put("g/.zattrs", ome);
  await expect(site.open("g")).rejects.toThrow(message);
});

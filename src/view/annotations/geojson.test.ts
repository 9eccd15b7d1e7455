import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { listed, openStack } from "../../../test/annotations.ts";
import { writePlate } from "../../../test/plates.ts";
import { entryOf, openViewer } from "../../../test/viewer.ts";
import { reveal } from "../navigation/reveal.ts";
import { geoJsonOf, writeGeoJson } from "./geojson-write.ts";
import { loadAnnotations } from "./load.ts";

const ring = (text) => text.split(" ").map((pair) => pair.split(",").map(Number));
const feature = (geometry, properties = {}, more = {}) => ({ type: "Feature", geometry, properties, ...more });
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map(ring) });
const DOT = { type: "Point", coordinates: [3, 4] };

async function load(content, viewer?) {
  const into = viewer ?? (await openStack());
  const isText = typeof content === "string" || content instanceof Uint8Array;
  await loadAnnotations(into.session, new File([isText ? content : JSON.stringify(content)], "a.geojson"));
  return { ...into, found: listed(into), told: into.session.state.notices.map(({ message }) => message).join() };
}

test("QuPath's shapes, planes, names, classes and colours are read", async () => {
  const { found, told } = await load({
    type: "FeatureCollection",
    features: [
      feature(polygon("2,3 2,9 12,9 12,3 2,3"), {
        name: "Box",
        color: [255, 0, 16],
        classification: { name: "Tumor", color: [200, 0, 0] },
      }),
      feature(
        { ...polygon("9,5 5,7 1,5 5,3 9,5"), isEllipse: true, plane: { c: -1, z: 3, t: 0 } },
        { classification: { names: ["Tumor", "Positive"], color: [0, 128, 0] } },
      ),
      feature(polygon("0,0 20,0 20,20 0,20 0,0", "5,5 9,5 5,9 5,5"), {
        classification: { name: "Stroma", colorRGB: -6895466 },
      }),
      feature({ type: "MultiPolygon", coordinates: [[ring("0,0 4,0 0,4 0,0")], [ring("9,9 12,9 9,12 9,9")]] }),
      feature({ type: "MultiLineString", coordinates: [ring("0,0 1,1"), ring("2,2 3,3,7")] }),
      feature({ type: "MultiPoint", coordinates: ring("1,1 2,2") }, null),
      feature(polygon("0,0 4,0 0,0 0,4 0,0"), { objectType: "cell" }, { nucleusGeometry: polygon("1,1 2,1 1,2 1,1") }),
    ],
  });
  const first = { index: { z: 0 } };
  expect(found).toEqual([
    { kind: "rectangle", points: ring("2,3 12,9"), name: "Box", class: "Tumor", color: "#ff0010", ...first },
    { kind: "ellipse", points: ring("1,3 9,7"), class: "Tumor: Positive", color: "#008000", index: { z: 3 } },
    {
      kind: "polygon",
      points: ring("0,0 20,0 20,20 0,20"),
      holes: [ring("5,5 9,5 5,9")],
      class: "Stroma",
      color: "#96c896",
      ...first,
    },
    { kind: "polygon", points: ring("0,0 4,0 0,4"), parts: [{ points: ring("9,9 12,9 9,12") }], ...first },
    { kind: "line", points: ring("0,0 1,1"), parts: [{ points: ring("2,2 3,3") }], ...first },
    { kind: "point", points: ring("1,1 2,2"), ...first },
    { kind: "polygon", points: ring("0,0 4,0 0,0 0,4"), ...first },
    { kind: "polygon", points: ring("1,1 2,1 1,2"), name: "Nucleus", ...first },
  ]);
  expect(told).toBe("");
});

const TEXT = JSON.stringify(feature(DOT));
test.each(
  Object.entries({
    "a list of features": [feature(DOT)],
    "one feature": feature(DOT),
    "a bare geometry": DOT,
    "a collection of geometries": { type: "GeometryCollection", geometries: [DOT] },
    "a hierarchy": { root: feature({}, { objectType: "root", childObjects: [feature(DOT)] }) },
    "a measurement that is a bare NaN": TEXT.replace("{}", '{"measurements":[{"name":"a","value":NaN}]}'),
    "UTF-16 with a mark": new Uint8Array(Buffer.from(`\ufeff${TEXT}`, "utf16le")),
    gzip: new Uint8Array(gzipSync(TEXT)),
  }),
)("%s is read, and its plane is gone to", async (_, content) => {
  const { found, session } = await load(content);
  expect(found).toEqual([{ kind: "point", points: [[3, 4]], index: { z: 0 } }]);
  expect(session.state.view.index).toEqual({ z: 0 });
});

const DRAWN = [
  { kind: "text", points: [[1, 2]], name: '<b>"µ"</b>', color: "#00ff00", index: { z: 2 } },
  { kind: "rectangle", points: ring("1,2 5,6"), class: "Tumor: Positive", color: "#c80000", index: { z: 0 } },
  { kind: "ellipse", points: ring("1.25,2 5.5,6.01"), class: "Tumor: Positive", color: "#000001" },
  { kind: "line", points: ring("1,1 9,4"), plane: ["x", "z"], index: { y: 7 } },
  {
    kind: "polygon",
    points: ring("0,0 9,0 0,9"),
    holes: [ring("1,1 3,1 1,3")],
    parts: [{ points: ring("9,9 12,9 9,12") }],
  },
];
const axesOf = () => [..."czyx"].map((name) => ({ name }));

test("what is written is what QuPath reads", () => {
  const { type, features } = JSON.parse(writeGeoJson(DRAWN, axesOf));
  expect(type).toBe("FeatureCollection");
  expect(features).toMatchObject([
    feature(
      { type: "Point", coordinates: [1, 2], plane: { c: -1, z: 2, t: 0 } },
      { objectType: "annotation", color: [0, 255, 0] },
    ),
    feature(polygon("1,2 5,2 5,6 1,6 1,2"), { classification: { names: ["Tumor", "Positive"], color: [200, 0, 0] } }),
    feature({ type: "Polygon", isEllipse: true }, { color: [0, 0, 1] }),
    feature({ type: "LineString", coordinates: ring("1,1 9,4") }, { metadata: { coverslip: expect.any(String) } }),
    feature({
      type: "MultiPolygon",
      coordinates: [["0,0 9,0 0,9 0,0", "1,1 3,1 1,3 1,1"].map(ring), [ring("9,9 12,9 9,12 9,9")]],
    }),
  ]);
});

test("what is written comes back whole, and only once", async () => {
  const first = await load(writeGeoJson(DRAWN, axesOf));
  expect(first.found).toEqual(DRAWN);
  const second = await load(writeGeoJson(DRAWN, axesOf), first);
  expect(second.found).toEqual(DRAWN);
  expect(second.told).toContain("5 objects here already");
});

test("on a plate, shapes go to the images that they name, or else to the one in view", async () => {
  const files = new Map();
  await writePlate(files, "p", { "A/1": [{ value: 1 }], "B/2": [{ value: 2 }] });
  const viewer = await openViewer(files, "p");
  await reveal(viewer.session, entryOf(viewer, "B/2/0"));
  expect((await load(DOT, viewer)).told).toContain("to B/2/0");
  const named = ["A/1/0", "H/9/0"].map((image) => ({ kind: "point", points: [[1, 1]], image }));
  const { found, told } = await load(
    writeGeoJson(named, () => []),
    viewer,
  );
  expect(found.map(({ image }) => image)).toEqual(["B/2/0", "A/1/0"]);
  expect(told).toContain("1 object on images that are not open");
});

test("shapes keep their planes where the first image lacks those axes", async () => {
  const files = new Map();
  const axes = [{ name: "time", type: "time" }, ...[..."zyx"].map((name) => ({ name }))];
  await writePlate(files, "p", { "A/1": [{ value: 1 }], "B/2": [{ value: 2, axes, stack: [3, 5] }] });
  const drawn = [{ kind: "point", points: [[1, 1]], image: "B/2/0", index: { time: 2, z: 3 } }];
  const viewer = await openViewer(files, "p");
  const text = await geoJsonOf(viewer.session.state.scene, drawn);
  expect(JSON.parse(text).features[0].geometry.plane).toEqual({ c: -1, z: 3, t: 2 });
  expect((await load(text, viewer)).found).toEqual(drawn);
});

test("a shape that was put on every plane is known when it is loaded again", async () => {
  const spread = { kind: "point", points: [[1, 1]], index: {} };
  const viewer = await openStack({}, { annotations: { items: { 1: spread } } });
  expect((await load(writeGeoJson([spread], axesOf), viewer)).found).toEqual([spread]);
});

test("a file in a code page is read, with a warning about its names", async () => {
  const { found, told } = await load(
    new Uint8Array(Buffer.from(JSON.stringify(feature(DOT, { name: "µé" })), "latin1")),
  );
  expect(found[0].name).toBe("µé");
  expect(told).toContain("not UTF-8");
});

test("a broken object fails alone, and what cannot be seen is told of", async () => {
  const strays = [
    { ...DOT, plane: { z: 9 } },
    { ...DOT, coordinates: [900, 4] },
  ];
  const { found, told } = await load([
    DOT,
    { ...DOT, coordinates: [1, null] },
    polygon("0,0 1,1"),
    feature(null),
    ...strays,
  ]);
  expect(found).toHaveLength(3);
  expect(told).toMatch(/3 objects could not be read.*object 2: geometry.coordinates\[1\].*2 objects outside the image/);
});

test.each([
  [TEXT.slice(0, -9), "not valid JSON"],
  ['{"a":1}', "no GeoJSON shapes"],
  ['{"type":"FeatureCollection","features":[]}', "no GeoJSON shapes"],
  ["[".repeat(200), "nested deeper"],
  ["PK..", "zip"],
])("bad file %# is refused, and nothing is lost", async (content, cause) => {
  const { found, told } = await load(content, await load(DOT));
  expect(found).toHaveLength(1);
  expect(told).toContain(cause);
});

import { beforeEach, describe, expect, test } from "vitest";
import { writeGroup, writeImage, writeOmeGroup } from "../../../scripts/zarr/write.ts";
import { ORIGIN, TestSite } from "../test-site.ts";
import { reader } from "./reader.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const named = (...names) => names.map((name) => ({ name }));
const pyramid = (side) => [side, side / 2, side / 4].map((size) => ({ shape: [1, 1, 1, size, size] }));

function writeField(path, version, options = {}) {
  return writeImage(site.files, path, { version, axes: "tczyx", levels: pyramid(8), value: () => 1, ...options });
}

async function writePlate(version = "0.4", wells = ["B/02", "A/03", "A/01"]) {
  const plate = { name: "Screen", rows: named("A", "B"), columns: named("01", "02", "03") };
  writeOmeGroup(site.files, "p", version, { plate: { ...plate, wells: wells.map((path) => ({ path })) } });
  for (const well of wells) {
    writeOmeGroup(site.files, `p/${well}`, version, { well: { images: [{ path: "0" }, { path: "1" }] } });
    for (const field of [0, 1]) await writeField(`p/${well}/${field}`, version);
  }
}

function openPlate(plate) {
  writeOmeGroup(site.files, "p", "0.4", { plate });
  return site.open("p");
}

const cellsOf = ({ node }) => Object.fromEntries(node.members.map(({ name, cell }) => [name, cell]));

async function fieldAddress(well, field = 0) {
  const plate = await site.group("p");
  const { members } = await site.group(plate.members[well].address);
  site.takeRequests();
  return members[field].address;
}

describe("a plate", () => {
  test.each(["0.1", "0.2", "0.3", "0.4", "0.5"])("of version %s lists its wells in reading order", async (version) => {
    await writePlate(version);
    expect(await site.group("p")).toMatchObject({
      kind: "plate",
      name: "Screen",
      arrangement: "grid",
      alike: true,
      comparable: true,
      rows: ["A", "B"],
      columns: ["01", "02", "03"],
      members: [
        { path: "A/01", name: "A01", cell: [0, 0] },
        { path: "A/03", name: "A03", cell: [0, 2] },
        { path: "B/02", name: "B02", cell: [1, 1] },
      ],
    });
    expect(site.takeRequests().filter((path) => /^p\/[AB]/.test(path))).toEqual([]);
    expect(Object.keys(await site.images("p"))).toEqual(["A/01/0", "A/01/1", "A/03/0", "A/03/1", "B/02/0", "B/02/1"]);
  });

  test("goes by a well's path where its indices disagree, and by its indices where the path says nothing", async () => {
    const wells = [
      { path: "B/1", rowIndex: 0, columnIndex: 1 },
      { path: "0/1x", rowIndex: 0, columnIndex: 1 },
    ];
    expect(cellsOf(await openPlate({ rows: named("A", "B"), columns: named("1", "2"), wells }))).toEqual({
      A2: [0, 1],
      B1: [1, 0],
    });
  });

  test("matches numeric, padded and lower-case names", async () => {
    const opened = await openPlate({ rows: ["A", "B"], columns: named(6, 7), wells: [{ path: "b/07" }, "A6"] });
    expect(cellsOf(opened)).toEqual({ A6: [0, 0], B7: [1, 1] });
  });

  test("without rows and columns keeps sparse wells in their true places", async () => {
    const opened = await openPlate({ wells: [{ path: "C/10" }, { path: "B/03" }] });
    expect(cellsOf(opened)).toEqual({ B03: [1, 2], C10: [2, 9] });
    expect(opened.node.rows).toEqual(["A", "B", "C"]);
    expect(opened.node.columns.slice(0, 3)).toEqual(["01", "02", "03"]);
  });

  test("adds a row that only a well mentions", async () => {
    const opened = await openPlate({ rows: named("A"), columns: named("1"), wells: ["A/1", "control/1"] });
    expect(cellsOf(opened)).toEqual({ A1: [0, 0], control1: [1, 0] });
  });

  test("keeps numeric rows and columns apart in a well's name", async () => {
    expect(cellsOf(await openPlate({ wells: ["1/11", "11/1"] }))).toEqual({ "1/11": [0, 10], "11/1": [10, 0] });
  });

  test("with acquisition folders has wells that share a cell", async () => {
    const { node } = await openPlate({ rows: named("A"), columns: named("1"), wells: ["late/A/1", "early/A/1"] });
    expect(node.members).toMatchObject([
      { path: "early/A/1", name: "A1", cell: [0, 0], acquisition: "early" },
      { path: "late/A/1", name: "A1", cell: [0, 0], acquisition: "late" },
    ]);
    expect(node.acquisitions.map(({ id }) => id).sort()).toEqual(["early", "late"]);
  });

  test("keeps acquisition 0", async () => {
    const { node } = await openPlate({ wells: ["A/1"], acquisitions: [{ id: 0 }, { id: 1, name: "Round 2" }] });
    expect(node.acquisitions).toEqual([
      { id: "0", name: "Acquisition 0" },
      { id: "1", name: "Round 2" },
    ]);
  });

  test("drops a repeated well, and warns of a malformed one by its position", async () => {
    const { node, warnings } = await openPlate({
      wells: [{ path: "A/1" }, { rowIndex: 0 }, { path: "./A/1/" }, "A/2"],
    });
    expect(node.members.map(({ path }) => path)).toEqual(["A/1", "A/2"]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining("plate.wells[1].path is missing") }]);
  });

  test("sums up a flood of malformed wells", async () => {
    const { warnings } = await openPlate({ wells: ["A/1", ...Array(500).fill(null)] });
    expect(warnings).toHaveLength(11);
    expect(warnings.at(-1).message).toContain("490 more");
  });

  test("without wells is an error", async () => {
    await expect(openPlate({ wells: [] })).rejects.toMatchObject({ code: "empty" });
    await expect(openPlate({ name: "x" })).rejects.toThrow("plate.wells is missing");
  });

  test("has a missing well fail, rather than open as something else", async () => {
    await writePlate();
    site.remove("p/A/01");
    const { members } = await site.group("p");
    await expect(site.open(members[0].address)).rejects.toMatchObject({ code: "missing-member" });
  });
});

describe("a well", () => {
  test("names its fields by position, or by a path that is more than a number", async () => {
    const images = [{ path: 3, acquisition: 0 }, { path: "left", acquisition: 1 }, { path: "7" }];
    writeOmeGroup(site.files, "p/B/07", "0.5", { well: { images } });
    expect(await site.group("p/B/07")).toMatchObject({
      kind: "well",
      name: "B07",
      comparable: true,
      acquisitions: [{ id: "0" }, { id: "1" }],
      members: [
        { path: "3", name: "Field 1", acquisition: "0" },
        { path: "left", name: "left", acquisition: "1" },
        { path: "7", name: "Field 3", acquisition: undefined },
      ],
    });
  });

  test.each([
    ["0.4", "p/A/01/.zattrs"],
    ["0.5", "p/A/01/zarr.json"],
  ])("in a %s plate costs one request", async (version, request) => {
    await writePlate(version);
    const { members } = await site.group("p");
    const like = await site.image("p/B/02/0");
    site.takeRequests();
    await site.open({ ...members[0].address, like });
    expect(site.takeRequests()).toEqual([request]);
  });

  test("in another Zarr version than its plate is found all the same", async () => {
    await writePlate("0.4");
    writeOmeGroup(site.files, "p/A/01", "0.5", { well: { images: [{ path: "0" }] } });
    site.files.delete("p/A/01/.zattrs");
    expect(Object.keys(await site.images("p")).slice(0, 2)).toEqual(["A/01/0", "A/03/0"]);
  });

  test("differs from its neighbour only by the start of its addresses, which keep a signature", async () => {
    await writePlate();
    const { members } = await site.group({ url: `${ORIGIN}/p?sig=1` });
    const [first, second] = await Promise.all(members.map(({ address }) => site.group(address)));
    expect(first.members[1].address.url).toBe(`${ORIGIN}/p/A/01/1?sig=1`);
    expect(JSON.stringify(first.members).replaceAll("A/01", "A/03")).toBe(JSON.stringify(second.members));
  });
});

describe("a field that is said to be like another", () => {
  const anonymous = (image) => JSON.stringify({ ...image, url: "", name: "" });

  test.each(["0.1", "0.2", "0.3", "0.4", "0.5"])("costs two requests in %s, and equals it", async (version) => {
    await writePlate(version);
    for (const path of site.files.keys()) {
      if (path.endsWith(".zarray")) site.amend(path, { dimension_separator: undefined });
    }
    const like = await site.image(await fieldAddress(0));
    const address = await fieldAddress(1);
    const opening = site.open({ ...address, like });
    // Both are under way before either is answered.
    expect(site.takeRequests().map((path) => path.replace(/\/[^/]*$/, ""))).toEqual(["p/A/03/0", "p/A/03/0/2"]);
    const { node, glanced } = await opening;
    expect(site.takeRequests()).toEqual([]);
    expect(glanced).toBe(true);
    expect(node.image.url).toBe(`${ORIGIN}/p/A/03/0`);
    expect(anonymous(node.image)).toBe(anonymous(like));
  });

  test.each([
    ["size", { levels: pyramid(16) }],
    ["data type", { dtype: "uint16" }],
    ["codec", { codec: "gzip" }],
    ["fill value", { fill: 3 }],
    ["number of levels", { levels: pyramid(8).slice(0, 2) }],
  ])("is read in full when its %s differs", async (_, options) => {
    await writePlate();
    await writeField("p/A/03/0", "0.4", options);
    const like = await site.image(await fieldAddress(0));
    const opened = await site.open({ ...(await fieldAddress(1)), like });
    expect(opened.glanced).toBe(false);
    expect(opened.node.image).toEqual(await site.image("p/A/03/0"));
  });

  test("keeps its own stage position", async () => {
    await writePlate();
    await writeField("p/A/03/0", "0.4", { transformations: [{ type: "translation", translation: [0, 0, 0, 5, 70] }] });
    const like = await site.image(await fieldAddress(0));
    const { node, glanced } = await site.open({ ...(await fieldAddress(1)), like });
    expect([glanced, node.image.levels[0].translation]).toEqual([true, [0, 0, 0, 5, 70]]);
  });

  test("is fully known when it has one level", async () => {
    await writeField("a", "0.4", { levels: pyramid(8).slice(0, 1) });
    expect((await site.open({ url: `${ORIGIN}/a`, like: await site.image("a") })).glanced).toBe(false);
  });
});

describe.each(["0.4", "0.5"])("looking upward in %s", (version) => {
  const ancestorsOf = (path) => reader.ancestors(site, `${ORIGIN}/${path}`);
  const plate = { url: `${ORIGIN}/p`, name: "Screen", kind: "plate" };

  test.each([
    ["a group", 404, true],
    ["a bare folder", 404, false],
    ["a bare folder in a bucket that refuses absent keys", 403, false],
  ])("a row that is %s opens its own wells", async (_, status, isGroup) => {
    await writePlate(version);
    site.statusOfAbsent = status;
    if (isGroup) writeGroup(site.files, "p/A", version === "0.5" ? 3 : 2);
    expect(await site.group("p/A")).toMatchObject({ kind: "plate", members: [{ path: "01" }, { path: "03" }] });
    expect(Object.keys(await site.images("p/A"))).toEqual(["01/0", "01/1", "03/0", "03/1"]);
    expect(await ancestorsOf("p/A")).toEqual([plate]);
  });

  test("an appended /0 opens the plate, which has nothing above it", async () => {
    await writePlate(version);
    expect(await site.open("p/0")).toEqual({ node: await site.group("p"), warnings: [] });
    expect(await ancestorsOf("p/0")).toEqual([]);
    expect(await ancestorsOf("p")).toEqual([]);
  });

  test("an unknown row opens the plate with a warning, and an unknown well is not found", async () => {
    await writePlate(version);
    expect((await site.open("p/Z")).warnings).toMatchObject([{ code: "no-such-row" }]);
    await expect(site.open("p/A/02")).rejects.toMatchObject({ code: "not-found" });
  });

  test("a field has its plate and well above it, and a well its plate", async () => {
    await writePlate(version);
    expect(await ancestorsOf("p/B/02/1")).toEqual([plate, { url: `${ORIGIN}/p/B/02`, name: "B02", kind: "well" }]);
    expect(await ancestorsOf("p/B/02")).toEqual([plate]);
  });

  test("an acquisition folder is looked past", async () => {
    await writePlate(version, ["run/A/01"]);
    expect(await ancestorsOf("p/run/A/01/0")).toMatchObject([plate, { name: "A01" }]);
    expect((await site.group("p/run/A")).members).toMatchObject([{ path: "01" }]);
  });

  test("a lone image costs one request beyond its own folder, and a failure gives nothing", async () => {
    await writeField("a/b/image", version);
    site.statusOfAbsent = 500;
    expect(await ancestorsOf("a/b/image")).toEqual([]);
    expect(site.takeRequests().filter((path) => !path.startsWith("a/b/image/"))).toHaveLength(1);
  });

  test("the search ends at the root of the origin", async () => {
    writeOmeGroup(site.files, "", version, { well: { images: [{ path: "0" }] } });
    await writeField("0", version);
    expect(await ancestorsOf("0")).toMatchObject([{ kind: "well" }]);
  });
});

describe.each([
  ["0.4", ".zmetadata"],
  ["0.4", "zmetadata"],
  ["0.5", "zarr.json"],
])("a %s plate consolidated in %s", (version, file) => {
  test("asks for its first well along with that, and then for nothing more", async () => {
    await writePlate(version);
    writeOmeGroup(site.files, "p/A/01/0/labels", version, { labels: ["my cells"] });
    await writeField("p/A/01/0/labels/my cells", version);
    const expected = await site.images("p");
    site.consolidate("p", file);
    site.takeRequests();
    expect(await site.images("p")).toEqual(expected);
    expect(site.takeRequests().filter((path) => path.split("/").length > 2 || path === `p/${file}`)).toEqual([
      `p/${file}`,
      ...(version === "0.4" ? ["p/A/01/.zattrs"] : []),
    ]);
  });

  test("finds a well that was added later, with its labels", async () => {
    await writePlate(version);
    site.remove("p/B/02");
    site.consolidate("p", file);
    writeOmeGroup(site.files, "p/B/02", version, { well: { images: [{ path: "0" }] } });
    await writeField("p/B/02/0", version);
    writeOmeGroup(site.files, "p/B/02/0/labels", version, { labels: ["cells"] });
    await writeField("p/B/02/0/labels/cells", version);
    expect(Object.keys(await site.images("p")).slice(-2)).toEqual(["B/02/0", "B/02/0/labels/cells"]);
  });

  test("is read afresh when it is opened again", async () => {
    await writePlate(version);
    site.consolidate("p", file);
    await site.images("p");
    await writeField("p/A/01/0", version, { dtype: "float32" });
    site.consolidate("p", file);
    expect((await site.images("p"))["A/01/0"].levels[0].dtype).toBe("float32");
  });
});

test("broken consolidated metadata is passed over", async () => {
  await writePlate();
  site.put("p/.zmetadata", '{"metadata": {"A/01/.zattrs"');
  expect(Object.keys(await site.images("p"))).toHaveLength(6);
});

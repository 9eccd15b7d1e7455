import { beforeEach, describe, expect, test } from "vitest";
import { writeArray, writeGroup, writeImage, writeOmeGroup } from "../../../scripts/zarr/write.ts";
import { ORIGIN, TestSite } from "../test-site.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const write = (path, options) =>
  writeImage(site.files, path, { axes: "yx", levels: [{ shape: [2, 2] }], value: () => 1, ...options });

function openCollection(collection) {
  writeGroup(site.files, "c", 2, { collection });
  return site.group({ url: `${ORIGIN}/c?signature=secret` });
}

describe("a collection", () => {
  test("may be listed, keyed and nested, and lead to images, arrays and its neighbours", async () => {
    writeGroup(site.files, "c", 2, { collection: { images: [{ path: "./a/" }, "day 2", { path: "../outside" }] } });
    writeGroup(site.files, "c/day 2", 3, { collection: { images: { two: {}, constructor: null } } });
    for (const path of ["c/a", "c/day 2/two", "outside"]) await write(path);
    await writeArray(site.files, "c/day 2/constructor", {
      format: 2,
      shape: [2, 2],
      chunks: [2, 2],
      dtype: "uint8",
      value: () => 1,
    });
    expect(Object.keys(await site.images("c"))).toEqual(["a", "day 2/two", "day 2/constructor", "../outside"]);
  });

  test("gives captions, cells, headings, subsets and properties", async () => {
    const group = await openCollection({
      attributes: { name: "Lakes", description: "<b>wet</b>" },
      properties: { year: 2021 },
      layout: { type: "grid", rows: [{ name: "A" }], columns: [{ name: 1 }, { name: 2 }] },
      groups: { deep: ["./a", "b"], run_1: { name: "First run", id: 1, images: ["b"] }, broken: 3 },
      images: {
        a: { label: "One", row: 0, column: 1, properties: { dose: 0.5 } },
        b: { row_index: 2, column_index: 0 },
        c: {},
      },
    });
    expect(group).toMatchObject({
      name: "Lakes",
      arrangement: "grid",
      rows: ["A"],
      columns: ["1", "2"],
      properties: { description: "<b>wet</b>", year: "2021" },
      members: [
        { name: "One", cell: [0, 1], properties: { dose: "0.5" } },
        { name: "b", cell: [2, 0] },
        { name: "c", cell: undefined },
      ],
    });
    expect(group.subsets).toEqual([
      { name: "deep", paths: ["a", "b"] },
      { name: "First run", paths: ["b"] },
    ]);
  });

  test("is an overlay when members have translations", async () => {
    const group = await openCollection({ images: [{ path: "a", translate: [10, 20, 30] }, "b"] });
    expect([group.arrangement, group.members[0].translate]).toEqual(["overlay", [10, 20]]);
  });

  test("is an overlay when members have renderings", async () => {
    const color = { format: "hex", type: "rgb", value: "00FF00" };
    const group = await openCollection({
      images: {
        a: { rendering: { visible: false, color, blending: "normal", opacity: 0.7 } },
        b: { rendering: { blending: "additive", opacity: 9 } },
      },
    });
    expect(group.arrangement).toBe("overlay");
    expect(group.members.map(({ rendering }) => rendering)).toEqual([
      { visible: false, color: "#00ff00", blend: "normal", opacity: 0.7 },
      { blend: "additive", opacity: 1 },
    ]);
  });

  test.each([
    [{}, false, false],
    [{ allSameShape: true }, true, false],
    [{ allSameShape: true, allSameDataType: false, allSameRendering: true }, false, true],
  ])("with the hints %j is alike: %s, comparable: %s", async (hints, alike, comparable) => {
    expect(await openCollection({ images: ["a"], ...hints })).toMatchObject({ alike, comparable });
  });

  test("sends its signature to relative members only", async () => {
    const images = ["t:1/a", "https://other.test/b.zarr/?own=1", "s3://bucket/c", "gs://bucket/d"];
    expect((await openCollection({ images })).members.map(({ address }) => address.url)).toEqual([
      `${ORIGIN}/c/t%3A1/a?signature=secret`,
      "https://other.test/b.zarr?own=1",
      "https://bucket.s3.amazonaws.com/c",
      "https://storage.googleapis.com/bucket/d",
    ]);
  });

  test.each(["file:///data/a.zarr", "javascript:void(0)", "data:text/plain,a", "ftp://data.test/a", "https://"])(
    "refuses the member %s alone, without a request",
    async (path) => {
      await write("c/a");
      const { members } = await openCollection({ images: [path, "a"] });
      site.takeRequests();
      await expect(site.open(members[0].address)).rejects.toMatchObject({ code: "bad-url" });
      expect(site.takeRequests()).toEqual([]);
      expect((await site.open(members[1].address)).node.kind).toBe("image");
    },
  );

  test("that is empty is only a warning inside another", async () => {
    writeGroup(site.files, "c/inner", 2, { collection: { images: [] } });
    const { members } = await openCollection({ images: ["inner"] });
    expect((await site.open(members[0].address)).warnings).toMatchObject([{ code: "empty" }]);
  });

  test("may be one of several to choose from", async () => {
    writeGroup(site.files, "c", 2, {
      collections: [{ name: "first", images: { a: {} } }, { images: { a: {}, b: {} } }],
    });
    expect(await site.group("c")).toMatchObject({
      arrangement: "choice",
      members: [
        { path: "", name: "first", node: { members: [{ path: "a" }] } },
        { path: "", name: "Collection 2", node: { members: [{ path: "a" }, { path: "b" }] } },
      ],
    });
  });
});

test("several multiscales are a choice, whose first has the image's own id and labels", async () => {
  await write("i", { levels: [{ shape: [8, 8] }, { shape: [4, 4] }, { shape: [2, 2] }, { shape: [1, 1] }] });
  const names = ["raw", "smooth", undefined, "smooth"];
  site.put("i/.zattrs", { multiscales: names.map((name, path) => ({ name, datasets: [{ path }] })) });
  writeOmeGroup(site.files, "i/labels", "0.4", { labels: ["cells"] });
  await write("i/labels/cells");
  expect(await site.group("i")).toMatchObject({ kind: "collection", arrangement: "choice" });
  const images = Object.entries(await site.images("i"));
  const sides = Object.fromEntries(images.map(([id, { levels }]) => [id, levels[0].shape[0]]));
  expect(sides).toEqual({ "": 8, "labels/cells": 2, smooth: 4, 2: 2, 3: 1 });
});

describe("a plain group", () => {
  test.each(["0.4", "0.5"])("in %s lists the outermost images of its consolidated metadata", async (version) => {
    writeGroup(site.files, "s", version === "0.5" ? 3 : 2);
    for (const path of ["labels/mask", "z/last", "images/b10", "images/b9", "images/b9/labels/own", "plate/A/1/0"]) {
      await write(`s/${path}`, { version });
    }
    writeOmeGroup(site.files, "s/plate", version, { plate: { wells: ["A/1"] } });
    writeOmeGroup(site.files, "s/plate/A/1", version, { well: { images: ["0"] } });
    site.consolidate("s", "zmetadata");
    const { members } = await site.group("s");
    expect(members.map(({ path, role }) => [path, role])).toEqual([
      ["images/b9", undefined],
      ["images/b10", undefined],
      ["plate", undefined],
      ["z/last", undefined],
      ["labels/mask", "labels"],
    ]);
    expect((await site.image(members[4].address)).role).toBe("labels");
  });

  test("follows consolidated metadata that is nested", async () => {
    await write("s/images/a", { version: "0.5" });
    for (const path of ["s/images", "s"]) writeGroup(site.files, path, 3);
    site.consolidate("s/images");
    site.amend("s/zarr.json", { consolidated_metadata: { metadata: { images: site.json("s/images/zarr.json") } } });
    expect((await site.group("s")).members).toMatchObject([{ path: "images/a" }]);
  });

  test.each([404, 403])("with nothing to list says so, where absent files give %i", async (status) => {
    site.put("s/.zgroup", { zarr_format: 2 });
    site.statusOfAbsent = status;
    await expect(site.open("s")).rejects.toMatchObject({ code: "not-an-image" });
  });
});

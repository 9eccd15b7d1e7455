import { beforeEach, expect, test } from "vitest";
import { writeImage, writeOmeGroup } from "../../../scripts/zarr/write.ts";
import { TestSite } from "../test-site.ts";

let site: TestSite;
const write = (path, attributes, version = "0.4") =>
  writeImage(site.files, path, { version, axes: "yx", levels: [{ shape: [2, 2] }], attributes, value: () => 1 });

beforeEach(() => {
  site = new TestSite();
});

async function probe() {
  const { node } = await site.open("image");
  site.takeRequests();
  return site.open(node.labels.address);
}

test.each(["0.4", "0.5"])("labels of a %s image are labels even without image-label", async (version) => {
  await write("image", {}, version);
  writeOmeGroup(site.files, "image/labels", version, { labels: ["Label A", "run2/cells", 0] });
  for (const path of ["Label A", "run2/cells", "0"]) await write(`image/labels/${path}`, {}, version);
  expect((await probe()).node).toMatchObject({ kind: "labels", members: Array(3).fill({ role: "labels" }) });
  expect(Object.entries(await site.images("image")).map(([id, { role }]) => [id, role])).toEqual([
    ["", "intensity"],
    ["labels/Label A", "labels"],
    ["labels/run2/cells", "labels"],
    ["labels/0", "labels"],
  ]);
});

test.each([404, 403, 401])("a probe answered with %i costs one request and finds none", async (status) => {
  await write("image");
  site.statusOfAbsent = status;
  expect(await probe()).toMatchObject({ node: { kind: "labels", members: [] }, warnings: [] });
  expect(site.takeRequests()).toEqual(["image/labels/.zattrs"]);
});

test("a server fault is not taken for absence", async () => {
  await write("image");
  site.statuses.set("image/labels/.zattrs", 500);
  await expect(probe()).rejects.toMatchObject({ code: "http-status" });
});

test("labels added after an image was consolidated are found", async () => {
  await write("image", {}, "0.5");
  site.consolidate("image");
  await site.image("image");
  expect(site.takeRequests()).not.toContain("image/0/zarr.json");
  writeOmeGroup(site.files, "image/labels", "0.5", { labels: ["cells"] });
  expect((await probe()).node.members).toHaveLength(1);
});

test("the address of a labels group opens as a collection", async () => {
  writeOmeGroup(site.files, "image/labels", "0.4", { labels: ["cells"] });
  await write("image/labels/cells");
  expect((await site.group("image/labels")).kind).toBe("collection");
  expect((await site.images("image/labels")).cells.role).toBe("labels");
});

test("image-label gives colours and properties, and a malformed entry harms no other", async () => {
  const colors = [
    { "label-value": 0, rgba: [1, 2, 3, 4] },
    { "label-value": -7, rgba: [255, 128, 0] },
    { "label-value": 8 },
    { "label-value": "x", rgba: [1, 1, 1, 1] },
  ];
  const properties = [{ "label-value": 7, class: "mitotic", area: 1.5, box: [1, 2], none: null }, { class: "lost" }, 3];
  await write("cells", { "image-label": { colors, properties } });
  const { node } = await site.open("cells");
  expect(node.labels).toBeUndefined();
  expect(node.image.labelStyle).toEqual({
    colors: { 0: [1, 2, 3, 4], "-7": [255, 128, 0, 255] },
    properties: { 7: { class: "mitotic", area: "1.5", box: "[1,2]" } },
  });
});

test("ids stay exact in 64 bits", async () => {
  const ids = ["9007199254740993", "18446744073709551615"];
  await write("cells", { "image-label": { colors: ids.map((id) => ({ "label-value": id, rgba: [1, 2, 3, 4] })) } });
  site.put("cells/.zattrs", JSON.stringify(site.json("cells/.zattrs")).replace(/"(\d{16,})"/g, "$1"));
  expect(Object.keys((await site.image("cells")).labelStyle.colors)).toEqual(ids);
});

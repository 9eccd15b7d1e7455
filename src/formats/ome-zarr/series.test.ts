import { beforeEach, expect, test } from "vitest";
import { writeGroup, writeImage, writeOmeGroup } from "../../../scripts/zarr/write.ts";
import { TestSite } from "../test-site.ts";

let site: TestSite;
beforeEach(() => {
  site = new TestSite();
});

const LAYOUT = { "bioformats2raw.layout": 3 };
const write = (path, version, attributes) =>
  writeImage(site.files, path, { version, axes: "yx", levels: [{ shape: [2, 2] }], attributes, value: () => 1 });

async function writeSeries(count, version = "0.4", root = LAYOUT) {
  writeOmeGroup(site.files, "out/s", version, root);
  for (let i = 0; i < count; i++) await write(`out/s/${i}`, version);
}

const xml = (...names) =>
  `<?xml version="1.0"?><OME><Plate Name="no"/>${names.map((name) => `<Image Name="${name}"/>`).join("")}</OME>`;
const membersOf = async (key) => (await site.group("out/s")).members.map((member) => member[key]);

test.each(["0.4", "0.5"])("the series that a %s store lists are named by its XML, unread", async (version) => {
  writeOmeGroup(site.files, "out/s", version, LAYOUT);
  writeOmeGroup(site.files, "out/s/OME", version, { series: ["slide", "macro"] });
  site.put("out/s/OME/METADATA.ome.xml", xml("H&amp;E 20×", ""));
  expect(await site.group("out/s")).toMatchObject({
    kind: "collection",
    arrangement: "grid",
    members: [
      { path: "slide", name: "H&E 20×" },
      { path: "macro", name: "Series macro" },
    ],
  });
  expect(site.takeRequests().filter((path) => /slide|macro|s\/0/.test(path))).toEqual([]);
});

test.each([2, 4, 5, 12, 30])("%i unlisted series are found by probing", async (count) => {
  await writeSeries(count);
  site.statusOfAbsent = 403;
  expect(await membersOf("path")).toEqual([...Array(count).keys()].map(String));
});

test("the XML's count saves probes when it is right, and is overruled when it is wrong", async () => {
  await writeSeries(3);
  site.put("out/s/OME/METADATA.ome.xml", xml("a", "b", "c"));
  expect(await membersOf("name")).toEqual(["a", "b", "c"]);
  expect(site.takeRequests().filter((path) => /s\/\d/.test(path))).toEqual(["out/s/2/.zattrs", "out/s/3/.zattrs"]);
  site.put("out/s/OME/METADATA.ome.xml", xml("a", "b"));
  expect(await membersOf("name")).toEqual(["a", "b", "Series 2"]);
  site.put("out/s/OME/METADATA.ome.xml", xml("a", "b", "c", "d", "e"));
  expect(await membersOf("name")).toEqual(["a", "b", "c"]);
});

test("a broken series hides none after it", async () => {
  await writeSeries(3);
  site.put("out/s/1/.zattrs", "{");
  expect(await membersOf("path")).toEqual(["0", "1", "2"]);
});

test("broken XML is a warning", async () => {
  await writeSeries(2);
  site.put("out/s/OME/METADATA.ome.xml", "<OME><Image Name='a'>");
  expect(await site.open("out/s")).toMatchObject({ node: { members: [{}, {}] }, warnings: [{ code: "invalid-xml" }] });
});

test("an early store has no marker, and its XML beside it; its lone series is no choice to make", async () => {
  await writeSeries(1, "0.1", {});
  site.put("out/METADATA.ome.xml", '<ome:OME xmlns:ome="x"><ome:Image Name="only"/></ome:OME>');
  expect(await site.group("out/s")).toMatchObject({ arrangement: "choice", members: [{ path: "0", name: "only" }] });
});

test("multiscales, and a plate, win over the layout key", async () => {
  await write("image", "0.4", LAYOUT);
  writeGroup(site.files, "plate", 2, { ...LAYOUT, plate: { wells: ["A/1"] } });
  expect([(await site.open("image")).node.kind, (await site.open("plate")).node.kind]).toEqual(["image", "plate"]);
});

test("a layout without series is an error", async () => {
  await writeSeries(0);
  await expect(site.open("out/s")).rejects.toMatchObject({ code: "empty" });
});

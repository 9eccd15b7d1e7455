import { inflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeImage } from "../../../scripts/zarr/write.ts";
import { writeFlat } from "../../../test/plates.ts";
import { drawnAt, followLink, ORIGIN, openViewer } from "../../../test/viewer.ts";
import { dragCamera } from "../navigation/navigation.ts";
import { problemsOf } from "../state.ts";
import { parseViewChange } from "../view.ts";
import { wholeView } from "../whole-view.ts";
import { openPasted } from "./pasted.ts";
import { cautionsFor } from "./reach.ts";
import { writeViewFile } from "./view-file.ts";

const fieldsIn = (link) => JSON.parse(inflateRawSync(Buffer.from(link.split("#v1.")[1], "base64url")));
const encoded = (text) => new TextEncoder().encode(text);
const messagesOf = ({ session }) =>
  problemsOf(session.state)
    .map(({ message }) => message)
    .join("\n");

async function stack() {
  const files = new Map();
  const levels = [{ shape: [4, 9, 64, 64], scale: [1, 1, 0.3250001, 0.3250001] }];
  await writeImage(files, "a.zarr", {
    axes: "czyx",
    dtype: "uint16",
    levels,
    value: ([c, z, y]) => 1000 * c + 100 * z + y,
  });
  return files;
}

test("a link holds only what differs from the file's defaults", async () => {
  const { session } = await openViewer(await stack(), "a.zarr");
  session.setView({ ...parseViewChange(wholeView(session)), panel: true });
  expect(fieldsIn(session.link)).toEqual({});
  session.setView({ index: { z: 0 }, channels: [{}, { gamma: 2 }] });
  expect(fieldsIn(session.link)).toEqual({ index: { z: 0 }, channels: [{}, { gamma: 2 }] });
});

test("a link with a camera, a plane and four adjusted channels is under 300 characters past its source", async () => {
  const { session } = await openViewer(await stack(), "a.zarr");
  dragCamera(session, [123, 456], [321, 217], Math.PI);
  const colors = ["#12ab34", "#fe5610", "#0789cd", "#e4c3a2"];
  session.setView({
    index: { z: 7 },
    channels: colors.map((color, i) => ({ color, gamma: 0.61 + i / 4, window: [113 + 977 * i, 4391 + 1733 * i] })),
  });
  expect(session.link.split("a.zarr")[1].length).toBeLessThan(300);
});

test("a saved view opens from its file, whatever that is called, and the link then names the data", async () => {
  const files = await stack();
  const { session } = await openViewer(files, "a.zarr", {
    index: { z: 7 },
    channels: [{ visible: false }, {}, { visible: false }],
  });
  files.set("elsewhere/figure 2.json", encoded(`\ufeff${writeViewFile(session)}`));
  const viewer = await followLink(files, "?source=elsewhere/figure 2.json");
  expect(drawnAt(viewer, [0, 0])).toEqual([1700, 3700]);
  expect(new URL(viewer.session.link).searchParams.getAll("source")).toEqual([`${ORIGIN}a.zarr`]);
});

test("a bare View is laid over what is open, and a damaged file leaves that as it is", async () => {
  const files = await stack();
  files.set("bare.json", encoded('{"version": 2, "index": {"z": 1}, "hologram": true}'));
  files.set("cut.coverslip.json", encoded('{"coverslip": "view", "sour'));
  const viewer = await openViewer(files, "a.zarr");
  await viewer.session.open(["bare.json"]);
  await viewer.idle();
  expect(drawnAt(viewer, [0, 0])).toEqual([100, 1100, 2100, 3100]);
  expect(messagesOf(viewer)).toMatch(/file was made by a newer version.*hologram/);
  await viewer.session.open(["cut.coverslip.json"]);
  await viewer.idle();
  expect(messagesOf(viewer)).toContain("The saved view cut.coverslip.json cannot be opened");
  expect(drawnAt(viewer, [0, 0])[0]).toBe(100);
});

test("a link that is pasted as a source brings its view, and its source is taken from its own page", async () => {
  const viewer = await openViewer(await stack(), []);
  await openPasted(viewer.session, `${ORIGIN}tools/viewer/?source=../../a.zarr&ui=full#{"index":{"z":2}}`);
  await viewer.idle();
  expect(drawnAt(viewer, [0, 0])[0]).toBe(200);
  expect(viewer.session.link).toMatch(/^http:\/\/data.test\/\?source=http:\/\/data.test\/a.zarr&ui=none#/);
});

test("an address that fails keeps its parameters for another try", async () => {
  const files = new Map();
  const viewer = await followLink(files, '?source=late.zarr&viewState={"target":[10,20],"zoom":3}');
  expect(viewer.session.state.scene.lead).toBeUndefined();
  await writeFlat(files, "late.zarr", 5);
  await viewer.session.opener.reopen();
  expect(viewer.session.state.view.camera).toEqual({ center: [9.5, 19.5], size: [100, 75] });
});

test.each([
  ["https://viewer.example.org/", "https://data.example.org/a.zarr", undefined],
  ["https://viewer.example.org/", "s3://bucket/a.zarr?versionId=3", undefined],
  ["https://viewer.example.org/", "local://files/a.zarr", /local files/],
  ["https://viewer.example.org/", "http://127.0.0.1:8000/a.zarr", /data is served by this computer/],
  ["https://viewer.example.org/", "http://[::1]:8000/a.zarr", /data is served by this computer/],
  ["http://localhost:5173/", "samples/a.zarr", /data is served by this computer/],
  ["http://localhost:5173/", "https://data.example.org/a.zarr", /viewer is served by this computer/],
  ["https://viewer.example.org/", "http://192.168.1.4/a.zarr", /private network/],
  ["https://viewer.example.org/", "https://data.example.org/a.zarr?X-Amz-Expires=9&X-Amz-Signature=ab", /signed URL/],
  ["https://viewer.example.org/", "https://data.example.org/a.zarr?sv=2&sig=ab", /signed URL/],
])("sharing from %s a link to %s warns of %s", async (page, source, caution) => {
  // The store of these tests holds files in memory, and asks no server.
  const { session } = await followLink(new Map(), `${page}?source=${encodeURIComponent(source)}`);
  expect(cautionsFor(session)).toEqual(caution ? [expect.stringMatching(caution)] : []);
});

test("a pasted link is mended as one in the address bar is, and leaves nothing foreign in our own", async () => {
  const files = new Map();
  await writeFlat(files, "DAPI+GFP & co.zarr", 7);
  const viewer = await openViewer(files, []);
  await openPasted(viewer.session, `${ORIGIN}vizarr/?source=${ORIGIN}DAPI+GFP & co.zarr&utm_source=mail&opacity=0.5`);
  await viewer.idle();
  expect(drawnAt(viewer, [1, 1])).toEqual([7]);
  expect([...new URL(viewer.session.link).searchParams.keys()]).toEqual(["source", "ui"]);
  expect(fieldsIn(viewer.session.link)).toEqual({ opacity: 0.5 });
});

test("a link of a million characters opens", async () => {
  const viewer = await followLink(await stack(), `?source=${ORIGIN}a.zarr#{"index":{"z":2}${" ".repeat(333_333)}}`);
  expect(drawnAt(viewer, [0, 0])[0]).toBe(200);
});

test("a link keeps its view when a mail program has added to its end", async () => {
  const files = await stack();
  const { session } = await openViewer(files, "a.zarr", { index: { z: 7 } });
  const viewer = await followLink(files, `${session.link.replace("&ui=none", "")}&utm_source=mail`);
  expect(drawnAt(viewer, [0, 0])[0]).toBe(700);
});

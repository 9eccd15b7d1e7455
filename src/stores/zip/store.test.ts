import { zipSync } from "fflate";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { type DataServer, startDataServer } from "../../../e2e/support/data-server.ts";
import { createStore } from "../router.ts";
import type { Store } from "../store.ts";
import { joinUrl } from "../url.ts";
import { writeArchive } from "./test-archive.ts";

const text = (string) => new TextEncoder().encode(string);
const JSON_FILE = text('{"zarr_format": 3}');
const SHARD = new Uint8Array(100_000).map((_, index) => (index * index) % 251);

let data: DataServer;
let store: Store;

beforeEach(async () => {
  data = await startDataServer();
  store = createStore({});
});

afterEach(() => data.close());

const read = (path, options) => store.read(data.url(path), options);

function put(entries, options) {
  data.files.set("a.zip", writeArchive(entries, options));
}

function image(folder = "", more = {}) {
  return [
    { name: `${folder}zarr.json`, bytes: JSON_FILE, ...more },
    { name: `${folder}0/c/0`, bytes: SHARD, ...more },
  ];
}

describe.each(["over HTTP", "from a local file"])("%s", (place) => {
  const falseEnd = Uint8Array.from([...text("PK\x05\x06"), ...new Uint8Array(40)]);

  test.each([
    ["stored", () => writeArchive(image())],
    ["deflated", () => writeArchive(image("", { method: 8 }))],
    ["in ZIP64", () => writeArchive(image("", { method: 8 }), { zip64: true })],
    ["with data descriptors", () => writeArchive(image("", { method: 8, flags: 8 }))],
    ["with long local extra fields", () => writeArchive(image("", { padding: 4000 }))],
    ["with the longest comment", () => writeArchive(image(), { zip64: true, comment: new Uint8Array(65_535) })],
    ["with an end record in its comment", () => writeArchive(image(), { comment: falseEnd })],
    ["padded with zeros", () => Uint8Array.from([...writeArchive(image()), ...new Uint8Array(500)])],
    ["with a leading ./", () => writeArchive(image("./"))],
    ["with a leading /", () => writeArchive(image("/"))],
    [
      "with backslashes",
      () => writeArchive(image("b/").map((each) => ({ ...each, name: each.name.replaceAll("/", "\\") }))),
    ],
    ["whose last duplicate wins", () => writeArchive([...image("", { bytes: text("old") }), ...image()])],
    ["by another writer", () => zipSync({ "b.zarr": { "zarr.json": JSON_FILE, 0: { c: { 0: SHARD } } } })],
  ])("an archive %s gives files and their parts", async (_, write) => {
    const archive = write();
    data.files.set("a.OZX", archive);
    store = createStore({ localFile: async (url) => (url === "local://1/a.OZX" ? new Blob([archive]) : undefined) });
    const root = place === "over HTTP" ? data.url("a.OZX") : "local://1/a.OZX";
    const inside = (path, range) => store.read(joinUrl(root, path), { range });
    expect(await inside("0/c/0", { suffix: 9 })).toEqual(SHARD.slice(-9));
    expect(await inside("0/c/0", { offset: 3, length: 9 })).toEqual(SHARD.slice(3, 12));
    expect(Buffer.compare(await inside("0/c/0"), SHARD)).toBe(0);
    expect(await inside("zarr.json")).toEqual(JSON_FILE);
    expect(await inside("0/c")).toBeUndefined();
    await expect(inside("zarr.json", { offset: 10, length: 20 })).rejects.toMatchObject({ code: "truncated" });
  });
});

test("wrapping folders may be named or left out, whatever lies beside them", async () => {
  const litter = ["__MACOSX/x/b.zarr/.zattrs", ".DS_Store", "README.txt", "x/"].map((name) => ({
    name,
    bytes: text(""),
  }));
  put([...litter, ...image("x/b.zarr/")]);
  for (const folder of ["", "x/b.zarr/", "b.zarr/"]) expect(await read(`a.zip/${folder}zarr.json`)).toEqual(JSON_FILE);
  expect(await read("a.zip/README.txt")).toHaveLength(0);
  expect(await read("a.zip/.DS_Store")).toBeUndefined();
});

test("of two images side by side, neither is the root", async () => {
  put([...image("b/"), ...image("bb/")]);
  expect(await read("a.zip/zarr.json")).toBeUndefined();
  expect(await read("a.zip/bb/zarr.json")).toEqual(JSON_FILE);
});

test.each([
  ["UTF-8", "細胞 #1 50%", "細胞 #1 50%"],
  ["decomposed UTF-8", "cafe\u0301", "caf\u00e9"],
  ["CP437", Uint8Array.of(0x35, 0xe6, 0x6d, 0x81), "5µmü"],
])("a name in %s is found", async (_, name, path) => {
  put([{ name, bytes: JSON_FILE }]);
  expect(await read(`a.zip/${path}`)).toEqual(JSON_FILE);
});

test("an archive may hold more entries than its end record can count", async () => {
  put(Array.from({ length: 70_000 }, (_, index) => ({ name: `c/${index}`, bytes: text(`${index}`) })));
  expect(await read("a.zip/c/69999")).toEqual(text("69999"));
  expect(data.requests).toHaveLength(3);
});

test.each([0, 8])("by method %i, the directory is read once, and a file costs one signed request", async (method) => {
  put(image("", { method, padding: 28 }));
  const queries = [];
  data.intercept((_, request) => void queries.push(request.url));
  await Promise.all(["zarr.json", "0/c/0", "none"].map((path) => store.read(`${data.url(`a.zip/${path}`)}?sig=1`)));
  expect(queries).toEqual(Array(3).fill("/a.zip?sig=1"));
});

test("parts of a deflated entry share one download", async () => {
  put(image("", { method: 8 }));
  await Promise.all([1, 2].map((offset) => read("a.zip/0/c/0", { range: { offset, length: 5 } })));
  await read("a.zip/0/c/0", { range: { suffix: 5 } });
  expect(data.requests).toHaveLength(2);
});

test("one caller's abort does not fail another, and the last one's cancels the request", async () => {
  put(image());
  data.files.set("b.zip", writeArchive(image()));
  const release = data.hold(/zip/);
  const caller = new AbortController();
  const leaving = ["a", "b"].map((name) =>
    read(`${name}.zip/zarr.json`, { signal: caller.signal }).catch(({ name }) => name),
  );
  const staying = read("a.zip/zarr.json");
  await expect.poll(() => data.inFlight).toBe(2);
  caller.abort();
  expect(await Promise.all(leaving)).toEqual(["AbortError", "AbortError"]);
  await expect.poll(() => data.inFlight).toBe(1);
  release();
  expect(await staying).toEqual(JSON_FILE);
});

test.each([
  ["404", (response) => response.writeHead(404).end()],
  ["403", (response) => response.writeHead(403).end()],
  ["a listing", (response) => response.end("<html><body>Index</body></html>")],
  ["an empty object", (response) => response.end()],
])("a folder named like an archive is a folder, when the server answers %s for it", async (_, respond) => {
  data.files.set("b.zip/zarr.json", JSON_FILE).set("b.zip/c.zip", writeArchive(image()));
  data.intercept((path, _, response) => path === "b.zip" && Boolean(respond(response)));
  expect(await read("b.zip/c.zip/zarr.json")).toEqual(JSON_FILE);
  data.requests.length = 0;
  expect(await read("b.zip/zarr.json")).toEqual(JSON_FILE);
  expect(await read("b.zip/none")).toBeUndefined();
  expect(data.requests).toHaveLength(2);
});

test("an archive that is refused says so, and one that goes missing does not pass for an absent chunk", async () => {
  put(image());
  const allow = data.intercept((path, _, response) => path === "a.zip" && Boolean(response.writeHead(403).end()));
  await expect(read("a.zip/zarr.json")).rejects.toMatchObject({ code: "access-denied" });
  allow();
  await read("a.zip/zarr.json");
  data.files.clear();
  await expect(read("a.zip/0/c/0")).rejects.toThrow("went missing");
});

const flipped = (bytes, at) => bytes.with(at, bytes.at(at) ^ 1);

test.each([
  ["is encrypted", writeArchive(image("", { flags: 1 })), /encrypted.*no password/],
  ["uses LZMA", writeArchive(image("", { method: 14 })), /LZMA.*zip it again/],
  ["has several parts", writeArchive(image(), { disk: 2 }), /several parts/],
  ["has several parts in ZIP64", writeArchive(image(), { disk: 2, zip64: true }), /several parts/],
  ["has lost its end", writeArchive(image()).slice(0, -30), /not a zip archive, or is cut short/],
  ["has lost its start", writeArchive(image()).slice(10), /not where its directory says/],
  ["is something else", JSON_FILE, /not a zip archive/],
  ["has a changed byte", flipped(writeArchive(image("", { method: 8 })), 200), /damaged/],
  ["understates a size", writeArchive(image("", { method: 8, declaredSize: 100 })), /damaged/],
  ["overstates a size", writeArchive(image("", { method: 8, declaredSize: 200_000 })), /damaged/],
  ["declares more than a chunk may hold", writeArchive(image("", { declaredSize: 2 ** 31 })), /limit.*a chunk/],
])("an archive that %s is explained", async (_, archive, message) => {
  data.files.set("a.zip", archive);
  await expect(read("a.zip/0/c/0")).rejects.toThrow(message);
});

test("an entry that inflates past its declared size is stopped there", async () => {
  put([{ name: "bomb", bytes: new Uint8Array(2 ** 26), method: 8, declaredSize: 1000 }]);
  await expect(read("a.zip/bomb")).rejects.toThrow("past its declared size of 1000 bytes");
});

test("a huge deflated entry is not downloaded for one of its parts", async () => {
  put(image("", { method: 8, declaredSize: 2 ** 33 }), { zip64: true });
  await expect(read("a.zip/0/c/0", { range: { suffix: 5 } })).rejects.toThrow(/limit of 256 MiB.*no compression/);
  expect(data.requests).toHaveLength(1);
});

import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { encode } from "fast-png";
import { zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { saveFiles, writeArray, writeGroup } from "../../scripts/zarr/write.ts";
import { apiOver } from "../../test/api.ts";
import { writeFlat, writePlate } from "../../test/plates.ts";
import { FILE_FORMATS } from "../formats/table.ts";
import { createStore } from "../stores/router.ts";
import { deniedAsAbsent } from "../stores/store.ts";
import { IMAGE_FILE } from "./disk/companions.ts";
import { startServer } from "./server.ts";

const ROOT = mkdtempSync(join(tmpdir(), "coverslip-"));
const at = (path) => join(ROOT, path);
const ODD = "100% µ #1 a+b&c=d?%20.zarr";

function put(path, content) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
}

/** A TIFF file that has only a description, as a classic little-endian or a big-endian BigTIFF one. */
function tiffSaying(xml, isBig = false) {
  const length = Buffer.byteLength(xml).toString(16).padStart(4, "0");
  const head = isBig
    ? `4d4d002b00080000 ${"10".padStart(16, "0")} ${"1".padStart(16, "0")} 010e0002 ${length.padStart(16, "0")} ${"34".padStart(16, "0")} ${"0".repeat(16)}`
    : `49492a0008000000 0100 0e010200 ${length.slice(2)}${length.slice(0, 2)}0000 1a000000 00000000`;
  return Buffer.concat([Buffer.from(head.replaceAll(" ", ""), "hex"), Buffer.from(xml)]);
}

const naming = (...names) =>
  `<OME>${names.map((name) => `<TiffData><UUID FileName="${name}"/></TiffData>`).join("")}</OME>`;

beforeAll(async () => {
  const [files, zipped] = [new Map(), new Map()];
  await writeFlat(files, "a.zarr", 11);
  await writeFlat(files, ODD, 12);
  await writeFlat(files, "several/b10.zarr", 21);
  await writeFlat(files, "several/b9.zarr", 22, { version: "0.5" });
  await writeFlat(files, "several/day 2/deep/#3", 23);
  await writeFlat(files, "several/.trash/old.zarr", 0);
  await writeFlat(files, "one/inner/only.zarr", 31);
  await writePlate(files, "plate.zarr", { "A/1": [{ value: 41 }], "B/7": [{ value: 42 }] });
  writeGroup(files, "group.zarr", 3);
  await writeFlat(files, "group.zarr/left", 51, { version: "0.5" });
  await writeFlat(files, "group.zarr/right", 52, { version: "0.5" });
  await writeArray(files, "group.zarr/times", { format: 3, shape: [3], chunks: [3], dtype: "uint8", value: () => 1 });
  await saveFiles(files, ROOT);
  await writeFlat(zipped, "c.zarr", 24);
  put("several/c.zip", zipSync(Object.fromEntries(zipped)));
  put("several/notes.txt", "");
  put("site/index.html", "the page");
  put("secret.txt", "secret");
  put("a.zarr-private/secret.txt", "secret");
  put("a.zarr/digits", "0123456789");
  put("a.zarr/page.html", "<script></script>");
  symlinkSync(at("secret.txt"), at("a.zarr/out"));
  symlinkSync(ROOT, at("a.zarr/up"));
  symlinkSync(at("a.zarr/digits"), at("a.zarr/in"));
  symlinkSync(at("a.zarr"), at("linked.zarr"));
  symlinkSync(at("a.zarr"), at("several/outside.zarr"));
  symlinkSync(at("several"), at("several/circle"));
});

afterAll(() => rmSync(ROOT, { recursive: true }));

async function start(paths, options = {}) {
  const warnings = [];
  const sources = paths.map((path) => (path.includes("://") ? path : at(path)));
  const settings = { sources, port: 0, origins: [], ...options };
  const server = await startServer(at("site"), settings, (message) => warnings.push(message));
  onTestFinished(() => server.close());
  const given = new URL(server.address).searchParams.getAll("source");
  const urls = given.map((source) => new URL(source, server.address));
  /** Unlike `fetch`, this sends the path and the headers as they are. */
  const get = (path, headers = {}, method = "GET") =>
    new Promise((resolve, reject) => {
      request(server.origin, { path, headers, method }, async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, body });
      })
        .on("error", reject)
        .end();
    });
  const viewer = () => apiOver(createStore({}), urls.map(String));
  const source = urls[0]?.pathname ?? "";
  const statusBeside = async (name) => (await get(`${dirname(source)}/${name}`)).status;
  return { ...server, given, source, get, statusBeside, viewer, warnings };
}

/** What the viewer makes of the address: its kind and name, and a pixel of each image. */
async function shown(paths) {
  const viewer = (await start(paths)).viewer();
  const { kind, name, images, problems } = await viewer.describe();
  expect(problems).toEqual([]);
  const pixels = images.map(async ({ source, id }) => [id, await viewer.readPixel({ source, image: id, at: {} })]);
  return { kind, name, pixels: await Promise.all(pixels) };
}

async function listed(folder) {
  const { source, get } = await start([folder]);
  return JSON.parse((await get(`${source}/zarr.json`)).body).attributes.collection.images.map(({ path }) => path);
}

describe("the address opens", () => {
  test.each([
    ["a.zarr", 11],
    ["a.zarr/.zattrs", 11],
    [pathToFileURL(at("a.zarr")).href, 11],
    ["linked.zarr", 11],
    [ODD, 12],
    ["one", 31],
    ["several/c.zip", 24],
    ["several/c.zip/c.zarr", 24],
    ["plate.zarr/B/7/0", 42],
  ])("%s as an image", async (path, value) => {
    expect(await shown([path])).toMatchObject({ kind: "image", pixels: [["", value]] });
  });

  test("a well by its name, and nothing else of its plate", async () => {
    expect(await shown(["plate.zarr/B/7"])).toEqual({ kind: "well", name: "B7", pixels: [["0", 42]] });
    const { source, get } = await start(["plate.zarr/B/7"]);
    expect((await get(source.replace(/B\/7$/, "A/1/.zattrs"))).status).toBe(404);
  });

  test("a folder as a collection of the images at any depth, but for hidden ones and links that lead out", async () => {
    const pixels = Object.entries({ "b9.zarr": 22, "b10.zarr": 21, "c.zip": 24, "day 2/deep/#3": 23 });
    expect(await shown(["several"])).toEqual({ kind: "collection", name: "several", pixels });
  });

  test("a folder with a file of every extension that the viewer knows, but for that of source maps", async () => {
    const names = FILE_FORMATS.flatMap(({ extensions }) => extensions.map((extension) => `a${extension}`));
    for (const name of names) put(`kinds/${name}`, "");
    expect((await listed("kinds")).sort()).toEqual(names.filter((name) => name !== "a.map").sort());
  });

  test("the Python package takes the same files for images", () => {
    const python = readFileSync(new URL("../../python/src/coverslip/_data/disk.py", import.meta.url), "utf8");
    expect(python).toContain(`r"${IMAGE_FILE.source}"`);
  });

  test("a folder of files and stores together", async () => {
    put("mixed/day 1/#1.png", encode({ width: 1, height: 1, channels: 1, data: Uint8Array.of(61) }));
    cpSync(at(ODD), at("mixed/z.zarr"), { recursive: true });
    expect((await shown(["mixed"])).pixels).toEqual(Object.entries({ "day 1/#1.png": 61, "z.zarr": 12 }));
  });

  test("a Zarr group that does not list its images", async () => {
    expect((await shown(["group.zarr"])).pixels).toEqual(Object.entries({ left: 51, right: 52 }));
  });

  test("paths and URLs in the order given", async () => {
    expect((await shown(["one", "a.zarr"])).pixels.map(([, value]) => value)).toEqual([31, 11]);
    const url = "https://data.test/a b.zarr?key=1&other=2";
    expect((await start([url, "a.zarr", "s3://b/k"])).given).toEqual([
      url,
      expect.stringMatching(/a.zarr$/),
      "s3://b/k",
    ]);
  });

  test("the landing page when there is no source", async () => {
    const { address, origin, get } = await start([]);
    expect([address, (await get("/")).body]).toEqual([`${origin}/`, "the page"]);
  });
});

test.each([
  ["bytes=2-4", 206, "234", "bytes 2-4/10"],
  ["bytes=0-0", 206, "0", "bytes 0-0/10"],
  ["bytes=7-", 206, "789", "bytes 7-9/10"],
  ["bytes=8-99", 206, "89", "bytes 8-9/10"],
  ["bytes=-3", 206, "789", "bytes 7-9/10"],
  ["bytes=-99", 206, "0123456789", "bytes 0-9/10"],
  ["bytes=10-", 416, "", "bytes */10"],
])("Range: %s gives %i", async (range, status, body, contentRange) => {
  const { source, get } = await start(["a.zarr"]);
  expect(await get(`${source}/digits`, { range })).toMatchObject({
    status,
    body,
    headers: { "content-range": contentRange },
  });
});

describe("only what was given is served", () => {
  test("no path leads out of it", async () => {
    const { source, get } = await start(["a.zarr"]);
    const ways = ["/../", "/%2e%2e/", "/..%2f", "/%2e%2e%5c", "-private/", "/up/", "/%00/", "/%zz/", `/${ROOT}/`];
    const paths = [...ways.map((way) => source + way), "/../", "/%2e%2e%2f", `${dirname(source)}/`];
    for (const path of paths) expect([403, 404], path).toContain((await get(`${path}secret.txt`)).status);
    for (const folder of [source, `${source}/`, dirname(source)]) expect((await get(folder)).status).toBe(404);
  });

  test("a link is followed only to what was given, and the first that is not is reported", async () => {
    const { source, get, warnings } = await start(["a.zarr"]);
    expect((await get(`${source}/in`)).body).toBe("0123456789");
    expect([(await get(`${source}/out`)).status, (await get(`${source}/out`)).status]).toEqual([403, 403]);
    expect(warnings).toEqual([expect.stringMatching(/out leads to .*secret\.txt/)]);
    const both = await start(["a.zarr", "secret.txt"]);
    expect((await both.get(`${both.source}/out`)).body).toBe("secret");
  });

  test("the viewer does not take such a link for an absent chunk", async () => {
    const { source, origin } = await start(["a.zarr"]);
    const read = createStore({}).read(`${origin}${source}/out`).catch(deniedAsAbsent);
    await expect(read).rejects.toThrow("symbolic link leads out");
  });

  test("the prefix is needed, and is new each time", async () => {
    const [first, second] = [await start(["a.zarr"]), await start(["a.zarr"])];
    expect(first.source).toMatch(/^\/[\da-f]{32}\//);
    const paths = [first.source, second.source, "/0/a.zarr", "/a.zarr"];
    const answers = await Promise.all(paths.map((path) => first.get(`${path}/.zattrs`)));
    expect(answers.map(({ status }) => status)).toEqual([200, 404, 404, 404]);
  });

  test("nothing can be written, and a page among the data cannot run", async () => {
    const { source, get } = await start(["a.zarr"]);
    expect((await get(`${source}/digits`, {}, "PUT")).status).toBe(405);
    expect((await get(`${source}/page.html`)).headers).toMatchObject({
      "content-type": "application/octet-stream",
      "content-security-policy": "sandbox",
    });
  });
});

describe("a file brings the files that it needs, and no others", () => {
  beforeAll(() => {
    const xml = naming("z1.ome.tif", "z &amp; 2.ome.tif", "../outer.tif", "key.pem", "link.tif", ".hidden/a.tif");
    put("set/z1.ome.tif", tiffSaying(xml));
    put("set/z & 2.ome.tif", tiffSaying('<OME><BinaryOnly MetadataFile="z1.ome.tif"/></OME>', true));
    put("set/copy.ome.tif", tiffSaying(naming("other.tif")));
    put("set/all.companion.ome", naming("t1.tif", "t2.tif"));
    for (const name of ["z1.offsets.json", "other.tif", "t1.tif", "t2.tif", "key.pem", ".hidden/a.tif"]) {
      put(`set/${name}`, "");
    }
    symlinkSync(at("secret.txt"), at("set/link.tif"));
  });

  test.each([
    ["z1.ome.tif", { "z%20&%202.ome.tif": 200, "z1.offsets.json": 200, "link.tif": 403, ".hidden/a.tif": 404 }],
    ["z & 2.ome.tif", { "z1.ome.tif": 200 }],
    ["all.companion.ome", { "t1.tif": 200, "t2.tif": 200, "z1.ome.tif": 404 }],
    ["copy.ome.tif", { "copy.ome.tif": 200 }],
  ])("%s", async (file, own) => {
    const { statusBeside } = await start([`set/${file}`]);
    for (const [name, status] of Object.entries({ ...own, "other.tif": 404, "key.pem": 404 })) {
      expect(await statusBeside(name), name).toBe(status);
    }
  });

  test("in a folder, the parts of one image count once", async () => {
    expect(await listed("set")).toEqual(["all.companion.ome", "copy.ome.tif", "other.tif", "z & 2.ome.tif"]);
  });

  test("a reference file", async () => {
    cpSync(join(import.meta.dirname, "../../fixtures/references"), at("references"), { recursive: true });
    const { viewer, statusBeside } = await start(["references/kerchunk.json"]);
    expect(await viewer().readPixel({ image: "volume", at: [1, 1, 1, 1] })).toBe(11041);
    expect(await statusBeside("pyramid.tif")).toBe(404);
  });

  test("a collection in a JSON file", async () => {
    put("list.json", JSON.stringify({ collection: { images: ["./a.zarr"], properties: { notes: "secret.txt" } } }));
    expect((await shown(["list.json"])).pixels).toEqual([["a.zarr", 11]]);
    expect(await (await start(["list.json"])).statusBeside("secret.txt")).toBe(404);
  });
});

describe("other pages", () => {
  const origin = "https://portal.test";
  const corsOf = ({ headers }) => Object.keys(headers).filter((name) => name.startsWith("access-control"));

  test("cannot reach it under a name of their own", async () => {
    const { source, get } = await start(["a.zarr"]);
    for (const path of ["/", `${source}/digits`]) {
      for (const host of ["evil.test", "localhost.evil.test:80", "127.0.0.1.evil.test", "evil.test@localhost"]) {
        expect((await get(path, { host })).status, host).toBe(403);
      }
      for (const host of ["localhost:9", "127.0.0.1", "[::1]:9"]) expect((await get(path, { host })).status).toBe(200);
    }
  });

  test("get no CORS headers unless they are allowed", async () => {
    for (const origins of [[], ["https://other.test"]]) {
      const { source, get } = await start(["a.zarr"], { origins });
      for (const method of ["GET", "OPTIONS"]) {
        expect(corsOf(await get(`${source}/digits`, { origin }, method))).toEqual([]);
      }
    }
  });

  test("that are allowed may read, errors included, and may embed", async () => {
    const { source, get } = await start(["a.zarr"], { origins: [origin] });
    const allowed = { "access-control-allow-origin": origin, vary: "Origin" };
    expect(await get(`${source}/digits`, { origin }, "OPTIONS")).toMatchObject({ status: 204, headers: allowed });
    expect(await get(`${source}/absent`, { origin })).toMatchObject({ status: 404, headers: allowed });
    expect(await get(`${source}/digits`, { origin, range: "bytes=99-" })).toMatchObject({ headers: allowed });
    expect(JSON.parse((await get("/config.json")).body)).toEqual({ embedOrigins: [origin] });
  });

  test("may all read with *, but not embed", async () => {
    const { source, get } = await start(["a.zarr"], { origins: ["*"] });
    expect((await get(`${source}/digits`, { origin })).headers["access-control-allow-origin"]).toBe("*");
    expect(JSON.parse((await get("/config.json")).body)).toEqual({ embedOrigins: [] });
  });
});

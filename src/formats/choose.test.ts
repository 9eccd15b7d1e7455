import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { libraryOver } from "../../test/files.ts";
import { ORIGIN } from "../../test/viewer.ts";
import { formatNamed } from "./table.ts";

const png = new Uint8Array(readFileSync(new URL("../../fixtures/files/grey16.png", import.meta.url)));
const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const zarray = {
  zarr_format: 2,
  shape: [4, 4],
  chunks: [4, 4],
  dtype: "|u1",
  compressor: null,
  fill_value: 0,
  order: "C",
};

const open = (name, bytes, reader?) => libraryOver({ [name]: bytes }).open({ url: ORIGIN + name, reader });

test.each(["a.png", "a", "a.mrc", "a.zarr", "a.ims"])("a PNG opens under the name %s", async (name) => {
  expect((await open(name, png)).node.image.format).toBe("PNG");
});

test("a file with its own extension is opened with one request", async () => {
  const site = libraryOver({ "a.png": png });
  await site.open("a.png");
  expect(site.traffic.requests).toBe(1);
});

test("a Zarr opens under the name of a file, and under any other without being asked for as one", async () => {
  const files = {
    "a.png/.zarray": bytesOf(JSON.stringify(zarray)),
    "b/.zarray": bytesOf(JSON.stringify(zarray)),
    b: png,
  };
  for (const name of ["a.png", "b"]) expect((await libraryOver(files).open(name)).node.image.reader).toBe("ome-zarr");
});

test("readers that are asked for are the only ones tried", async () => {
  expect((await open("a.dv", png, ["zarr", "dv", "PNG"])).node.image.format).toBe("PNG");
  await expect(open("a.png", png, ["gif", "jpg"])).rejects.toThrow(
    /GIF: no GIF signature; JPEG: no JPEG signature\. It seems to be PNG/,
  );
  await expect(open("a.png", png, ["ome-zarr"])).rejects.toThrow(/No image was found/);
  await expect(open("a.png", png, ["pdf"])).rejects.toThrow(/no reader named "pdf".*ome-zarr, .*png/);
});

test("a reader goes by its title and its extensions too, however they are written", () => {
  const guesses = ["OME-TIFF", "ome_tiff", "ometiff", "ome.tif", ".TIF", "svs", "DV", "jpg", "Nikon ND2", " czi"];
  expect(guesses.map((name) => formatNamed(name).name).join(" ")).toBe(
    "tiff tiff tiff tiff tiff tiff mrc jpeg nd2 czi",
  );
});

test("when none fits, the message says what each found, the likeliest first", async () => {
  await expect(open("a.gif", bytesOf("Dear reader"))).rejects.toThrow(
    /^No reader fits http:\/\/data.test\/a.gif\. GIF: no GIF signature; .*PNG: .*JPkl: no pickle; .*OME-Zarr: no zarr.json/,
  );
  await expect(open("a.gif", bytesOf(""))).rejects.toThrow(/is empty/);
  await expect(libraryOver({}).open("a.gif")).rejects.toThrow(/There is no file at/);
});

test.each([
  ["old.nd2", "\0\0\0\x0cjP  \r\n\x87\n", "legacy ND2"],
  ["cells.ims", "\x89HDF\r\n\x1a\n", "Imaris"],
  ["cells", "\x89HDF\r\n\x1a\n", "HDF5"],
  ["slide.sldy", "---\n", "SlideBook"],
  ["slide.vsi", "II*\0\x08\0\0\0", "VSI"],
])("%s is named, with how to convert it", async (name, start, what) => {
  await expect(open(name, bytesOf(start))).rejects.toThrow(new RegExp(`${what}.*bioformats2raw "${name}"`));
});

test("a member of a Zarr collection may be a file", async () => {
  const attributes = bytesOf(JSON.stringify({ collection: { images: [{ path: "a.png" }] } }));
  const [image] = await libraryOver({ "all/.zattrs": attributes, "all/a.png": png }).images("all");
  expect(image.format).toBe("PNG");
});

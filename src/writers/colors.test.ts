import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { apiOver } from "../../test/api.ts";
import { libraryOver } from "../../test/files.ts";
import { expectFormula, sizesOf, writeTiff } from "../../test/tiff.ts";
import { u8, valueAt } from "../../test/vendor/bytes.ts";
import { writeNd2 } from "../../test/vendor/nd2.ts";
import { ORIGIN, storeOver } from "../../test/viewer.ts";

const [RED, GREEN, BLUE] = ["#ff0000", "#00ff00", "#0000ff"];

/** Exports the files as one image, and opens the result. */
async function converted(files, format, ranges = {}) {
  const stored = new Map(Object.entries(files).map(([name, file]) => [name, new Uint8Array(file.subarray())]));
  const size = async (url) => stored.get(url.slice(ORIGIN.length))?.length;
  const api = apiOver({ ...storeOver(stored), size }, [...stored.keys()]);
  const [{ id }] = (await api.describe()).images;
  const bytes = new Uint8Array(await (await api.exportRegion({ image: id, format, ranges })).arrayBuffer());
  const entries = format === "ome-tiff" ? [] : Object.entries(unzipSync(bytes));
  const site = libraryOver(
    format === "ome-tiff" ? { out: bytes } : Object.fromEntries(entries.map(([path, part]) => [`out/${path}`, part])),
  );
  const [image] = await site.images("out");
  /** The name, the colour and the first value of each channel. */
  const channels = await Promise.all(
    image.channels.map(async ({ name, color, at }) => [name, color, await site.pixel(image, at)]),
  );
  return { site, image, channels };
}

function flatTiff(photometric, ...samples) {
  const tags = { 258: 8, 262: photometric, 277: samples.length };
  return writeTiff([{ size: [6, 5], tags, pieces: [u8(Array(30).fill(samples).flat())] }]);
}

const nd2Of = (...names) => ({ "a.nd2": writeNd2({ dtype: "uint8", channels: names.map((name) => [name, 0, 3]) }) });
const PHOTOS = { "a_c1.tif": flatTiff(2, 1, 2, 3), "a_c2.tif": flatTiff(2, 4, 5, 6) };

describe.each(["ome-tiff", "ome-zarr"])("%s", (format) => {
  test("samples that are stored blue first keep their colours", async () => {
    const [blue, green, red] = [0, 1, 2].map((s) => valueAt({ s }, "uint8"));
    expect((await converted(nd2Of(""), format)).channels).toEqual([
      ["Blue", BLUE, blue],
      ["Green", GREEN, green],
      ["Red", RED, red],
    ]);
    expect((await converted(nd2Of(""), format, { s: [2, 3] })).channels).toEqual([["Red", RED, red]]);
  });

  test("each sample of several channels in colour keeps its name and its values", async () => {
    const { site, image, channels } = await converted(nd2Of("HE", "PAS", "IHC"), format, { c: [1, 3] });
    expect(sizesOf(image)).toBe("c6 y5 x7");
    expect(channels.map(([name]) => name).join()).toBe("PAS blue,PAS green,PAS red,IHC blue,IHC green,IHC red");
    const expected = ({ c, ...at }) => valueAt({ ...at, c: 1 + Math.floor(c / 3), s: c % 3 }, "uint8");
    await expectFormula(site, image, { expected });
  });

  test("inks are not taken for red, green, blue and alpha", async () => {
    const { channels } = await converted({ "a.tif": flatTiff(5, 10, 20, 30, 40) }, format);
    expect(channels.map(([name, , value]) => `${name} ${value}`).join()).toBe("Cyan 10,Magenta 20,Yellow 30,Black 40");
  });

  test("photographs that are stacked as channels keep their names", async () => {
    const { image, channels } = await converted(PHOTOS, format);
    expect(sizesOf(image)).toBe(format === "ome-tiff" ? "c2 y5 x6 s3" : "c6 y5 x6");
    expect(channels.map(([name, , value]) => `${name.toLowerCase()} ${value}`).join()).toBe(
      "c1 red 1,c1 green 2,c1 blue 3,c2 red 4,c2 green 5,c2 blue 6",
    );
  });
});

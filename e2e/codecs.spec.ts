import { readdirSync, readFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import type { Codec } from "../scripts/zarr/write.ts";
import { IMAGE_FILES, imageCase } from "../test/images.ts";
import { publish, speckle, speckled } from "./support/images.ts";
import { expectPicture, fitted, SMALL, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

const ASSETS = new URL("../dist/assets/", import.meta.url);

/** Each is found in one codec, reader or parser that loads on first use. */
const WORDS_OF_RARE_CODE = [
  ...["JPEGDecoder", "J2KDecoder", "jxlimage_new", "ZSTD_decompress", "invalid zlib data", "IHDR"],
  ...["No reader fits", "BitsPerSample", "TiffData", "ZISRAWDIRECTORY", "uiWidthBytes", "BytesInc", "dim_sizes"],
];

/** An array that Python wrote for each module, and the file of the site that holds the module. */
const WRITTEN: [name: string, file: RegExp][] = [
  ["jpeg-grey", /libjpegturbo.*\.wasm$/],
  ["jpeg2k-uint16", /openjpeg.*\.wasm$/],
  ["jpegls-uint16", /charls.*\.wasm$/],
  ["jpegxl-float32", /jxl_oxide.*\.wasm$/],
  ["jpegxr-uint16", /jpegxr.*\.js$/],
  ["lerc-int16", /lerc.*\.wasm$/],
  ["webp-rgb", /webp.*\.wasm$/],
  ["zfp-lossy", /field.*\.js$/],
];

test.beforeEach(({ data }) => {
  for (const [path, bytes] of IMAGE_FILES) data.files.set(path, bytes);
});

test("a plain Blosc OME-Zarr needs few scripts, and no other codec or reader", async ({ context, viewer, data }) => {
  const fetched = new Set();
  context.on("request", (request) => fetched.add(/\/assets\/(.*\.(js|wasm))$/.exec(request.url())?.[1]));
  await viewer.goto(await publish(data, "a", speckled(40, 30, { codec: "blosc" })));
  const code = readdirSync(ASSETS)
    .filter((name) => /\.(js|wasm)$/.test(name))
    .map((name) => ({ name, text: readFileSync(new URL(name, ASSETS), "latin1") }));
  const loaded = code.map(({ name }) => name).filter((name) => fetched.has(name));

  expect(loaded).toContainEqual(expect.stringContaining("loader.worker"));
  // One top-level await is enough to make the bundler split a worker into dozens of files.
  expect(loaded.length, loaded.join()).toBeLessThanOrEqual(24);
  for (const word of WORDS_OF_RARE_CODE) {
    const holders = code.filter(({ text }) => text.includes(word)).map(({ name }) => name);
    expect(holders, word).not.toEqual([]);
    expect(
      holders.filter((name) => fetched.has(name)),
      word,
    ).toEqual([]);
  }
});

test("deflate may have bytes after its end, and gzip several members", async ({ viewer, data }) => {
  const pixels = Uint8Array.from({ length: 40 * 30 }, (_, i) => speckle(Math.floor(i / 40), i % 40));
  const streams = {
    zlib: [deflateSync(pixels), Buffer.alloc(3)],
    gzip: [gzipSync(pixels.subarray(0, 99)), gzipSync(pixels.subarray(99))],
  };
  await viewer.goto();
  for (const [id, parts] of Object.entries(streams)) {
    const array = {
      zarr_format: 2,
      shape: [30, 40],
      chunks: [30, 40],
      dtype: "|u1",
      fill_value: 0,
      compressor: { id },
    };
    data.files.set(`${id}/.zarray`, Buffer.from(JSON.stringify(array)));
    data.files.set(`${id}/0.0`, Buffer.concat(parts));
    const screen = await show(viewer, data.url(id), { channels: [{ color: "#ffffff", window: [0, 255] }] });
    expectPicture(
      screen,
      squares([40, 30], fitted([40, 30]), (x, y) => speckle(y, x)),
    );
  }
});

test("each WebAssembly module draws an array, and is fetched only then", async ({ context, viewer, data }) => {
  const fetched: string[] = [];
  context.on("request", (request) => request.url().includes("/assets/") && fetched.push(request.url()));
  await viewer.goto();

  // Rows repeat, since Blosc stores as it is what it cannot compress.
  const value = ([y, x]: number[]) => speckle(y % 2, x);
  for (const codec of ["blosc", "zstd", "blosc-blosclz"] satisfies Codec[]) {
    await test.step(codec, async () => {
      const screen = await show(viewer, await publish(data, codec, speckled(40, 30, { codec, value })));
      expectPicture(
        screen,
        squares([40, 30], fitted([40, 30]), (x, y) => value([y, x])),
      );
    });
  }

  for (const [name, file] of WRITTEN) {
    await test.step(name, async () => {
      const { values } = imageCase(name);
      const samples = values.length / (14 * 9);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      const shades = values.map((value) => (255 * (value - low)) / (high - low));
      const colors = samples === 1 ? ["#ffffff"] : ["#ff0000", "#00ff00", "#0000ff"];
      const channels = colors.map((color) => ({ color, window: [low, high] }));

      expect(fetched.filter((url) => file.test(url))).toEqual([]);
      const screen = await show(viewer, data.url(`${name}/v3`), { channels });
      const pixelAt = (x, y) => (samples === 1 ? shades[14 * y + x] : shades.slice(3 * (14 * y + x)).slice(0, 3));
      expectPicture(screen, squares([14, 9], fitted([14, 9]), pixelAt));
      expect(fetched.filter((url) => file.test(url))).not.toEqual([]);
    });
  }
});

test("the inspector says when an array is lossy, and a damaged chunk fails alone", async ({ page, viewer, data }) => {
  await page.setViewportSize({ width: 900, height: 600 });
  await viewer.goto(data.url("jpegxl-lossy-uint16/v2"), {});
  await page.getByRole("tab", { name: "Info" }).click();
  await expect(page.getByRole("tabpanel")).toContainText(/jpegxl\s*Lossy\s*Yes/);

  const { stream, values } = imageCase("jpegxl-uint16");
  data.files.set("jpegxl-uint16/v3/c/0/0", stream.subarray(0, 100));
  await viewer.call("open", { source: data.url("jpegxl-uint16/v3") });
  await expect(viewer.call("readPixel", { image: "", at: [0, 0] })).rejects.toThrow(/jpegxl: the stream is damaged/);
  expect(await viewer.call("readPixel", { image: "", at: [0, 13] })).toBe(values[13]);
  await expect(page.getByRole("tabpanel")).toContainText("jpegxl-uint16");
  await expect(page.getByRole("tabpanel")).not.toContainText("Lossy");
});

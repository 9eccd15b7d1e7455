import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { decode } from "fast-png";
import { expectNoViolations } from "./support/accessibility.ts";
import { allowOrigins, publishHost } from "./support/host.ts";
import { channel, flat, publish, space } from "./support/images.ts";
import { expect, test } from "./support/test.ts";

test.use({
  viewport: { width: 360, height: 640 },
  contextOptions: { reducedMotion: "reduce" },
  permissions: ["clipboard-read", "clipboard-write"],
});

/** Its levels differ, so that a picture tells which it was drawn from. Its left half is 30 brighter. */
const SERIES = flat(0, {
  axes: [{ name: "t", type: "time", unit: "second" }, space("y"), space("x")],
  levels: [
    { shape: [3, 480, 720], scale: [5, 0.5, 0.5] },
    { shape: [3, 240, 360], scale: [5, 1, 1], translation: [0, 0.25, 0.25] },
  ],
  omero: { channels: [channel("00FF00", [0, 255], { label: "Tubulin" })] },
  value: ([t, , x], level) => 40 + 50 * t + (level === 0 ? 10 : 0) + (x < 360 >> level ? 30 : 0),
});

const green = (value: number) => [0, value, 0];

async function saved(page, button: string) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).press("Enter"),
  ]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

function pictureIn(path: string) {
  const { width, height, channels, data } = decode(readFileSync(path));
  const at = (x, y) => [...data.subarray((y * width + x) * channels).slice(0, 3)];
  return { width, height, at };
}

/** The browser's own player, which shares no code with the writers. */
function playInBrowser(page, path: string, times: number[]) {
  return page.evaluate(
    async ({ base64, times }) => {
      const file = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
      const video = Object.assign(document.createElement("video"), { src: URL.createObjectURL(file) });
      const next = (event) =>
        new Promise((resolve, onerror) => Object.assign(video, { [`on${event}`]: resolve, onerror }));
      await next("loadeddata");
      const pen = new OffscreenCanvas(video.videoWidth, video.videoHeight).getContext("2d");
      const colors = [];
      for (const time of times) {
        // A seek may end before its frame is presented, and one within the same frame may present none.
        const presented = new Promise((resolve) => [
          video.requestVideoFrameCallback(resolve),
          setTimeout(resolve, 2000),
        ]);
        video.currentTime = time;
        await Promise.all([next("seeked"), presented]);
        pen.drawImage(video, 0, 0);
        colors.push([...pen.getImageData(200, 100, 1, 1).data.slice(0, 3)]);
      }
      return colors;
    },
    { base64: readFileSync(path, "base64"), times },
  );
}

test("on a phone, the dialog saves figures, movies and values, and leaves the view as it was", async ({
  page,
  context,
  viewer,
  data,
}) => {
  await viewer.goto(await publish(data, "series.zarr", SERIES), {});
  const before = [await viewer.call("getView"), page.url()];
  await page.getByRole("button", { name: "Export" }).press("Enter");
  const dialog = page.getByRole("dialog", { name: "Export" });
  await expect(dialog.getByRole("button", { name: "Save PNG" })).toBeVisible();
  await expectNoViolations(page, "a figure");

  await test.step("a larger figure is drawn from the finer level, with a true scale bar", async () => {
    await dialog.getByLabel("Size").selectOption("2 times");
    const { name, path } = await saved(page, "Save PNG");
    const figure = pictureIn(path);
    expect([name, figure.width, figure.height]).toEqual(["series.png", 720, 480]);
    expect([figure.at(0, 0), figure.at(359, 200), figure.at(360, 200), figure.at(719, 479)]).toEqual(
      [80, 80, 50, 50].map(green),
    );
    // The bar is 50 µm long. After it comes the legend's swatch.
    expect([figure.at(595, 452)[0] > 128, figure.at(596, 452), figure.at(695, 452)]).toEqual([
      false,
      [255, 255, 255],
      [255, 255, 255],
    ]);
    expect(figure.at(34, 442)).toEqual(green(255));
  });

  await test.step("a plain one is copied as the screen has it", async () => {
    await dialog.getByLabel("Size").selectOption("as on screen");
    for (const name of ["Scale bar", "Legend"]) await dialog.getByRole("switch", { name }).press("Space");
    await dialog.getByRole("button", { name: "Copy" }).press("Enter");
    await expect(dialog.getByRole("status")).toHaveText("Copied.");
    const colors = await page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      const bitmap = await createImageBitmap(await item.getType("image/png"));
      const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      pen.drawImage(bitmap, 0, 0);
      return [...new Set(new Uint32Array(pen.getImageData(0, 0, bitmap.width, bitmap.height).data.buffer))];
    });
    expect(colors).toEqual([0xff004600, 0xff002800]);
  });

  await dialog.getByRole("button", { name: "Movie" }).press("Enter");
  await expect(dialog).toContainText("3 frames");
  await expectNoViolations(page, "a movie");

  await test.step("a movie waits for its frames, can be cancelled, and is not made with one missing", async () => {
    const [path, chunk] = ["series.zarr/1/2/0/0", data.files.get("series.zarr/1/2/0/0")];
    const release = data.hold(/1\/2\/0\/0/);
    await dialog.getByLabel("Format").selectOption("gif");
    await dialog.getByRole("button", { name: "Save movie" }).press("Enter");
    await expect(dialog.getByRole("progressbar")).toHaveAttribute("value", "0.66");
    await expectNoViolations(page, "a job under way");
    await page.keyboard.press("Enter");
    await expect(dialog.getByRole("status")).toContainText("Cancelled");
    await expect.poll(() => data.inFlight).toBe(0);
    data.files.set(path, new Uint8Array(5));
    release();
    await page.keyboard.press("Enter");
    await expect(dialog.getByRole("alert")).toContainText("a part of the frame at 10 s cannot be read");
    data.files.set(path, chunk);
  });

  const player = await context.newPage();
  await page.bringToFront();
  const movies = {};
  for (const format of await dialog
    .getByLabel("Format")
    .getByRole("option")
    .evaluateAll((all) => all.map(({ value }) => value))) {
    await dialog.getByLabel("Format").selectOption(format);
    movies[format] = (await saved(page, "Save movie")).path;
  }
  const frames = [40, 90, 140].map(green);
  for (const [i, color] of (await playInBrowser(player, movies.webm, [0.05, 0.15, 0.25])).entries())
    expect(color).toBeColor(frames[i], 6);
  // Where EXPORT_PYTHON is given, ffmpeg plays every format too.
  for (const path of process.env.EXPORT_PYTHON ? Object.values(movies) : []) {
    const ffmpeg = execFileSync(process.env.EXPORT_PYTHON, [
      "-c",
      "import imageio_ffmpeg as f; print(f.get_ffmpeg_exe())",
    ]);
    const options = "-v error -vf format=rgb24,crop=1:1:200:100 -f rawvideo -".split(" ");
    expect([...execFileSync(String(ffmpeg).trim(), ["-i", path, ...options])]).toBeColor(frames.flat(), 6);
  }

  await dialog.getByRole("button", { name: "Stored values" }).press("Enter");
  await dialog.getByLabel("x from").fill("351");
  await page.keyboard.press("Enter");
  await expect(dialog).toContainText("3 planes of 370 × 480 uint8");
  await expectNoViolations(page, "stored values");
  const tiff = await saved(page, "Save data");
  expect(tiff.name).toBe("series.ome.tif");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Export" })).toBeFocused();
  expect([await viewer.call("getView"), page.url()]).toEqual(before);

  for (const [name, path, at, value] of [
    ["a.ome.tif", tiff.path, { t: 2, x: 9 }, 180],
    ["a.gif", movies.gif, { t: 1, s: 1, y: 100, x: 200 }, 90],
  ]) {
    data.files.set(name, readFileSync(path));
    await viewer.call("open", { source: data.url(name) });
    const [{ id }] = (await viewer.call("describe")).images;
    expect(await viewer.call("readPixel", { image: id, at })).toBe(value);
  }
});

test("a host gets an export by postMessage", async ({ page, site, data, viewer }) => {
  const source = await publish(data, "a", flat(77));
  await allowOrigins(page, [data.url()]);
  await page.goto(publishHost(data, `<iframe src="${site}?source=${source}&ui=none"></iframe>`));
  const bytes = await page.evaluate(async () => {
    const params = { image: "", format: "ome-zarr", ranges: { x: [10, 25] } };
    frames[0].postMessage({ jsonrpc: "2.0", id: 1, method: "exportRegion", params }, "*");
    const blob = await new Promise((resolve) =>
      addEventListener("message", ({ data }) => data.id && resolve(data.result)),
    );
    return [...new Uint8Array(await blob.arrayBuffer())];
  });
  data.files.set("a.ozx", Uint8Array.from(bytes));
  await viewer.goto(data.url("a.ozx"));
  expect(await viewer.call("describe")).toMatchObject({ images: [{ shape: [30, 15] }], problems: [] });
  expect((await viewer.screen()).at(180, 320)).toBeColor([77, 77, 77]);
});

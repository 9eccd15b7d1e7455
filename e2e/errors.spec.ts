import { flat, publish, speckle, speckled } from "./support/images.ts";
import { expectPicture, fitted, middleOf, SMALL, settled, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const bytes = (text: string) => new TextEncoder().encode(text);

test("a source that cannot be opened gives the cause and the cure, and another opens afterwards", async ({
  page,
  viewer,
  data,
}) => {
  await page.setViewportSize({ width: 640, height: 480 });
  for (const name of ["good", "closed", "private", "no-array"]) await publish(data, name, flat(90));
  data.intercept((path, _, response) => {
    if (path.startsWith("closed")) response.removeHeader("Access-Control-Allow-Origin");
    if (path.startsWith("private")) return Boolean(response.writeHead(403).end());
    if (path.startsWith("down")) return Boolean(response.destroy());
  });
  data.files.set("cut/.zattrs", bytes('{"multiscales": [{"data'));
  data.files.set("no-levels/.zattrs", bytes('{"multiscales": [{"datasets": []}]}'));
  data.files.delete("no-array/0/.zarray");
  const cases: [source: string, code: string, says: RegExp][] = [
    [data.url("nowhere"), "not-found", /nowhere.*Check the address/],
    ["file:///data/a.zarr", "bad-url", /file:.*https:\/\//],
    [data.url("closed"), "cors", /CORS.*Access-Control-Allow-Origin/],
    [data.url("private"), "access-denied", /403.*public/],
    [data.url("down"), "network", /Could not reach.*network connection/],
    [data.url("cut"), "invalid-metadata", /cut\/\.zattrs.*not valid JSON.*Correct that file/],
    [data.url("no-levels"), "invalid-metadata", /datasets.*at least one level.*Correct that file/],
    [data.url("no-array"), "not-found", /no-array\/0.*\.zarray/],
  ];
  await viewer.goto(data.url("good"), {});
  const address = page.getByRole("textbox", { name: "URL of an image" });
  for (const [source, code, says] of cases) {
    await test.step(source, async () => {
      await viewer.call("open", { source });
      await expect.soft(page.getByRole("alert")).toHaveText(says);
      await expect(address).toHaveValue(source);
      expect.soft(await viewer.call("describe")).toMatchObject({ images: [], problems: [{ severity: "error", code }] });
    });
  }
  expectPicture(await settled(viewer), () => 0);

  await address.fill(data.url("good"));
  await address.press("Enter");
  expect(middleOf(await settled(viewer))).toBeColor([90, 90, 90]);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a corrupt chunk fails alone, is marked, and can be tried again", async ({ page, viewer, data }) => {
  await page.setViewportSize(SMALL);
  const levels = [{ shape: [30, 40], chunks: [15, 20] }];
  const source = await publish(data, "a", speckled(0, 0, { levels, codec: "zstd" }));
  const whole = data.files.get("a/0/1/1") ?? new Uint8Array();
  data.files.set("a/0/1/1", whole.subarray(0, 40));
  const picture = (isLost: boolean) =>
    squares([40, 30], fitted([40, 30]), (x, y) => (isLost && x >= 20 && y >= 15 ? 0 : speckle(y, x)));

  await viewer.goto(source);
  await expect(page.getByRole("alert")).toHaveText(/Chunk 1, 1 of .*cannot be decoded.*copy it to the server again/);
  expectPicture(await viewer.screen(), picture(true));
  const hatched = page.getByRole("img", { name: /could not be read/ }).locator("path");
  expect(await hatched.evaluate((path: SVGPathElement) => [path.getBBox().x, path.getBBox().y])).toEqual([200, 150]);
  await expect(viewer.call("readPixel", { image: "", at: [29, 39] })).rejects.toThrow(/cannot be decoded/);

  data.files.set("a/0/1/1", whole);
  await page.getByRole("button", { name: "Try again" }).click();
  expectPicture(await settled(viewer), picture(false));
  await expect(page.getByRole("alert").or(hatched)).toHaveCount(0);

  await test.step("even when it was all there was to measure the contrast from", async () => {
    const value = ([, x]: number[]) => 1000 + 100 * Math.floor(x / 10);
    const source = await publish(data, "b", { axes: "yx", dtype: "uint16", levels: [{ shape: [30, 40] }], value });
    const mend = data.intercept((path, _, response) => path === "b/0/0/0" && Boolean(response.end("damaged")));
    await show(viewer, source);
    mend();
    await page.getByRole("button", { name: "Try again" }).click();
    expectPicture(await settled(viewer), (x) => 85 * Math.floor(x / 100));
  });
});

test("without WebGL2 the viewer says so, and still reads the image", async ({ page, viewer, data }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    Object.assign(HTMLCanvasElement.prototype, {
      getContext(...given: [string]) {
        return given[0] === "webgl2" ? null : getContext.apply(this, given);
      },
    });
  });
  await viewer.goto(await publish(data, "a", flat(90)), {});
  await expect(page.getByRole("alert")).toHaveText(/WebGL2.*hardware acceleration/);
  await expect(viewer.call("snapshot")).rejects.toThrow(/cannot draw/);

  await viewer.call("open", { source: await publish(data, "b", flat(70)) });
  await expect(page.getByRole("alert")).toHaveText(/WebGL2/);
  expect(await viewer.call("readPixel", { image: "", at: [] })).toBe(70);
  await page.getByRole("tab", { name: "Info" }).click();
  await expect(page.getByRole("tabpanel")).toContainText("uint8");
});

test("when the browser takes the graphics away, the picture comes back by itself", async ({ page, viewer, data }) => {
  await page.setViewportSize(SMALL);
  await viewer.goto(await publish(data, "a", speckled(40, 30)));
  await page.locator("canvas").evaluate(async (canvas: HTMLCanvasElement) => {
    const lost = new Promise((resolve) => canvas.addEventListener("webglcontextlost", resolve));
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
    await lost;
  });
  expectPicture(
    await settled(viewer),
    squares([40, 30], fitted([40, 30]), (x, y) => speckle(y, x)),
  );
  await expect(page.getByRole("alert")).toHaveCount(0);
});

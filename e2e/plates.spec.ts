import { everyWell, writePlate } from "../test/plates.ts";
import { AS_STORED, speckle } from "./support/images.ts";
import { blobsOf, expectPicture, fitted, middleOf, settled, show, squares } from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

const STAGE = { width: 600, height: 400 };
const greyOf = (row, column, field = 0) => 20 + 64 * row + 8 * column + 2 * field;
const evenPlate = (rows, columns, fields) =>
  everyWell(rows, columns, (row, column) =>
    Array.from({ length: fields }, (_, field) => ({ value: greyOf(row, column, field), size: 16 })),
  );

test.describe("without the interface", () => {
  test.use({ viewport: STAGE });

  test("each field of an uneven plate is in its place, and reaches its finest level", async ({ viewer, data }) => {
    /** Flat from afar, so that it can be found; speckled at level 0, which only a close look reaches. */
    const field = (grey, more = {}) => {
      const { size = 256, dtype, ...rest } = more;
      const scale = dtype === "uint16" ? 100 : 1;
      const omero = dtype ? { channels: [{ color: "FFFFFF", window: { start: 0, end: 255 * scale } }] } : AS_STORED;
      const value = (index, level) => scale * (level === 0 ? speckle(grey, ...index.slice(-2)) : grey);
      return { grey, size, levels: 3, dtype, omero, value, ...rest };
    };
    const wells = {
      "A/1": [field(30)],
      "A/2": [field(50, { name: "left" }), field(60, { name: "right" })],
      "A/4": [field(70, { size: 384, levels: 4 })],
      "B/1": [field(90, { at: [7000, 9300] }), field(100, { at: [7000, 9000] })],
      "B/3": null,
      "C/2": [field(120, { dtype: "uint16", codec: "blosc" })],
      "C/3": [0, 1, 2, 3].map((i) => field(140 + 10 * i)),
      "C/4": [field(190, { size: 320, levels: 2 }), field(200)],
    };
    const written = Object.entries(wells).map(([well, fields]) => [
      well,
      fields?.map(({ grey, ...options }) => options) ?? null,
    ]);
    await writePlate(data.files, "p", Object.fromEntries(written));
    await viewer.goto(data.url("p"));

    const blobs = blobsOf(await viewer.screen());
    const pitch = [(blobs.get(70).x - blobs.get(30).x) / 3, (blobs.get(120).y - blobs.get(30).y) / 2];
    for (const [well, fields] of Object.entries(wells)) {
      for (const { grey, size } of fields ?? []) {
        const { x, y, width } = blobs.get(grey);
        const cell = [Math.round((y - blobs.get(30).y) / pitch[1]), Math.round((x - blobs.get(30).x) / pitch[0])];
        expect(`${"ABC"[cell[0]]}/${cell[1] + 1}`).toBe(well);
        expect(Math.abs(width - (blobs.get(30).width * size) / 256)).toBeLessThan(4);
      }
    }
    expect(blobs.get(50).x).toBeLessThan(blobs.get(60).x);
    expect(blobs.get(100).y).toBeLessThan(blobs.get(90).y - blobs.get(90).width);

    const { problems } = await viewer.call("describe");
    expect(problems).toMatchObject([{ message: expect.stringContaining("B/3") }]);
    for (const [well, fields] of Object.entries(wells)) {
      for (const [i, { grey, size, name }] of (fields ?? []).entries()) {
        await viewer.call("focus", { image: `${well}/${name ?? i}` });
        const picture = squares([size, size], fitted([size, size], STAGE), (x, y) => speckle(grey, y, x));
        expectPicture(await settled(viewer), (x, y) => (x > 100 && x < 500 ? picture(x, y) : undefined));
      }
    }
  });

  test("contrast on a plate changes at once, without a request", async ({ viewer, data }) => {
    await writePlate(data.files, "p", evenPlate(4, 6, 4));
    await viewer.goto(data.url("p"));
    const { x, y } = blobsOf(await viewer.screen()).get(greyOf(1, 2, 3));
    const requests = data.requests.length;
    await viewer.call("setView", { channels: [{ color: "#ff0000", window: [0, 2 * greyOf(1, 2, 3)] }] });
    expect((await settled(viewer)).at(x, y)).toBeColor([128, 0, 0]);
    expect(data.requests).toHaveLength(requests);
  });
});

test("clicks, keys, the search box, the map, the breadcrumb and Back move through a plate", async ({
  page,
  viewer,
  data,
}) => {
  await writePlate(data.files, "p", evenPlate(3, 8, 3));
  await viewer.goto(data.url("p"), {});
  const place = page.getByRole("navigation", { name: "Place" });
  const stage = await page.locator("#stage").boundingBox();
  const click = async (grey) => {
    const { x, y } = blobsOf(await settled(viewer)).get(grey);
    await page.mouse.click(stage.x + x, stage.y + y);
  };
  const expectField = async (row, column, field) => {
    await expect(place).toHaveText(`Screen${"ABC"[row]}${column + 1}Field ${field + 1}`);
    expect(middleOf(await settled(viewer))).toBeColor(Array(3).fill(greyOf(row, column, field)), 0);
  };

  const heading = await page.locator(".heading", { hasText: /^7$/ }).boundingBox();
  const well = blobsOf(await viewer.screen());
  expect(
    Math.abs(heading.x + heading.width / 2 - (well.get(greyOf(0, 6, 0)).x + well.get(greyOf(0, 6, 1)).x) / 2),
  ).toBeLessThan(3);

  await click(greyOf(1, 2, 0));
  await expect(place).toHaveText("ScreenB3");
  await click(greyOf(1, 2, 1));
  await expectField(1, 2, 1);
  await page.keyboard.press("ArrowLeft");
  await expectField(1, 2, 0);
  await page.goBack();
  await expectField(1, 2, 1);
  await page.reload();
  await expectField(1, 2, 1);

  const search = page.getByRole("searchbox", { name: "Go to well" });
  await search.fill("H1");
  await search.press("Enter");
  await expect(page.getByRole("alert")).toContainText("no well “H1”");
  await search.fill("c07");
  await search.press("Enter");
  await expect(place).toHaveText("ScreenC7");

  await page.getByRole("tab", { name: "Plate" }).click();
  await page.getByRole("combobox", { name: "Fields" }).selectOption("Field 3");
  await expectField(2, 6, 2);
  const map = page.getByRole("img", { name: "Map of the plate" });
  const [column, row] = await Promise.all(["2", "A"].map((name) => map.getByText(name, { exact: true }).boundingBox()));
  await page.mouse.click(column.x + column.width / 2, row.y + row.height / 2);
  await expectField(0, 1, 2);
  await place.getByRole("button", { name: "Screen" }).click();
  expect([...blobsOf(await settled(viewer)).keys()].filter((grey) => grey % 8 === greyOf(0, 0, 2) % 8)).toHaveLength(
    24,
  );
});

test("a plate is done loading once it is drawn, and a well that differs is put right later", async ({
  page,
  viewer,
  data,
}) => {
  const wells = evenPlate(4, 6, 1);
  wells["C/3"].push({ value: greyOf(2, 2, 1), size: 16 });
  await writePlate(data.files, "p", wells);
  const release = data.hold(/^p\/C\/3\/(\.zattrs|zarr\.json)/);
  await viewer.visit(data.url("p"), {});
  const fieldsShown = async () => blobsOf(await viewer.screen()).size;
  await expect.poll(fieldsShown).toBe(24);
  await expect(page.getByRole("tab", { name: "Plate" })).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeHidden({ timeout: 3000 });
  expect(await fieldsShown()).toBe(24);
  release();
  expect(blobsOf(await settled(viewer)).has(greyOf(2, 2, 1))).toBe(true);
});

test("a well, a row or a field opens by its own address, with a way up", async ({ page, viewer, data }) => {
  await writePlate(data.files, "p", evenPlate(2, 2, 2));
  await viewer.goto(data.url("p/B/2/1"), {});
  const greys = (screen) => [...blobsOf(screen).keys()].sort((a, b) => a - b);
  const wellGreys = (row, column) => [greyOf(row, column, 0), greyOf(row, column, 1)];
  expect(greys(await viewer.screen())).toEqual([greyOf(1, 1, 1)]);
  await page.getByRole("button", { name: "B2" }).click();
  expect(greys(await settled(viewer))).toEqual(wellGreys(1, 1));
  await page.getByRole("button", { name: "Screen" }).click();
  expect(greys(await settled(viewer))).toHaveLength(8);
  expect(greys(await show(viewer, data.url("p/B")))).toEqual([...wellGreys(1, 0), ...wellGreys(1, 1)]);
});

test("a dropped plate map colours the wells, shows on hover, filters, and travels in the link", async ({
  page,
  viewer,
  data,
}) => {
  await writePlate(data.files, "p", evenPlate(2, 2, 1));
  await viewer.goto(data.url("p"), {});
  const csv =
    "Screen of March\r\n\r\nWell;Compound;Dose (µM)\r\na01;<b>DMSO</b>;0\r\nA02;Taxol;0,5\r\nB1;Taxol;5\r\nH12;Taxol;1\r\n";
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "map.csv"));
      return transfer;
    },
    [...Buffer.from(csv, "latin1")],
  );
  await page.dispatchEvent("#stage", "drop", { dataTransfer });
  await expect(page.getByRole("status").filter({ hasText: "matches no well: H12" })).toBeVisible();
  await page.getByRole("button", { name: "Dismiss" }).click();
  await page.getByRole("tab", { name: "Plate" }).click();

  const blobs = blobsOf(await settled(viewer));
  const marked = await viewer.screen({ overlays: true });
  const outlineOf = (row, column) => {
    const { x, y, width } = blobs.get(greyOf(row, column));
    return marked.at(x, y + width / 2 + 2);
  };
  const legendOf = async (name) =>
    (
      await page
        .getByRole("listitem")
        .filter({ hasText: name })
        .locator("i")
        .evaluate((swatch) => getComputedStyle(swatch).borderColor)
    )
      .match(/\d+/g)
      .map(Number);
  expect(outlineOf(0, 0)).toBeColor(await legendOf("<b>DMSO</b>"));
  expect(outlineOf(0, 1)).toBeColor(await legendOf("Taxol"));
  expect(outlineOf(0, 0)).not.toBeColor(outlineOf(0, 1), 40);
  expect(outlineOf(1, 1)).toBeColor([0, 0, 0]);

  const { x, y } = blobs.get(greyOf(0, 1));
  await page.locator("#stage").hover({ position: { x, y } });
  await expect(page.getByRole("region", { name: "Under the pointer" })).toContainText("CompoundTaxolDose (µM)0,5");

  await page.getByRole("checkbox", { name: "Taxol" }).check();
  await viewer.call("idle");
  await page.reload();
  expect(new Set(blobsOf(await settled(viewer)).keys())).toEqual(new Set([greyOf(0, 1), greyOf(1, 0)]));
});

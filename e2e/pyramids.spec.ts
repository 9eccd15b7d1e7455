import type { LevelOptions } from "../scripts/zarr/write.ts";
import { AS_STORED, chunkRequests, publish, space, speckle, speckled } from "./support/images.ts";
import {
  cameraFor,
  change,
  expectPicture,
  fitted,
  meanwhile,
  middleOf,
  type Pair,
  SMALL,
  settled,
  show,
  squares,
} from "./support/pictures.ts";
import { expect, test } from "./support/test.ts";

test.use({ viewport: SMALL });

const CORNER: Pair = [7, 5];

function pyramid([width, height]: Pair, factors: number[], chunks = [[64, 64]], round = Math.ceil): LevelOptions[] {
  return factors.map((factor, level) => ({
    shape: [round(height / factor), round(width / factor)],
    chunks: chunks[level % chunks.length],
    scale: [factor, factor],
  }));
}

test("each level is drawn pixel for pixel at its own zoom, from the same corner", async ({ viewer, data }) => {
  const centred = (level: LevelOptions) => ({ ...level, translation: level.scale?.map((factor) => (factor - 1) / 2) });
  const repeated = (level: LevelOptions) => ({ ...level, translation: [0, 0] });
  // biome-ignore format: a table
  const cases = {
    "factor 2, translations of half a pixel": pyramid([384, 288], [1, 2, 4]).map(centred),
    "factor 3, the same translation on each level": pyramid([378, 270], [1, 3, 9]).map(repeated),
    "factor 4, no translations": pyramid([384, 288], [1, 4, 16]),
    "mixed factors, odd sizes rounded up": pyramid([389, 277], [1, 2, 6]).map(centred),
    "odd sizes rounded down": pyramid([391, 283], [1, 3, 6], undefined, Math.floor),
    "oblong chunks that differ on each level": pyramid([384, 288], [1, 2, 4], [[7, 384], [144, 50], [500, 500]]),
    "a single level": pyramid([389, 277], [1]),
  };
  await viewer.goto();
  for (const [name, levels] of Object.entries(cases)) {
    await test.step(name, async () => {
      const value = ([y, x]: number[], level: number) => speckle(level, y, x);
      await viewer.call("open", { source: await publish(data, name, { axes: "yx", levels, omero: AS_STORED, value }) });
      for (const [level, { shape, scale = [] }] of levels.entries()) {
        const [height, width] = shape;
        const screen = await change(viewer, { camera: cameraFor({ corner: CORNER, zoom: 1 / scale[0] }) });
        const picture = squares([width, height], { corner: CORNER, zoom: 1 }, (x, y) => speckle(level, y, x));
        // Where a size was rounded, the image ends somewhere within a pixel of the level's end.
        const isRim = (at: number, end: number) => level > 0 && (at === end - 1 || at === end);
        expectPicture(screen, (x, y) =>
          isRim(x - CORNER[0], width) || isRim(y - CORNER[1], height) ? undefined : picture(x, y),
        );
      }
    });
  }
});

test("a level is placed by its own transform, and then by that of the image", async ({ viewer, data }) => {
  await viewer.goto();

  await test.step("a level that starts further in", async () => {
    const levels = [
      { shape: [200, 240], scale: [0.5, 0.5], translation: [10, 20] },
      // Its outer corner is 8 pixels of level 0 down and 12 across.
      { shape: [48, 57], scale: [2, 2], translation: [10 - 0.25 + 4 + 1, 20 - 0.25 + 6 + 1] },
    ];
    const transformations = [
      { type: "scale", scale: [3, 3] },
      { type: "translation", translation: [-500, 700] },
    ];
    const source = await publish(data, "inset", speckled(0, 0, { levels, transformations }));
    const frame = { pixelSize: 1.5, origin: [3 * 20 + 700, 3 * 10 - 500] };
    const near = { corner: CORNER, zoom: 1 };
    expectPicture(
      await show(viewer, source, { camera: cameraFor(near, frame) }),
      squares([240, 200], near, (x, y) => speckle(y, x)),
    );
    const far = await change(viewer, { camera: cameraFor({ corner: [-3, -2], zoom: 1 / 4 }, frame) });
    expectPicture(far, (x, y) => (x < 57 && y < 48 ? speckle(y, x) : undefined));
  });

  await test.step("oblong pixels", async () => {
    const levels = [{ shape: [10, 40], scale: [1.5, 1] }];
    const transformations = [{ type: "scale", scale: [2, 1] }];
    const screen = await show(viewer, await publish(data, "oblong", speckled(0, 0, { levels, transformations })));
    expectPicture(screen, (x, y) => speckle(Math.floor(y / 30), Math.floor(x / 10)));
  });

  await test.step("x stored before y, and y running upwards", async () => {
    const levels = [{ shape: [40, 30], chunks: [16, 7], scale: [1, -1] }];
    const screen = await show(viewer, await publish(data, "turned", speckled(0, 0, { axes: "xy", levels })));
    expectPicture(screen, (x, y) => speckle(Math.floor(x / 10), 29 - Math.floor(y / 10)));
  });

  await test.step("an origin at 1e8", async () => {
    const origin = [1e8 + 0.3, -1e8];
    const levels = [{ shape: [300, 300], chunks: [64, 64], scale: [0.1, 0.1], translation: origin.toReversed() }];
    const source = await publish(data, "far", speckled(0, 0, { axes: [space("y"), space("x")], levels }));
    const placement = { corner: [-3011, -3107] as Pair, zoom: 13 };
    expectPicture(
      await show(viewer, source, { camera: cameraFor(placement, { pixelSize: 0.1, origin }) }),
      squares([300, 300], placement, (x, y) => speckle(y, x)),
    );
  });
});

test("a level that shrinks z shows the slice at the same depth, from chunks of any depth", async ({ viewer, data }) => {
  const levels = [
    { shape: [12, 63, 95], chunks: [5, 32, 32], scale: [1, 1, 1] },
    { shape: [6, 31, 47], chunks: [6, 16, 48], scale: [2, 2, 2] },
    { shape: [2, 15, 23], chunks: [1, 16, 24], scale: [6, 4, 4] },
  ];
  const value = ([z, y, x]: number[], level: number) => speckle(level, z, y, x);
  await viewer.goto(await publish(data, "stack", { axes: "zyx", levels, omero: AS_STORED, value }));
  for (const [level, { shape, scale }] of levels.entries()) {
    for (const z of [5, 6, 11]) {
      const screen = await change(viewer, { index: { z }, camera: cameraFor({ corner: [0, 0], zoom: 1 / scale[2] }) });
      const slice = Math.floor(z / scale[0]);
      expectPicture(screen, (x, y) => (x < shape[2] && y < shape[1] ? speckle(level, slice, y, x) : undefined));
    }
  }
});

test("tiles meet without seams at any zoom", async ({ viewer, data }) => {
  const levels = pyramid([1201, 903], [1, 3], [[129, 100]]);
  await viewer.goto(await publish(data, "even", speckled(0, 0, { levels, value: () => 120 })));
  for (const zoom of [0.337, 0.49, 0.73, 1, 1.37, 97.3]) {
    // Four tiles meet at the pixel (300, 258). It lies on the centre of a screen pixel, or as near as the image allows.
    const corner: Pair = [Math.min(-0.3, 200.5 - 300 * zoom), Math.min(-0.7, 150.5 - 258 * zoom)];
    expectPicture(await change(viewer, { camera: cameraFor({ corner, zoom }) }), () => 120, 0);
  }
});

test("zoomed in, pixels are crisp squares", async ({ viewer, data }) => {
  await viewer.goto(await publish(data, "speckle", speckled(300, 280, { levels: pyramid([300, 280], [1, 2]) })));
  for (const zoom of [1.5, 7.3, 64]) {
    const placement = { corner: [200.2 - 256 * zoom, 150.3 - 256 * zoom] as Pair, zoom };
    const picture = squares([300, 280], placement, (x, y) => speckle(y, x));
    expectPicture(await change(viewer, { camera: cameraFor(placement) }), picture, 0);
  }
});

test("zoomed out, detail finer than the screen blends into its mean", async ({ viewer, data }) => {
  const size: Pair = [1024, 768];
  const patterns = { stripes: (x: number) => x % 2, checkerboard: (x: number, y: number) => (x + y) % 2 };
  await viewer.goto();
  for (const [name, factors] of [
    ["stripes", [1]],
    ["checkerboard", [1, 4]],
  ] as const) {
    const value = ([y, x]: number[], level: number) => (level > 0 ? 100 : 200 * patterns[name](x, y));
    const levels = pyramid(size, [...factors], [[256, 256]]);
    await viewer.call("open", { source: await publish(data, name, speckled(0, 0, { levels, value })) });
    for (const zoom of [0.55, 0.5, 0.41, 0.27, 0.13]) {
      await test.step(`${name} at ${zoom}`, async () => {
        const screen = await change(viewer, { camera: cameraFor({ corner: [-1.3, -1.6], zoom }) });
        const isInside = (x: number, y: number) => x < size[0] * zoom - 3 && y < size[1] * zoom - 3;
        // A screen pixel that covers w < 2 stripes has (2 - w) / w more of one kind, at worst.
        const imbalance = Math.max(0, 2 * zoom - 1);
        expectPicture(screen, (x, y) => (isInside(x, y) ? 100 : undefined), 2 + 100 * imbalance);
      });
    }
  }
});

test("what has loaded stands in for what has not, and nothing is fetched twice", async ({ page, viewer, data }) => {
  const GREYS = [200, 140, 80];
  const levels = pyramid([1600, 1200], [1, 2, 4], [[256, 256]]);
  const source = await publish(data, "a", speckled(0, 0, { levels, value: (_, level) => GREYS[level] }));
  const at = (zoom: number) => ({ camera: cameraFor({ corner: [200 - 800 * zoom, 150 - 600 * zoom], zoom }) });

  await test.step("a coarse level for a finer one", async () => {
    await viewer.goto(source);
    const release = data.hold(/^a\/0\/\d/);
    await viewer.call("setView", at(1));
    expectPicture(await meanwhile(viewer), () => 110, 30);
    release();
    expectPicture(await settled(viewer), () => GREYS[0]);
  });

  await test.step("no frame of a quick zoom has any black", async () => {
    const zooms = [0.26, 0.4, 0.6, 0.9, 2, 5, 0.7, 0.3, 1.2, 0.25];
    const darkest = await page.evaluate(async (views) => {
      const copy = new OffscreenCanvas(400, 300).getContext("2d", { willReadFrequently: true });
      const canvas = document.querySelector("canvas");
      if (!copy || !canvas) throw new Error("There is no canvas.");
      let least = 255;
      for (const view of views) {
        await window.coverslip.setView(view);
        await new Promise(requestAnimationFrame);
        copy.drawImage(canvas, 0, 0);
        least = copy.getImageData(0, 0, 400, 300).data.reduce((a, b) => Math.min(a, b), least);
      }
      return least;
    }, zooms.map(at));
    expect(darkest).toBe(GREYS[2]);
    await viewer.call("idle");
  });

  await test.step("a fine level for a coarser one", async () => {
    const release = data.hold(/^a\/[12]\/\d/);
    await viewer.call("open", { source, view: at(1) });
    await expect.poll(async () => middleOf(await viewer.screen())).toBeColor([200, 200, 200]);
    await viewer.call("setView", at(0.5));
    expect(middleOf(await meanwhile(viewer))).toBeColor([200, 200, 200]);
    release();
    expectPicture(await settled(viewer), () => GREYS[1]);
  });

  await test.step("there and back again", async () => {
    await viewer.call("open", { source });
    data.requests.length = 0;
    for (const zoom of [0.25, 1, 0.5, 0.6, 0.25, 1]) {
      await viewer.call("setView", at(zoom));
      await viewer.call("idle");
    }
    const paths = chunkRequests(data);
    expect(paths).toEqual([...new Set(paths)]);
    // At 60%, the screen shows columns 467 to 1133 and rows 350 to 850.
    const inView = [1, 2, 3].flatMap((row) => [1, 2, 3, 4].map((column) => `a/0/${row}/${column}`));
    expect(paths.filter((path) => path.startsWith("a/0/")).sort()).toEqual(inView);
  });
});

test.describe("on a screen with two device pixels to one CSS pixel", () => {
  test.use({ deviceScaleFactor: 2 });

  test("every device pixel shows a pixel of its own", async ({ viewer, data }) => {
    const value = ([y, x]: number[], level: number) => speckle(level, y, x);
    const levels = pyramid([800, 500], [1, 2], [[256, 256]]);
    await viewer.goto(await publish(data, "fine", speckled(0, 0, { levels, value })));
    const picture = squares([800, 500], fitted([800, 500], { width: 800, height: 600 }), (x, y) => speckle(0, y, x));
    const screen = await viewer.screen();
    expect([screen.width, screen.height]).toEqual([800, 600]);
    expectPicture(screen, picture);
  });
});

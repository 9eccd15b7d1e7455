import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectToSurviveDamage, libraryOver } from "../../test/files.ts";
import { apply } from "../model/geometry.ts";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`../../fixtures/files/${name}`, import.meta.url)));
const EXPECTED = JSON.parse(new TextDecoder().decode(fixture("expected.json")));

async function opened(name, bytes = fixture(name)) {
  const site = libraryOver({ [name]: bytes });
  const { node, warnings } = await site.open(name);
  const text = async () => (await site.documents(node.image)).map(({ text }) => text).join("\n");
  return { image: node.image, warnings, text, pixel: (at) => site.pixel(node.image, at), traffic: site.traffic };
}

const stepsOf = ({ axes, levels }) =>
  axes.map(({ name, unit }, i) => `${name} ${levels[0].scale[i]} ${unit ?? ""}`.trim());

test.each(Object.keys(EXPECTED))("%s holds what its writer reads back, whatever its name", async (name) => {
  const { axes, shape, dtype, tolerance, values } = EXPECTED[name];
  const { image, warnings, pixel } = await opened("misnamed.png", fixture(name));
  expect(warnings).toMatchObject(
    name.startsWith("animated") ? [{ message: expect.stringMatching(/first frame/) }] : [],
  );
  expect([image.axes.map((axis) => axis.name), image.levels[0].shape, image.levels[0].dtype]).toEqual([
    axes,
    shape,
    dtype,
  ]);
  for (const [place, value] of Object.entries(values)) {
    const at = shape.map((size, axis) => Math.floor(place / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % size);
    expect(Math.abs((await pixel(at)) - value), `at ${at}`).toBeLessThanOrEqual(tolerance);
  }
});

test.each([
  "volumes.mrc",
  "zw.dv",
  "grey16.png",
  "turned.jpg",
  "animated.webp",
  "frames.gif",
  "protocol0.jpkl",
  "protocol5.jpkl",
])("damage to %s ends in a picture or a message", (name) => expectToSurviveDamage(name, fixture(name), { rounds: 80 }));

describe("DeltaVision and MRC", () => {
  /** The header of a fixture with other words, by their offsets, and other pixels. */
  function mrcWith(words, pixels) {
    const bytes = new Uint8Array(1024 + pixels.length);
    bytes.set(fixture("int8.mrc").subarray(0, 1024));
    bytes.set(pixels, 1024);
    const view = new DataView(bytes.buffer);
    for (const [offset, word] of Object.entries({ 8: 1, 92: 0, ...words })) view.setInt32(Number(offset), word, true);
    return bytes;
  }

  test("give sizes, wavelengths and labels", async () => {
    const [dv, mrc] = [await opened("zw.dv"), await opened("int8.mrc")];
    expect(stepsOf(dv.image)).toEqual(["t 1", "z 0.25 µm", "c 1", "y 0.08 µm", "x 0.08 µm"]);
    expect(dv.image.channels).toMatchObject([
      { name: "460 nm", color: "#0088ff" },
      { name: "525 nm", color: "#00ff00" },
    ]);
    expect(stepsOf(mrc.image)).toEqual(["z 4 Å", "y 2.5 Å", "x 1.5 Å"]);
    expect(await mrc.text()).toContain("Synthetic");
  });

  test("4-bit rows each start on a byte, with the low half first", async () => {
    const { pixel } = await opened("a.mrc", mrcWith({ 0: 3, 4: 2, 12: 101 }, [0x21, 0x03, 0x54, 0x06]));
    const values = [0, 1].flatMap((y) => [0, 1, 2].map((x) => pixel({ y, x })));
    expect(await Promise.all(values)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("mode 16 is RGB", async () => {
    const { image, pixel } = await opened("a.mrc", mrcWith({ 0: 2, 4: 1, 12: 16 }, [1, 2, 3, 4, 5, 6]));
    expect([image.rgb, await pixel({ x: 1, s: 1 })]).toEqual([true, 5]);
  });

  test("bytes are unsigned where IMOD's flag says so", async () => {
    const { pixel } = await opened("a.mrc", mrcWith({ 0: 1, 4: 1, 152: 1146047817, 156: 0 }, [200]));
    expect(await pixel({})).toBe(200);
  });

  test("a file that is cut short shows the planes that it has, and names the rest", async () => {
    const { warnings, pixel } = await opened("zw.dv", fixture("zw.dv").subarray(0, 1024 + 3 * 70 + 10));
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/3 of 4 planes.*from z 2\/2, c 2\/2 on/) }]);
    expect(await pixel({})).toBe(EXPECTED["zw.dv"].values[0]);
    await expect(pixel({ z: 1, c: 1 })).rejects.toMatchObject({ code: "truncated" });
  });

  test("counts that contradict the sections give a warning and one stack", async () => {
    const { image, warnings } = await opened("a.dv", fixture("zw.dv").with(196, 3));
    expect([image.levels[0].shape, warnings[0].code]).toEqual([[1, 4, 1, 5, 7], "contradiction"]);
  });

  test("a pixel of a large plane takes one strip", async () => {
    const pixels = new Uint8Array(4000 * 4000).fill(7, 4000 * 3999);
    const { pixel, traffic } = await opened("a.mrc", mrcWith({ 0: 4000, 4: 4000 }, pixels));
    expect(await pixel({ y: 3999, x: 5 })).toBe(7);
    expect(traffic.bytes).toBeLessThan(pixels.length / 25);
  });
});

describe("pictures", () => {
  test("a size that so few bytes cannot hold is refused", async () => {
    await expect(opened("a.gif", fixture("frames.gif").with(7, 50).with(9, 50))).rejects.toThrow(
      /12813 × 12809 pixels/,
    );
  });

  test("a microscope's density is a scale, and a screen's is not", async () => {
    const [fine, screen] = [await opened("grey16.png"), await opened("grey-alpha.png")];
    expect(stepsOf(fine.image)).toEqual(["y 0.5 µm", "x 0.5 µm"]);
    expect(await fine.text()).toContain("Specimen = synthetic noise");
    expect(screen.image.scaled).toBe(false);
    expect(screen.image.channels.map(({ visible }) => visible)).toEqual([true, false]);
  });

  test("Exif orientation 6 turns the first row into the right-hand column", async () => {
    const { image, text } = await opened("turned.jpg");
    expect(apply(image.placement, [10, 1])).toEqual([-1, 10]);
    expect(await text()).toContain("Model = Synthetic camera");
  });

  test("a GIF's delay is its step in time, and one that is cut short keeps its first frames", async () => {
    const { image, warnings } = await opened("a.gif", fixture("frames.gif").subarray(0, -10));
    expect([stepsOf(image)[0], image.levels[0].shape[0], warnings[0].code]).toEqual(["t 0.25 s", 3, "truncated"]);
  });
});

describe("JPkl", () => {
  test.each(["protocol0.jpkl", "protocol2.jpkl", "protocol5.jpkl"])(
    "%s shows its metadata, and an object only by name",
    async (name) => {
      expect((await (await opened(name)).text()).split("\n")).toEqual(
        expect.arrayContaining([
          "jpeg_quality = 90",
          "metadata.stage.x = -1.5",
          "metadata.note = synthetic µ",
          "metadata.when = (pathlib.PosixPath)",
        ]),
      );
    },
  );

  test.each(["protocol2.jpkl", "protocol5.jpkl"])(
    "%s, cut short, keeps its first images and names the rest",
    async (name) => {
      const { warnings, pixel } = await opened(name, fixture(name).subarray(0, -100));
      expect(warnings).toMatchObject([{ message: expect.stringMatching(/5 of 6 images. It lacks the keys \(1, 2\)/) }]);
      expect(Math.abs((await pixel({})) - EXPECTED[name].values[0])).toBeLessThanOrEqual(2);
      await expect(pixel({ t: 1, z: 2 })).rejects.toMatchObject({ code: "truncated" });
    },
  );

  test("another pickle is refused", async () => {
    const call = new TextEncoder().encode("(dp0\nVa\ncbuiltins\nprint\n(Vhello\ntRs.");
    await expect(opened("a.jpkl", call)).rejects.toThrow(/without the header/);
  });
});

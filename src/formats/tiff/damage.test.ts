import { expect, test } from "vitest";
import { expectToSurviveDamage, libraryOver } from "../../../test/files.ts";
import { FIXTURES, formula, omeImage, omeXml, pageOf, pagesOf, sizesOf, writeTiff } from "../../../test/tiff.ts";

async function openBytes(bytes) {
  const site = libraryOver({ "a.tif": bytes });
  const { node, warnings } = await site.open("a.tif");
  return {
    image: node.image,
    said: warnings.map(({ message }) => message).join(" "),
    pixel: (at) => site.pixel(node.image, at),
  };
}

test.each(["hyperstack.tif", "hyperstack-one-ifd.tif"])(
  "%s, cut short, shows its planes and names the rest",
  async (name) => {
    const whole = Buffer.from(FIXTURES[name]);
    const start = whole.indexOf(
      name === "hyperstack.tif" ? Uint8Array.of(0, 0, 0, 1, 0, 2, 0, 3) : Uint8Array.of(0, 0, 1, 0, 2, 0, 3, 0),
    );
    const { image, said, pixel } = await openBytes(whole.subarray(0, start + 3.5 * 2 * 18 * 21));
    expect(sizesOf(image)).toBe("t2 z5 c2 y18 x21");
    expect(said).toContain("lacks 17 of 20 planes (t 1/2, z 2/5, c 2/2 to t 2/2, z 5/5, c 2/2)");
    expect(image.defaultIndex).toMatchObject({ t: 0, z: 0 });
    expect(await pixel({ z: 1, y: 17 })).toBe(formula({ z: 1, y: 17 }, "uint16"));
    await expect(pixel({ z: 3 })).rejects.toMatchObject({
      code: "truncated",
      message: expect.stringContaining("z 4/5"),
    });
  },
);

test("an OME-TIFF that ends inside a page names that one and those after", async () => {
  const file = writeTiff(pagesOf(6, omeXml(omeImage({ SizeT: 6 }))));
  const { said, pixel } = await openBytes(file.subarray(0, file.offsets[4] - 1));
  expect(said).toContain("lacks 3 of 6 planes (t 4/6 to t 6/6)");
  expect(await pixel({ t: 2 })).toBe(2);
  await expect(pixel({ t: 5 })).rejects.toThrow("ends after 4 pages, without the plane t 6/6");
});

test("a file that has lost its later tags and its description still shows its pixels", async () => {
  const whole = FIXTURES["lifetime.ome.tif"];
  const { image, said, pixel } = await openBytes(whole.subarray(0, 4.9 * 2 * 18 * 21));
  expect(sizesOf(image)).toBe("z6 y18 x21");
  expect(said).toMatch(/before its description.*lacks 2 of 6 planes/);
  expect(await pixel({ z: 3, x: 2 })).toBe(formula({ t: 1, x: 2 }, "uint16"));
});

test("plain pages are shown as far as they go", async () => {
  const file = writeTiff(pagesOf(5));
  const { image, said } = await openBytes(file.subarray(0, file.offsets[3] + 20));
  expect([sizesOf(image), said]).toEqual([
    "z3 y3 x4",
    expect.stringContaining("all after the first 3 pages are missing"),
  ]);
});

test.each([
  [
    "another size",
    omeXml(omeImage({ SizeX: 8, SizeC: 2 })),
    "c2 y3 x4",
    "says 8 × 3 pixels of uint16, but the pages hold 4 × 3",
  ],
  [
    "another type",
    omeXml(omeImage({ Type: "float", SizeC: 2 })),
    "c2 y3 x4",
    "of float32, but the pages hold 4 × 3 pixels of uint16",
  ],
  ["another image", omeXml(omeImage({ SizeX: 8, SizeC: 19 })), "c2 y3 x4", "describes 19 × 3 × 8 pixels"],
  ["fewer planes", omeXml(omeImage()), "y3 x4", "more pages than the 1 plane"],
  ["nothing well-formed", "<OME><Image>", "z2 y3 x4", "not well-formed XML"],
  [
    "more planes, for ImageJ",
    "ImageJ=1.54\nimages=60\nslices=60",
    "z2 y3 x4",
    "gives 60 planes, which does not fit its 2 pages",
  ],
  ["another shape, for tifffile", '{"shape": [2, 30, 40]}', "z2 y3 x4", "gives the shape 2 × 30 × 40"],
])("metadata that describes %s gives a warning", async (_, description, sizes, message) => {
  const { image, said } = await openBytes(writeTiff(pagesOf(2, description)));
  expect([sizesOf(image), said]).toEqual([sizes, expect.stringContaining(message)]);
});

test("a page that is unlike the first fails alone", async () => {
  const { pixel } = await openBytes(
    writeTiff([...pagesOf(1, omeXml(omeImage({ SizeZ: 2 }))), pageOf(1, { size: [3, 4] })]),
  );
  expect(await pixel({ z: 0 })).toBe(0);
  await expect(pixel({ z: 1 })).rejects.toThrow("the plane z 2/2 is 3 × 4 uint16");
});

test("sizes past the limits are refused before anything is made of them", async () => {
  await expect(openBytes(writeTiff(pagesOf(1, omeXml(omeImage({ SizeT: 2e9 })))))).rejects.toMatchObject({
    code: "limit",
  });
  const hugeTile = pageOf(0, { tags: { 322: 2 ** 20, 323: 2 ** 20 } });
  await expect(openBytes(writeTiff([hugeTile]))).rejects.toMatchObject({ code: "limit" });
});

test.each([
  "series.ome.tif",
  "hyperstack.tif",
  "shaped.tif",
  "slide.svs",
  "lzw-big-endian.tif",
  "volume.tif",
  "palette.tif",
  "fax-4.tif",
])("damage to %s ends in a picture or a clear error", (name) =>
  expectToSurviveDamage(name, FIXTURES[name], { rounds: 60 }),
);

import { readFileSync } from "node:fs";
import { valueAt } from "../test/vendor/bytes.ts";
import { writeCzi } from "../test/vendor/czi.ts";
import { writeLif } from "../test/vendor/lif.ts";
import { writeNd2 } from "../test/vendor/nd2.ts";
import { expectPicture, fitted, type Pair, SMALL, show, squares } from "./support/pictures.ts";
import { test } from "./support/test.ts";

test.use({ viewport: SMALL });

const SIZE: Pair = [16, 12];

test("colour is drawn the right way round from each maker's files", async ({ viewer, data }) => {
  const stream = readFileSync(new URL("../fixtures/czi/bgr8.jxr", import.meta.url));
  // Each with the samples that hold red, green and blue.
  const cases = [
    [
      "a.czi",
      writeCzi([{ rect: [0, 0, ...SIZE], dtype: "uint8", samples: 3, compression: 4, data: stream }]),
      [0, 1, 2],
    ],
    ["a.lif", writeLif([{ name: "A", sizes: { y: 12, x: 16, s: 3 } }]), [0, 1, 2]],
    ["a.nd2", writeNd2({ width: 16, height: 12, dtype: "uint8", channels: [["", 0, 3]], lossless: true }), [2, 1, 0]],
  ];
  await viewer.goto();
  for (const [name, bytes, samples] of cases) {
    await test.step(name, async () => {
      data.files.set(name, bytes);
      const picture = squares(SIZE, fitted(SIZE), (x, y) => samples.map((s) => valueAt({ x, y, s }, "uint8")));
      expectPicture(await show(viewer, data.url(name)), picture);
    });
  }
});

import { expect, test } from "vitest";
import { IMAGE_CASES, IMAGE_FILES, largestDifference } from "../../../test/images.ts";
import { reader } from "../../formats/ome-zarr/reader.ts";
import { TestSite } from "../../formats/test-site.ts";
import { decodeChunk } from "../../formats/zarr/decode-chunk.ts";

const site = new TestSite();
for (const [path, bytes] of IMAGE_FILES) site.files.set(path, bytes);

/** Every value of an array of two chunks, with the last axis running fastest. */
async function valuesOf({ url, levels: [level] }) {
  const { shape, chunks } = level;
  const cut = shape.findIndex((length, axis) => length > chunks[axis]);
  const read = async (at) =>
    decodeChunk(
      level,
      await reader.fetchChunk(
        site,
        url,
        level,
        shape.map((_, axis) => (axis === cut ? at : 0)),
      ),
    );
  const decoded = [await read(0), await read(1)];
  const indexes = shape.reduce(
    (all, length) => all.flatMap((index) => Array.from({ length }, (_, at) => [...index, at])),
    [[]],
  );
  return indexes.map((index) => {
    const { data, stride } = decoded[Math.floor(index[cut] / chunks[cut])];
    return data[index.reduce((sum, at, axis) => sum + (at % chunks[axis]) * stride[axis], 0)];
  });
}

test.each(IMAGE_CASES.filter(({ kind }) => kind === "array"))(
  "$name has Python's values under both versions of Zarr, and is called lossy only if it is",
  async ({ name, shape, dtype, values, tolerance }) => {
    for (const version of ["v2", "v3"]) {
      const image = await site.image(`${name}/${version}`);
      expect(image.levels).toMatchObject([{ shape, dtype, lossy: tolerance !== null }]);
      expect(largestDifference(await valuesOf(image), values)).toBeLessThanOrEqual(tolerance ?? 0);
    }
  },
);

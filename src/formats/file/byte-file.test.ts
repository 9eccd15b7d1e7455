import { expect, test } from "vitest";
import { spanIn } from "../../stores/bounds.ts";
import { requireFile } from "./byte-file.ts";

/** A file of zeros on a server that does not tell sizes. */
function fileOf(size) {
  const shelf = {
    keep: (_, work) => work(shelf),
    read: async (url, { range }) => new Uint8Array(spanIn(url, size, range).length),
  };
  return requireFile(shelf, "https://data.test/a");
}

test.each([0, 16383, 16384, 16385, 123_456_789_012])("a size of %i is found without being told", async (size) => {
  expect((await fileOf(size)).size).toBe(size);
});

test("a place that the file cannot have is refused before anything is read", async () => {
  const file = await fileOf(2 ** 40);
  for (const [offset, length, code] of [
    [-1, 4, "invalid-file"],
    [0, Number.NaN, "invalid-file"],
    [2 ** 40 - 1, 2, "truncated"],
    [0, 2 ** 32, "limit"],
  ]) {
    await expect(file.read(offset, length, "a plane")).rejects.toMatchObject({ code });
    await expect(file.metadata(offset, length, "an index")).rejects.toMatchObject({ code });
  }
});

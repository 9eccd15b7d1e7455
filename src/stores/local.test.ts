import { expect, test } from "vitest";
import { createStore } from "./router.ts";

const store = createStore({
  async localFile(url) {
    if (url.endsWith("locked")) throw new DOMException("The file could not be read.", "NotReadableError");
    return url === "local://1/a" ? new Blob([Uint8Array.of(1, 2, 3, 4)]) : undefined;
  },
});

test.each([
  [undefined, [1, 2, 3, 4]],
  [{ offset: 1, length: 2 }, [2, 3]],
  [{ suffix: 1 }, [4]],
])("the range %j of a local file is %j", async (range, bytes) => {
  expect(await store.read("local://1/a", { range })).toEqual(Uint8Array.from(bytes));
  expect(await store.read("local://1/b", { range })).toBeUndefined();
});

test.each([
  ["a", { range: { offset: 3, length: 2 } }, "truncated"],
  ["a", { limit: { bytes: 3, name: "a file" } }, "limit"],
  ["locked", {}, "unreadable-file"],
])("reading %s with %j fails as %s", async (path, options, code) => {
  await expect(store.read(`local://1/${path}`, options)).rejects.toMatchObject({ code });
});

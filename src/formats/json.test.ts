import { expect, test } from "vitest";
import { jsonReader } from "./json.ts";
import { ORIGIN, TestSite } from "./test-site.ts";

function read(content) {
  const site = new TestSite();
  site.files.set("a.json", typeof content === "string" ? new TextEncoder().encode(content) : content);
  return jsonReader(site)(`${ORIGIN}/a.json?signature=secret`);
}

test("Python's bare NaN and Infinity, and integers past 2^53, arrive as strings", async () => {
  expect(
    await read("[NaN, -Infinity, 9007199254740993, -9007199254740993, 9007199254740991, 0.12345678901234567, 1e-7]"),
  ).toEqual(["NaN", "-Infinity", "9007199254740993", "-9007199254740993", 9007199254740991, 0.12345678901234566, 1e-7]);
});

test("text inside strings is left alone", async () => {
  const text = `NaN \\" 9007199254740993 ${"[".repeat(200)}\\`;
  expect(await read(JSON.stringify({ [text]: text }))).toEqual({ [text]: text });
});

test.each([
  ["UTF-8 with a byte-order mark", Buffer.from('\ufeff"µm"')],
  ["UTF-16", Buffer.from('\ufeff"µm"', "utf16le")],
  ["Latin-1", Buffer.from('"µm"', "latin1")],
])("%s is read", async (_, bytes) => {
  expect(await read(new Uint8Array(bytes))).toBe("µm");
});

test("a web page in the place of a document counts as absent", async () => {
  expect(await read("\n<!doctype html><title>Home</title>")).toBeUndefined();
});

test("nesting is allowed up to the limit", async () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(await read(nested(128))).toHaveLength(1);
  await expect(read(nested(129))).rejects.toThrow("limit of 128");
});

test("an error names the file but not its signature", async () => {
  await expect(read("{")).rejects.toThrow(`${ORIGIN}/a.json is broken`);
});

test("a document past the limit on size is refused unread", async () => {
  const store = { read: async () => new Uint8Array(256 * 2 ** 20 + 1) };
  await expect(jsonReader(store)(`${ORIGIN}/a`)).rejects.toThrow("limit of 256 MiB");
});

import { expect, test } from "vitest";
import { cut } from "../bounds.ts";
import { explainStatus } from "../http/errors.ts";
import { withReferences } from "../router.ts";
import { joinUrl, resolveSource } from "../url.ts";

const SITE = "https://data.test/set/";
const GROUP = { ".zgroup": '{"zarr_format":2}' };
const DIGITS = "0123456789";

/** A file is text, JSON, or the status that its server answers with. */
function over(files, source = "refs.json") {
  const asked = [];
  const store = withReferences({
    async read(url, { range } = {}) {
      asked.push(url);
      const file = files[url.replace(SITE, "")];
      if (typeof file === "number") throw explainStatus(url, file);
      if (file === undefined) return undefined;
      const bytes = new TextEncoder().encode(typeof file === "string" ? file : JSON.stringify(file));
      return range ? cut(url, bytes, range) : bytes;
    },
  });
  const root = resolveSource(source, SITE);
  const text = async (key, options) => {
    const bytes = await store.read(joinUrl(root, key), options);
    return bytes && new TextDecoder().decode(bytes);
  };
  return { text, asked };
}

const ENTRIES = {
  ...GROUP,
  "µ #1/text": "größe",
  base64: "base64:aGVsbG8=",
  object: { fill_value: 1 },
  whole: ["digits.bin"],
  part: ["digits.bin", 2, 5],
};

test.each([
  [0, ENTRIES],
  [1, { version: 1, refs: ENTRIES }],
])("version %i gives each kind of entry, from one reading of the file", async (_, document) => {
  const { text, asked } = over({ "refs.json": document, "digits.bin": DIGITS });
  const keys = ["µ #1/text", "base64", "object", "whole", "part", "absent", "constructor"];
  expect(await Promise.all(keys.map((key) => text(key)))).toEqual([
    ...["größe", "hello", '{"fill_value":1}', DIGITS, "23456"],
    ...[undefined, undefined],
  ]);
  expect(asked.filter((url) => url.endsWith(".json"))).toHaveLength(1);
});

test("a range of a key, as of a shard, lies within the key's own part of its target", async () => {
  const { text } = over({ "refs.json": ENTRIES, "digits.bin": DIGITS });
  expect(await text("part", { range: { offset: 1, length: 2 } })).toBe("34");
  expect(await text("part", { range: { suffix: 2 } })).toBe("56");
  expect(await text("whole", { range: { suffix: 2 } })).toBe("89");
  expect(await text("base64", { range: { suffix: 2 } })).toBe("lo");
  await expect(text("part", { range: { offset: 4, length: 2 } })).rejects.toMatchObject({ code: "truncated" });
});

test("templates fill in addresses, and rules generate a key for each combination", async () => {
  const rule = { key: "{{t}}.{{z // 2}}", url: "{{f(n=t)}}", offset: "{{z + 1}}", length: 2 };
  const document = {
    version: 1,
    templates: { u: "https://other.test", f: "t{{n}}.bin" },
    gen: [
      { ...rule, dimensions: { t: [5, 6], z: { start: 0, stop: 5, step: 2 } } },
      { key: "all/{{t}}", url: "t{{t}}.bin", dimensions: { t: { start: 6, stop: 5, step: -1 } } },
    ],
    refs: { far: ["{{u}}/a", 1, 1], plain: "{{u}}" },
  };
  const files = { "refs.json": document, "t5.bin": DIGITS, "t6.bin": "abcdefg", "https://other.test/a": "xyz" };
  const { text } = over(files);
  const keys = ["5.0", "5.2", "6.1", "5.3", "all/6", "all/5", "far", "plain"];
  const texts = await Promise.all(keys.map((key) => text(key)));
  expect(texts).toEqual(["12", "56", "de", undefined, "abcdefg", undefined, "y", "{{u}}"]);
});

test.each([
  ["s3://bucket/a b.tif", "https://bucket.s3.amazonaws.com/a%20b.tif"],
  ["gs://bucket/a.zarr/.zarray", "https://storage.googleapis.com/bucket/a.zarr/.zarray"],
  ["https://data.test/a.tif?own=1", "https://data.test/a.tif?own=1"],
  ["../raw/a b#1.tif", "https://data.test/raw/a%20b%231.tif?signed"],
  ["a%20b.tif", "a%20b.tif?signed"],
  ["/raw/a.tif", "https://data.test/raw/a.tif"],
  ["/home/someone/a.tif", "a.tif?signed"],
  ["file:///home/someone/raw/a.tif", "raw/a.tif?signed"],
  ["file:///home/someone/a.zarr/0/0.0", "a.zarr/0/0.0?signed"],
  ["C:\\data\\a.tif", "a.tif?signed"],
])("the target %s is found at %s", async (target, url) => {
  const { text } = over({ "refs.json?signed": { ...GROUP, key: [target] }, [url]: "found" }, "refs.json?signed");
  expect(await text("key")).toBe("found");
});

test("files from the writer's disk that share a name are told apart by their folders", async () => {
  const document = { ...GROUP, 0: ["file:///d/t0/a.tif"], 1: ["file:///d/t1/a.tif"] };
  const { text } = over({ "refs.json": document, "a.tif": "other", "t0/a.tif": "first", "t1/a.tif": "second" });
  expect([await text("0"), await text("1")]).toEqual(["first", "second"]);
});

test.each(["ref://https://data.test/set/index", "ref://index", "ref://https://data.test/set/index?signed"])(
  "%s is a reference file, whatever its name",
  async (source) => {
    const query = source.replace(/[^?]*/, "");
    const { text } = over({ [`index${query}`]: ENTRIES, [`digits.bin${query}`]: DIGITS }, source);
    expect(await text("part")).toBe("23456");
  },
);

test("other JSON, and a folder that is named like it, are read as they are", async () => {
  const collection = '{"ome":{"type":"collection"}}';
  expect(await over({ "refs.json": collection }).text("", { shared: true })).toBe(collection);
  expect(await over({ "refs.json": 403, "refs.json/.zattrs": "{}" }).text(".zattrs")).toBe("{}");
});

test("a saved view is told from references, and can still be read", async () => {
  const { text } = over({ "refs.json": { coverslip: 1 } });
  await expect(text("", { shared: true })).rejects.toMatchObject({ code: "view-file" });
  expect(await text("")).toBe('{"coverslip":1}');
});

test.each([
  [["gone.bin", 0, 1], "missing-target", /refers to gone\.bin, which is not there/],
  [["private.bin", 0, 1], "missing-target", /is not public/],
  [["digits.bin", 8, 5], "truncated", /digits\.bin/],
  [["digits.bin", -1, 5], "bad-references", /"key" should be \[url\]/],
  [["{{nothing}}"], "bad-references", /"nothing" is not defined/],
  [["local://1/secret.tif"], "bad-references", /on this computer/],
  [["javascript:alert(1)"], "bad-url", /cannot be opened/],
  ["base64:?", "bad-references", /not valid base64/],
  [7, "bad-references", /should be text/],
])("the entry %j fails alone, and never passes for absent", async (key, code, message) => {
  const files = { "refs.json": { version: 1, refs: { ...ENTRIES, key } }, "digits.bin": DIGITS, "private.bin": 403 };
  const { text } = over(files);
  await expect(text("key")).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(await text("part")).toBe("23456");
});

test.each([
  [{ version: 2, refs: {} }, /version should be 1, but is 2/],
  [{ gen: [{ key: "{{i}}", url: "a", dimensions: { i: { stop: 1e12 } } }] }, /limit of 2,000,000/],
  [{ gen: [{ key: "{{i}}", dimensions: {} }] }, /gen\.0\.url/],
  ["{ cut sho", /it is not JSON/],
  [{ name: "something else" }, /lists no Zarr metadata/],
])("the file %j is refused", async (document, message) => {
  await expect(over({ index: document }, "ref://index").text(".zgroup")).rejects.toThrow(message);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { isAbsolute, joinUrl, lastSegment, parentUrl, pathWithin, resolveSource, showUrl } from "./url.ts";

const PAGE = "https://viewer.test/app/?source=x";

test.each([
  ["  https://a.test/b.zarr//  ", "https://a.test/b.zarr"],
  ["https://a.test/b.zarr/zarr.json?sig=1#part", "https://a.test/b.zarr?sig=1"],
  ["https://a.test/b.zarr/.zattrs", "https://a.test/b.zarr"],
  ["https://a.test/b.zarr/.zmetadata", "https://a.test/b.zarr"],
  ["https://a.test/my.zarr.json", "https://a.test/my.zarr.json"],
  ["samples/day 2.zarr", "https://viewer.test/app/samples/day%202.zarr"],
  ["ome-tiff://https://a.test/b.ome.tif?sig=1", "https://a.test/b.ome.tif?sig=1"],
  ["ome-tiff://s3://bucket/b.ome.tif", "https://bucket.s3.amazonaws.com/b.ome.tif"],
  ["S3://bucket/b.zarr", "https://bucket.s3.amazonaws.com/b.zarr"],
  ["ome-tiff://https://a.test/b.ome.tif", "https://a.test/b.ome.tif"],
  ["https://a.test/b.nd2#top", "https://a.test/b.nd2"],
  ["s3://dotted.bucket/b.zarr", "https://s3.amazonaws.com/dotted.bucket/b.zarr"],
  ["gs://bucket/b.zarr", "https://storage.googleapis.com/bucket/b.zarr"],
  ["gcs://bucket/a+b #1?/50%25.zarr/", "https://storage.googleapis.com/bucket/a%2Bb%20%231%3F/50%2525.zarr"],
  ["s3://bucket/b.zarr?versionId=3", "https://bucket.s3.amazonaws.com/b.zarr?versionId=3"],
  ["s3+https://a.test/bucket/b.zarr", "https://a.test/bucket/b.zarr"],
  ["s3 http://a.test/bucket/b.zarr", "http://a.test/bucket/b.zarr"],
  ["https://a.test/GFP+ µm/b%20c.zarr", "https://a.test/GFP+%20%C2%B5m/b%20c.zarr"],
  ["https://a.test/5% 10%FBS/100%", "https://a.test/5%25%2010%25FBS/100%25"],
  ["https://a.test/well #2.zarr?sig=a%2Bb%", "https://a.test/well%20%232.zarr?sig=a%2Bb%"],
  ["https://a.test/#1/image", "https://a.test/%231/image"],
  ["https://a.test/b.zarr/#1.zarr", "https://a.test/b.zarr/%231.zarr"],
  ["https://a.test/run#3/b.zarr/#top", "https://a.test/run%233/b.zarr"],
  ["https://a.test/image#mode=zarr", "https://a.test/image"],
  ['"https://a.test/b.zarr"', "https://a.test/b.zarr"],
  ["<https://a.test/b.zarr>", "https://a.test/b.zarr"],
  ["example.org/a.zarr", "https://example.org/a.zarr"],
  ["localhost:8000/a.zarr", "http://localhost:8000/a.zarr"],
  ["127.0.0.1:8000/a.zarr", "http://127.0.0.1:8000/a.zarr"],
  ["data.zarr", "https://viewer.test/app/data.zarr"],
  ["data.ome.zarr/0", "https://viewer.test/app/data.ome.zarr/0"],
  ["2024.01.02/a.zarr", "https://viewer.test/app/2024.01.02/a.zarr"],
  ["local://drop1/day 2.zarr/zarr.json", "local://drop1/day%202.zarr"],
  ['https://v.test/vizarr/?source=https://a.test/a+b c.zarr&viewState={"zoom":1}', "https://a.test/a+b%20c.zarr"],
  ["https://v.test/?source=https://a.test/b.zarr?sig=a%2Bb&se=1&acquisition=2", "https://a.test/b.zarr?sig=a%2Bb&se=1"],
  ["https://v.test/?image_url=https%3A%2F%2Fa.test%2Fa%2Bb+c.zarr&other=1", "https://a.test/a+b%20c.zarr"],
  ["https://v.test/?source=https://a.test/b.zarr/zarr.json&well=all", "https://a.test/b.zarr"],
  ["https://v.test/?ui=none&source=https://a.test/b%2520c%3Fsig%3D1#v1.q1Yq-w", "https://a.test/b%20c?sig=1"],
  ["https://v.test/app/?source=samples/a.zarr&source=samples/b.zarr", "https://v.test/app/samples/a.zarr"],
  ["https://v.test/?source=s3://bucket/b.zarr", "https://bucket.s3.amazonaws.com/b.zarr"],
  ["https://a.test/b.zarr?source=https://portal.test", "https://a.test/b.zarr?source=https://portal.test"],
  ["https://a.test/image?source=portal", "https://a.test/image?source=portal"],
])("the source %j is %s", (source, url) => {
  expect(resolveSource(source, PAGE)).toBe(url);
  expect(resolveSource(url, PAGE), "resolved again").toBe(url);
});

test.each([
  "",
  " ",
  "https://",
  "javascript:void(0)",
  "data:,a",
  "blob:https://a.test/1",
  "https://v.test/?source=javascript://a",
])("the source %j is refused", (source) => {
  expect(() => resolveSource(source, PAGE)).toThrow("starting with https://");
});

test.each(["file:///data/a.zarr", "C:\\data\\a.zarr"])("for the source %j the advice is to drop it", (source) => {
  expect(() => resolveSource(source, PAGE)).toThrow("Drop the folder");
});

test("a password in an address is refused, and not repeated", () => {
  expect(() => resolveSource("https://ann:secret@a.test/b.zarr", PAGE)).toThrow(/^(?!.*secret).*Authorization/);
});

test("a local address is joined and climbed like any other, and shown as its path", () => {
  const url = joinUrl("local://drop1/day%202", "a#1");
  expect([url, showUrl(url), lastSegment(url)]).toEqual(["local://drop1/day%202/a%231", "day 2/a#1", "a#1"]);
  expect(parentUrl("local://drop1/a")).toBe("local://drop1");
  expect(parentUrl("local://drop1")).toBeUndefined();
  expect(pathWithin("local://drop2/day%202", url)).toBeUndefined();
});

test.each([
  ["./b//c/", "https://a.test/p/b/c?sig=1"],
  ["", "https://a.test/p?sig=1"],
  ["50% #1?", "https://a.test/p/50%25%20%231%3F?sig=1"],
  ["../q", "https://a.test/q?sig=1"],
  ["../../..//b.test/q", "https://a.test/b.test/q?sig=1"],
  ["\ud800", "https://a.test/p/%EF%BF%BD?sig=1"],
])("joining %j keeps the origin and the query", (path, url) => {
  expect(joinUrl("https://a.test/p?sig=1", path)).toBe(url);
});

test("a path that is joined can be had back", () => {
  const segment = fc.string({ unit: "grapheme", minLength: 1 }).filter((text) => !/\/|^\.\.?$/.test(text));
  const folder = fc.constantFrom("https://a.test/", "https://a.test/day%202?sig=1", "https://a.test/100%");
  fc.assert(
    fc.property(folder, fc.array(fc.oneof(segment, fc.constantFrom("a?b", "%41", "a b"))), (url, segments) => {
      expect(pathWithin(url, joinUrl(url, segments.join("/")))).toBe(segments.join("/"));
    }),
    { seed: 1 },
  );
});

test("a folder does not hold one whose name merely starts like its own", () => {
  expect(pathWithin("https://a.test/p", "https://a.test/p2/a")).toBeUndefined();
});

test("parents end at the root of the origin", () => {
  expect(parentUrl("https://a.test/p/q?sig=1")).toBe("https://a.test/p?sig=1");
  expect(parentUrl("https://a.test/p")).toBe("https://a.test/");
  expect(parentUrl("https://a.test/")).toBeUndefined();
});

test("a URL is told from a folder with a colon in its name", () => {
  expect(["s3://b/a", "HTTPS://a.test", "data:,", "t:1/a", "../a"].map(isAbsolute)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

test("names for people are decoded, and have no query", () => {
  expect(showUrl("https://a.test/day%202?sig=1")).toBe("https://a.test/day 2");
  expect(["https://a.test/p/day%202?sig=1", "https://a.test/100%", "https://a.test/"].map(lastSegment)).toEqual([
    "day 2",
    "100%",
    "a.test",
  ]);
});

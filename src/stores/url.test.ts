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
  ["S3://bucket/b.zarr", "https://bucket.s3.amazonaws.com/b.zarr"],
  ["s3://dotted.bucket/b.zarr", "https://s3.amazonaws.com/dotted.bucket/b.zarr"],
  ["gs://bucket/b.zarr", "https://storage.googleapis.com/bucket/b.zarr"],
])("the source %j is %s", (source, url) => {
  expect(resolveSource(source, PAGE)).toBe(url);
});

test.each(["", " ", "https://", "file:///data/a.zarr", "javascript:void(0)", "C:\\data\\a.zarr"])(
  "the source %j is refused",
  (source) => {
    expect(() => resolveSource(source, PAGE)).toThrow("starting with https://");
  },
);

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

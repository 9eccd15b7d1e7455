import { expect, test } from "vitest";
import { findAll, numberIn, parseXml, textAt, toXml } from "./xml.ts";

test("paths ignore prefixes, and gather from every parent", () => {
  const root = parseXml('<o:r xmlns:o="o"><o:a><b>1</b><b> &#181;m </b></o:a><a><b n="3"/></a></o:r>', "It");
  expect(findAll(root, "a/b").map(({ text, attributes }) => text || attributes.n)).toEqual(["1", "µm", "3"]);
  expect(textAt(root, "a/c")).toBeUndefined();
});

test("control characters and padding are dropped, and other characters kept", () => {
  expect(parseXml("\ufeff<a>x\u0001&#x1F;&#0;&#10;&#32;🔬</a>\0\0", "It").text).toBe("x\n 🔬");
});

test("what is malformed or too deep is refused by name", () => {
  expect(() => parseXml("<a><b></a>", "The header")).toThrow(/^The header is not well-formed XML/);
  for (const depth of [129, 100_000]) {
    expect(() => parseXml("<a>".repeat(depth) + "</a>".repeat(depth), "It")).toThrow(/limit of 128/);
  }
});

test("an element is written as a document that reads the same", () => {
  const root = parseXml('<a n="&lt;&quot;&amp;"><b>x &lt; y</b><c/></a>', "It");
  expect(parseXml(toXml(root), "It")).toEqual(root);
});

test("only finite numbers are numbers", () => {
  expect(["2.5e-007", "", " ", "NaN", undefined].map(numberIn)).toEqual([2.5e-7, ...Array(4).fill(undefined)]);
});

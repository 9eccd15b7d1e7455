import { expect, test } from "vitest";
import { Lru } from "./lru.ts";

test("the entry unused for longest goes when the bytes run out", () => {
  const dropped = [];
  const cache = new Lru(10, (value) => dropped.push(value));
  cache.set("a", "A", 4);
  cache.set("b", "B", 4);
  cache.get("a");
  cache.set("c", "C", 4);
  expect(dropped).toEqual(["B"]);
});

test("entries in use outlast the budget", () => {
  const cache = new Lru(10);
  cache.set("a", "A", 8);
  cache.set("b", "B", 2);
  cache.set("c", "C", 8, (key) => key === "a");
  expect(["a", "b", "c"].map((key) => cache.peek(key))).toEqual(["A", undefined, "C"]);
});

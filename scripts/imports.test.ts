import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { findViolations } from "./imports.ts";

test("the folders of src/ import in one direction", () => {
  const root = fileURLToPath(new URL("../src", import.meta.url));
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) => /\.[jt]sx?$/.test(file));
  expect(files).not.toEqual([]);
  expect(
    files.flatMap((file) => findViolations(file.replaceAll(sep, "/"), readFileSync(join(root, file), "utf8"))),
  ).toEqual([]);
});

test.each([
  ["model/a.ts", 'import { b } from "../stores/b.ts";'],
  ["model/a.ts", 'import type { B } from "../ui/b.tsx";'],
  ["model/a.ts", 'type B = import("../ui/b.tsx").B;'],
  ["model/a.ts", 'import "../ui/b.css";'],
  ["model/a.ts", 'export * from "../view/b.ts";'],
  ["model/a.ts", 'export { b } from "../view/b.ts";'],
  ["formats/tiff/a.ts", 'await import("../../render/b.ts");'],
  ["formats/a.ts", 'new Worker(new URL("../workers/b.ts", import.meta.url));'],
  ["ui/a.tsx", 'import "../main.ts";'],
  ["ui/a.tsx", 'import "../../scripts/serve.ts";'],
  ["helpers/a.ts", ""],
  ["codecs/a.ts", 'import "react";'],
  ["formats/a.ts", 'import "@deck.gl/core";'],
  ["stores/a.ts", 'import "zustand/vanilla";'],
])("%s may not hold: %s", (file, code) => {
  expect(findViolations(file, code)).toHaveLength(1);
});

test.each([
  ["formats/tiff/a.ts", 'import "../b.ts"; import "../../model/c.ts"; import "zarrita";'],
  ["ui/a.tsx", 'import "react"; export const a = <p>import "../embed/b.ts"</p>;'],
  ["model/a.ts", '// import "../ui/b.tsx";\nnew URL("../ui/b", base);'],
  ["main.ts", 'import "./embed/a.ts";'],
  ["model/a.test.ts", 'import "../ui/b.tsx";'],
])("%s may hold: %s", (file, code) => {
  expect(findViolations(file, code)).toEqual([]);
});

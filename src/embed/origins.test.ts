import { expect, test } from "vitest";
import { parseConfig, refusalOf } from "./origins.ts";

const admits = (embedOrigins, origin) => refusalOf(origin, parseConfig(JSON.stringify({ embedOrigins }))) === undefined;

test("an origin is answered only if it is listed, in any ordinary spelling", () => {
  const listed = ["https://Portal.example.org:443/papers/", "http://localhost:8888"];
  const origins = {
    "https://portal.example.org": true,
    "http://localhost:8888": true,
    "http://portal.example.org": false,
    "https://portal.example.org.other.example": false,
    "https://sub.portal.example.org": false,
    "http://localhost:8889": false,
  };
  for (const [origin, isAdmitted] of Object.entries(origins)) expect(admits(listed, origin), origin).toBe(isAdmitted);
});

test("only a star admits pages without an origin", () => {
  expect(admits(["null", "file:///a.html", "portal.example.org"], "null")).toBe(false);
  expect(admits(["*"], "null")).toBe(true);
});

test.each([
  ['{"embedOrigins": "https://a.example"}', /cannot be used/],
  ['{"embedOrigins": ["https://a.example",]}', /cannot be used/],
  ["<!doctype html>", /^(?!.*cannot be used)/],
])("a config.json of %s admits no one, and the refusal names embedOrigins", (text, said) => {
  const refusal = refusalOf("https://a.example", parseConfig(text));
  expect(refusal).toContain("embedOrigins");
  expect(refusal).toMatch(said);
});

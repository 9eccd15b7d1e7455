import { hostname } from "node:os";
import { expect, test } from "vitest";
import { isOwnHost } from "./guards.ts";

test.each([
  ["192.0.2.7:5180", "0.0.0.0", true],
  ["[2001:db8::1]:5180", "::", true],
  [`${hostname()}:5180`, "0.0.0.0", true],
  ["Scope.Lab.test", "scope.lab.test", true],
  [`${hostname()}.evil.test`, "0.0.0.0", false],
  ["192.0.2.7:5180", "127.0.0.1", false],
  [undefined, "0.0.0.0", false],
])("Host: %s, to a server on %s, is its own: %s", (header, listeningOn, expected) => {
  expect(isOwnHost(header, listeningOn)).toBe(expected);
});

import { expect, test } from "vitest";
import { renewing } from "./library.ts";

test("work that waits beside work that fails is given a new instance", async () => {
  let started = 0;
  const use = renewing(async () => ++started);
  const trap = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  const outcomes = await Promise.allSettled([use((n) => n), use(trap), use((n) => n), use((n) => n)]);
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
    1,
    "the stream is damaged or cut short",
    2,
    2,
  ]);
});

test("a library that could not be loaded is tried again", async () => {
  let attempts = 0;
  const use = renewing(async () => (++attempts === 1 ? Promise.reject(new Error("offline")) : "library"));
  await expect(use((library) => library)).rejects.toThrow("its decoder could not be loaded");
  expect(await use((library) => library)).toBe("library");
});

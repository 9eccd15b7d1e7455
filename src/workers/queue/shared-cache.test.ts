import { afterEach, expect, test, vi } from "vitest";
import { SharedCache } from "./shared-cache.ts";

afterEach(() => vi.useRealTimers());

function wish(priority = 0) {
  const controller = new AbortController();
  return { signal: controller.signal, priority: () => priority, cancel: () => controller.abort() };
}

test("work is shared, takes the most urgent priority, and outlives one who leaves", async () => {
  vi.useFakeTimers();
  const cache = new SharedCache(100, () => 1);
  let [shared, finish] = [];
  const work = vi.fn((demand) => new Promise((resolve) => ([shared, finish] = [demand, resolve])));
  const [urgent, patient] = [wish(1), wish(5)];
  const [first, second] = [cache.get("key", urgent, work), cache.get("key", patient, work)];
  expect(shared.priority()).toBe(1);
  urgent.cancel();
  await expect(first).rejects.toThrow();
  vi.runAllTimers();
  expect([shared.priority(), shared.signal.aborted]).toEqual([5, false]);
  finish("done");
  expect([await second, await cache.get("key", wish(), work)]).toEqual(["done", "done"]);
  expect(work).toHaveBeenCalledTimes(1);
});

test("work that no one wants is cancelled, and starts afresh when wanted again", async () => {
  vi.useFakeTimers();
  const cache = new SharedCache(100, () => 1);
  let shared: { signal: AbortSignal };
  const only = wish();
  const result = cache.get("key", only, (demand) => new Promise(() => (shared = demand)));
  only.cancel();
  await expect(result).rejects.toThrow();
  vi.runAllTimers();
  expect(shared.signal.aborted).toBe(true);
  expect(await cache.get("key", wish(), async () => "again")).toBe("again");
});

test("a failure is not remembered", async () => {
  const cache = new SharedCache(100, () => 1);
  await expect(cache.get("key", wish(), () => Promise.reject(new Error("down")))).rejects.toThrow("down");
  expect(await cache.get("key", wish(), async () => "up")).toBe("up");
});

test("results are kept within their budget of bytes, whatever their number", async () => {
  const cache = new SharedCache(1000, (size) => size);
  const work = vi.fn(async (size) => size);
  const get = (key, size) => cache.get(key, wish(), () => work(size));
  for (const [key, size] of [
    ["a", 10],
    ["b", 10],
    ["a", 10],
    ["large", 985],
    ["b", 10],
  ])
    await get(key, size);
  expect(work.mock.calls.flat()).toEqual([10, 10, 985, 10]);
});

import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Watchdog } from "./watchdog.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function keepBusy(watchdog, seconds) {
  for (let second = 0; second < seconds; second++) {
    watchdog.progress();
    vi.advanceTimersByTime(1000);
  }
}

test("a request that waits behind others has its full patience once they end", () => {
  const origin = { at: 0 };
  const [busy, queued] = [new Watchdog(origin, 5000, undefined), new Watchdog(origin, 5000, undefined)];
  keepBusy(busy, 20);
  vi.advanceTimersByTime(3000);
  expect(queued.signal.aborted).toBe(false);
  vi.advanceTimersByTime(2000);
  expect(queued.signal.aborted).toBe(true);
});

test("a slow request lives on, and does not keep a dead one alive for ever", () => {
  const origin = { at: 0 };
  const [slow, dead] = [new Watchdog(origin, 5000, undefined), new Watchdog(origin, 5000, undefined)];
  keepBusy(slow, 100);
  expect([slow.hasStalled, dead.hasStalled]).toEqual([false, true]);
});

import { setTimeout as sleep } from "node:timers/promises";

/** Milliseconds on the wall clock, which is the one clock that the browser, the servers and the driver share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

const POLL_MS = 200;

/** Resolves to whether the condition came to hold in time. */
export async function until(condition: () => boolean | Promise<boolean>, timeoutMs: number): Promise<boolean> {
  const deadline = now() + timeoutMs;
  while (now() < deadline) {
    if (await condition()) return true;
    await sleep(POLL_MS);
  }
  return false;
}

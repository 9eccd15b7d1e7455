import { unlessAborted } from "../in-flight.ts";

export interface Timing {
  /** How long a connection may stay silent on the first try. The second try gets twice as long. */
  stallMs: number;
  wait(ms: number): Promise<void>;
}

export const REAL_TIME: Timing = {
  stallMs: 8000,
  wait: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

const FIRST_DELAY_MS = 250;
const LONGEST_RETRY_AFTER_MS = 10_000;

function retryAfterMs(header: string): number {
  const ms = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? Math.min(ms, LONGEST_RETRY_AFTER_MS) : 0;
}

/** The jitter keeps requests that fail together from coming back together. */
export function backOff(timing: Timing, retries: number, retryAfter = "", signal?: AbortSignal): Promise<void> {
  const delay = FIRST_DELAY_MS * 2 ** retries * (0.5 + Math.random() / 2);
  return unlessAborted(timing.wait(retryAfterMs(retryAfter) + delay), signal);
}

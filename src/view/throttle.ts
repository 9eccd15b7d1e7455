const REST_FACTOR = 10;
const LONGEST_REST_MS = 400;

export interface Throttled {
  (): void;
  /** Runs the action without waiting, in place of any run that is due. */
  now(): void;
  isPending(): boolean;
}

/** Runs an action soon after it is asked for, but at most once in each interval, and for a small share of the time. */
export function throttle(action: () => void, intervalMs: number): Throttled {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let notBefore = 0;
  const now = () => {
    clearTimeout(timer);
    timer = undefined;
    const start = performance.now();
    action();
    const end = performance.now();
    notBefore = end + Math.max(intervalMs, Math.min(LONGEST_REST_MS, REST_FACTOR * (end - start)));
  };
  const request = () => {
    timer ??= setTimeout(now, Math.max(0, notBefore - performance.now()));
  };
  return Object.assign(request, { now, isPending: () => timer !== undefined });
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

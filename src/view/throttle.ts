export interface Throttled {
  (): void;
  /** Runs the action without waiting, in place of any run that is due. */
  now(): void;
  isPending(): boolean;
}

/** Runs an action soon after it is asked for, but at most once in each interval. */
export function throttle(action: () => void, intervalMs: number): Throttled {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let last = -Infinity;
  const now = () => {
    clearTimeout(timer);
    timer = undefined;
    action();
    last = performance.now();
  };
  const request = () => {
    timer ??= setTimeout(now, Math.max(0, last + intervalMs - performance.now()));
  };
  return Object.assign(request, { now, isPending: () => timer !== undefined });
}

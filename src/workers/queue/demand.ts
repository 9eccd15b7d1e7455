/** Someone's wish for a piece of work. Its urgency may change while it waits; lower numbers go first. */
export interface Demand {
  signal: AbortSignal;
  priority(): number;
}

/** As urgent as the most urgent of several demands, and cancelled when all of them are. */
export function jointDemand(demands: Demand[]): Demand {
  const controller = new AbortController();
  const check = () => demands.every(({ signal }) => signal.aborted) && controller.abort();
  for (const { signal } of demands) signal.addEventListener("abort", check, { once: true });
  check();
  return {
    signal: controller.signal,
    priority: () => demands.reduce((best, { priority }) => Math.min(best, priority()), Infinity),
  };
}

/** Bands of priority. The fraction above a band orders the work inside it. */
export const PRIORITY = {
  metadata: 0,
  /** What the first picture cannot be drawn without, or gives a quick coarse one. */
  first: 1,
  visible: 2,
  /** Wanted by the interface, but not by the picture. */
  aside: 3,
  check: 4,
  prefetch: 5,
} as const;

/** Does `work` on each item, at most `limit` at a time, and stops at the first failure. */
export async function eachLimited<T>(
  items: Iterable<T>,
  limit: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  let failed = false;
  const lane = async () => {
    for (let next = queue.next(); !next.done && !failed; next = queue.next()) await work(next.value);
  };
  try {
    await Promise.all(Array.from({ length: limit }, lane));
  } catch (error) {
    failed = true;
    throw error;
  }
}

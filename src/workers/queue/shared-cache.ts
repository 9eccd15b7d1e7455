import { Lru } from "../../model/lru.ts";
import type { Demand } from "./demand.ts";

interface Running<T> {
  result: Promise<T>;
  demands: Set<Demand>;
  controller: AbortController;
}

/** Abandoned work lives this long, since the view that replaces the last one often wants the same chunks. */
const GRACE_MS = 20;

/**
 * Does each piece of work once. Those who want it meanwhile share it, it takes the priority of the most urgent of
 * them, and it is cancelled when none is left. Results are kept within a byte budget; failures are not kept.
 */
export class SharedCache<T> {
  readonly #done: Lru<{ value: T }>;
  readonly #running = new Map<string, Running<T>>();
  readonly #isWorthKeeping: (value: T) => boolean;
  readonly #sizeOf: (value: T) => number;

  constructor(budget: number, sizeOf: (value: T) => number, isWorthKeeping: (value: T) => boolean = () => true) {
    this.#isWorthKeeping = isWorthKeeping;
    this.#done = new Lru(budget);
    this.#sizeOf = sizeOf;
  }

  get(key: string, demand: Demand, work: (demand: Demand) => Promise<T>): Promise<T> {
    if (demand.signal.aborted) return Promise.reject(demand.signal.reason);
    const done = this.#done.get(key);
    if (done) return Promise.resolve(done.value);
    const running = this.#running.get(key) ?? this.#start(key, work);
    running.demands.add(demand);
    return new Promise((resolve, reject) => {
      const leave = () => {
        running.demands.delete(demand);
        reject(demand.signal.reason);
        if (running.demands.size === 0) setTimeout(() => this.#abandon(key, running), GRACE_MS);
      };
      demand.signal.addEventListener("abort", leave, { once: true });
      running.result.then(resolve, reject).finally(() => demand.signal.removeEventListener("abort", leave));
    });
  }

  /** Forgets the results. Work under way goes on. */
  clear(): void {
    this.#done.clear();
  }

  #start(key: string, work: (demand: Demand) => Promise<T>): Running<T> {
    const demands = new Set<Demand>();
    const controller = new AbortController();
    const priority = () => {
      let best = Infinity;
      for (const demand of demands) best = Math.min(best, demand.priority());
      return best;
    };
    const result = work({ signal: controller.signal, priority })
      .then((value) => {
        if (this.#isWorthKeeping(value)) this.#done.set(key, { value }, this.#sizeOf(value) + 2 * key.length);
        return value;
      })
      .finally(() => this.#running.get(key) === running && this.#running.delete(key));
    const running: Running<T> = { result, demands, controller };
    this.#running.set(key, running);
    return running;
  }

  #abandon(key: string, running: Running<T>): void {
    if (running.demands.size > 0 || this.#running.get(key) !== running) return;
    this.#running.delete(key);
    running.controller.abort();
  }
}

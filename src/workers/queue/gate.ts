import type { Demand } from "./demand.ts";

interface Waiter {
  demand: Demand;
  weight: number;
  admit(): void;
}

/** Bounds the work in flight, and admits the most urgent first. */
export class Gate {
  readonly #capacity: number;
  readonly #waiting = new Set<Waiter>();
  #load = 0;
  #scheduled = false;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Work heavier than the whole capacity runs alone. */
  async run<T>(demand: Demand, weight: number, work: () => Promise<T>): Promise<T> {
    await this.#enter(demand, weight);
    try {
      return await work();
    } finally {
      this.#load -= weight;
      this.#schedule();
    }
  }

  #enter(demand: Demand, weight: number): Promise<void> {
    return new Promise((resolve, reject) => {
      demand.signal.throwIfAborted();
      const leave = () => this.#waiting.delete(waiter) && reject(demand.signal.reason);
      const admit = () => {
        demand.signal.removeEventListener("abort", leave);
        resolve();
      };
      const waiter = { demand, weight, admit };
      demand.signal.addEventListener("abort", leave, { once: true });
      this.#waiting.add(waiter);
      this.#schedule();
    });
  }

  /** Admission waits a microtask, so that work asked for together is ranked together. */
  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      for (let next = this.#next(); next; next = this.#next()) {
        this.#waiting.delete(next);
        this.#load += next.weight;
        next.admit();
      }
    });
  }

  #next(): Waiter | undefined {
    if (this.#load >= this.#capacity) return undefined;
    let best: Waiter | undefined;
    let bestPriority = Infinity;
    for (const waiter of this.#waiting) {
      const priority = waiter.demand.priority();
      if (!best || priority < bestPriority) [best, bestPriority] = [waiter, priority];
    }
    return best && (this.#load === 0 || this.#load + best.weight <= this.#capacity) ? best : undefined;
  }
}

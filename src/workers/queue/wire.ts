import { MIB } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import type { ReadOptions, Span, Store } from "../../stores/store.ts";
import { type Demand, jointDemand } from "./demand.ts";
import { Gate } from "./gate.ts";

/** Twice what a browser sends to one HTTP/1.1 server, so that it always has the next ones at hand. */
const REQUESTS_AT_ONCE = 12;

/** Ranges this close are read as one, up to this size: a round trip costs more than the bytes between. */
const MERGE = { gapBytes: 32 * 1024, mostBytes: 4 * MIB };

interface Wish extends Span {
  demand: Demand;
  resolve(bytes: Promise<Uint8Array | undefined>): void;
}

/** Runs of wishes that lie close together in a file. */
function runsOf(wishes: Wish[]): { span: Span; wishes: Wish[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const wish of wishes.toSorted((a, b) => a.offset - b.offset)) {
    const { offset, length } = wish;
    const run = runs.at(-1);
    const start = run?.span.offset ?? 0;
    if (run && offset - start - run.span.length <= MERGE.gapBytes && offset + length - start <= MERGE.mostBytes) {
      run.span.length = Math.max(run.span.length, offset + length - start);
      run.wishes.push(wish);
    } else runs.push({ span: { offset, length }, wishes: [wish] });
  }
  return runs;
}

/** Every request passes here: a few at a time, the most urgent first, and neighbouring ranges as one. */
export class Wire {
  readonly #store: Store;
  readonly #gate = new Gate(REQUESTS_AT_ONCE);
  readonly #gathering = new Map<string, Wish[]>();

  constructor(store: Store) {
    this.#store = store;
  }

  read(url: string, options: ReadOptions, demand: Demand): Promise<Uint8Array | undefined> {
    const { range, shared } = options;
    if (!range || shared || "suffix" in range || "atMost" in range) return this.#send(url, options, demand);
    return new Promise((resolve) => {
      // Those who waited for one index all wake in the same task, so its end is soon enough to have them together.
      if (this.#gathering.size === 0) setTimeout(() => this.#flush());
      const wishes = this.#gathering.get(url) ?? [];
      wishes.push({ ...range, demand, resolve });
      this.#gathering.set(url, wishes);
    });
  }

  size(url: string, demand: Demand): Promise<number | undefined> {
    return this.#gate.run(demand, 1, async () => this.#store.size?.(url, demand.signal));
  }

  #send(url: string, options: ReadOptions, demand: Demand): Promise<Uint8Array | undefined> {
    return this.#gate.run(demand, 1, () => this.#store.read(url, { ...options, signal: demand.signal }));
  }

  #flush(): void {
    for (const [url, all] of this.#gathering) {
      for (const { span, wishes } of runsOf(all)) {
        const whole = this.#send(url, { range: span }, jointDemand(wishes.map(({ demand }) => demand)));
        for (const wish of wishes) wish.resolve(wishes.length === 1 ? whole : this.#partOf(url, whole, span, wish));
      }
    }
    this.#gathering.clear();
  }

  async #partOf(url: string, whole: Promise<Uint8Array | undefined>, span: Span, { offset, length, demand }: Wish) {
    try {
      return (await whole)?.slice(offset - span.offset, offset - span.offset + length);
    } catch (error) {
      // A file that ends early may still hold this part.
      if (error instanceof ViewerError && error.code === "truncated")
        return this.#send(url, { range: { offset, length } }, demand);
      throw error;
    }
  }
}

/** When a request to an origin last made progress. */
export interface Pulse {
  at: number;
}

/** A silent request is taken to be queued while others to its origin make progress, for this many times its patience. */
const QUEUE_FACTOR = 8;

/** Aborts one request when its caller does, or when it makes no progress. */
export class Watchdog {
  hasStalled = false;
  readonly #controller = new AbortController();
  readonly #origin: Pulse;
  readonly #patienceMs: number;
  readonly #caller: AbortSignal | undefined;
  readonly #abort = () => this.#controller.abort();
  #progressAt = performance.now();
  #timer: ReturnType<typeof setTimeout>;

  constructor(origin: Pulse, patienceMs: number, caller: AbortSignal | undefined) {
    this.#origin = origin;
    this.#patienceMs = patienceMs;
    this.#caller = caller;
    this.#timer = setTimeout(() => this.#check(), patienceMs);
    caller?.addEventListener("abort", this.#abort);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  readonly progress = (): void => {
    this.#progressAt = performance.now();
    this.#origin.at = this.#progressAt;
  };

  stop(): void {
    clearTimeout(this.#timer);
    this.#caller?.removeEventListener("abort", this.#abort);
  }

  #check(): void {
    const own = this.#progressAt;
    const deadline = Math.min(Math.max(own, this.#origin.at) + this.#patienceMs, own + QUEUE_FACTOR * this.#patienceMs);
    const left = deadline - performance.now();
    if (left > 0) {
      this.#timer = setTimeout(() => this.#check(), left);
    } else {
      this.hasStalled = true;
      this.#abort();
    }
  }
}

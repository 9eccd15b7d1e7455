/** A seeded source of numbers (Mulberry32), so that the samples are the same on every run. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  angle(): number {
    return this.between(-Math.PI, Math.PI);
  }

  /** Close to normal, with mean 0 and deviation 1. */
  normal(): number {
    return (this.next() + this.next() + this.next() - 1.5) * 2;
  }

  seed(): number {
    return this.next() * 2 ** 32;
  }

  /** A source of its own: however much is drawn from it, what this one gives next stays the same. */
  fork(): Random {
    return new Random(this.seed());
  }
}

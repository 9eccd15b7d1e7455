import { damaged } from "./codec.ts";

/** Reads the bits of each byte from the most significant down. Throws rather than pass the end. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #next = 0;
  /** Its lowest `#held` bits are yet to be read. */
  #window = 0;
  #held = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get bitsLeft(): number {
    return 8 * (this.#bytes.length - this.#next) + this.#held;
  }

  /** Up to 24 bits, without moving on. Those past the end are 0. */
  peek(count: number): number {
    while (this.#held < count) {
      this.#window = (this.#window << 8) | (this.#bytes[this.#next++] ?? 0);
      this.#held += 8;
    }
    return (this.#window >>> (this.#held - count)) & ((1 << count) - 1);
  }

  /** Moves past bits that have been peeked at. */
  skip(count: number): void {
    this.#held -= count;
    if (this.#next > this.#bytes.length && this.bitsLeft < 0) throw damaged();
  }

  /** Up to 48 bits. */
  read(count: number): number {
    if (count > 24) return this.read(count - 24) * 2 ** 24 + this.read(24);
    const bits = this.peek(count);
    this.skip(count);
    return bits;
  }

  /** Counts the zeros before the next 1, and moves past that too. */
  readUnary(): number {
    for (let zeros = 0; ; zeros += 16) {
      const more = Math.clz32(this.peek(16)) - 16;
      this.skip(Math.min(16, more + 1));
      if (more < 16) return zeros + more;
    }
  }

  alignToByte(): void {
    this.skip(this.#held % 8);
  }
}

import { damaged } from "../codec.ts";

const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPTATION_BITS = 5;
/** Flipping it lets signed numbers be compared as unsigned ones. */
const SIGN = 1 << 31;

/** For each of so many bits, the chance that it is 0. */
export function evenChances(count: number): Uint16Array {
  return new Uint16Array(count).fill(CERTAIN / 2);
}

/** LZMA's arithmetic decoder. Its two words are unsigned, but are held as signed ones, which engines keep unboxed. */
export class RangeDecoder {
  readonly #bytes: Uint8Array;
  #at = 5;
  #range = -1;
  #code = 0;

  constructor(bytes: Uint8Array) {
    if (bytes.length < 5 || bytes[0] !== 0) throw damaged();
    this.#bytes = bytes;
    for (const byte of bytes.subarray(1, 5)) this.#code = (this.#code << 8) | byte;
  }

  /** Whether the stream may end here, and has no bytes left. */
  get isFinished(): boolean {
    return this.#code === 0 && this.#at === this.#bytes.length;
  }

  bit(chances: Uint16Array, index: number): number {
    const chance = chances[index] ?? 0;
    const bound = Math.imul(this.#range >>> PROBABILITY_BITS, chance);
    const isZero = (this.#code ^ SIGN) < (bound ^ SIGN);
    if (isZero) {
      this.#range = bound;
      chances[index] = chance + ((CERTAIN - chance) >> ADAPTATION_BITS);
    } else {
      this.#range = (this.#range - bound) | 0;
      this.#code = (this.#code - bound) | 0;
      chances[index] = chance - (chance >> ADAPTATION_BITS);
    }
    if (this.#range >>> 24 === 0) this.#refill();
    return isZero ? 0 : 1;
  }

  /** A number whose bits, from the top down, choose a path through a tree of chances. */
  tree(chances: Uint16Array, root: number, depth: number): number {
    let node = 1;
    for (let i = 0; i < depth; i++) node = (node << 1) | this.bit(chances, root + node);
    return node - (1 << depth);
  }

  /** The same, from the lowest bit up. */
  reverseTree(chances: Uint16Array, root: number, depth: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < depth; i++) {
      const bit = this.bit(chances, root + node);
      node = (node << 1) | bit;
      value |= bit << i;
    }
    return value;
  }

  /** Bits that are as likely 0 as 1. */
  even(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.#range >>>= 1;
      const isOne = (this.#code ^ SIGN) >= (this.#range ^ SIGN);
      if (isOne) this.#code = (this.#code - this.#range) | 0;
      value = (value << 1) | (isOne ? 1 : 0);
      if (this.#range >>> 24 === 0) this.#refill();
    }
    return value;
  }

  #refill(): void {
    if (this.#at === this.#bytes.length) throw damaged();
    this.#range <<= 8;
    this.#code = (this.#code << 8) | (this.#bytes[this.#at++] ?? 0);
  }
}

/** The packets of LZMA: literals, matches, and matches at one of the last four distances. */

import { damaged } from "../codec.ts";
import type { Output } from "../output.ts";
import { evenChances, type RangeDecoder } from "./range-decoder.ts";

/** How many bits of the last byte and of the position choose a literal's chances, and of the position a packet's. */
export interface Properties {
  lc: number;
  lp: number;
  pb: number;
}

export function unpackProperties(byte: number | undefined): Properties {
  if (byte === undefined || byte >= 9 * 5 * 5) throw damaged();
  return { lc: byte % 9, lp: Math.floor(byte / 9) % 5, pb: Math.floor(byte / 45) };
}

/** A state stands for the kinds of the last few packets. In the first seven, the last was a literal. */
const STATES = { all: 12, literal: 7 };
const AFTER_LITERAL = [0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5];
const PHASES = 16;
const SHORTEST_MATCH = 2;
const END_MARK = 2 ** 32;

class Lengths {
  readonly #choice = evenChances(2);
  readonly #short = evenChances(8 * PHASES);
  readonly #medium = evenChances(8 * PHASES);
  readonly #long = evenChances(256);

  read(coder: RangeDecoder, phase: number): number {
    if (!coder.bit(this.#choice, 0)) return SHORTEST_MATCH + coder.tree(this.#short, 8 * phase, 3);
    if (!coder.bit(this.#choice, 1)) return SHORTEST_MATCH + 8 + coder.tree(this.#medium, 8 * phase, 3);
    return SHORTEST_MATCH + 16 + coder.tree(this.#long, 0, 8);
  }
}

export class Model {
  readonly #properties: Properties;
  readonly #literals: Uint16Array;
  readonly #isMatch = evenChances(STATES.all * PHASES);
  readonly #isRepeat = evenChances(STATES.all);
  /** Whether a repeat reaches past the first, second and third of the recent distances. */
  readonly #isOlder = evenChances(STATES.all * 3);
  readonly #isLong = evenChances(STATES.all * PHASES);
  readonly #slots = evenChances(4 * 64);
  readonly #nearBits = evenChances(128);
  readonly #lowestBits = evenChances(16);
  readonly #matchLengths = new Lengths();
  readonly #repeatLengths = new Lengths();
  readonly #recent = Int32Array.of(1, 1, 1, 1);
  #state = 0;

  constructor(properties: Properties) {
    this.#properties = properties;
    this.#literals = evenChances(0x300 << (properties.lc + properties.lp));
  }

  /** Decodes until the output is `end` long, or the stream marks its own end. Matches reach no further than `origin`. */
  run(coder: RangeDecoder, output: Output, origin: number, end: number): void {
    const phaseMask = (1 << this.#properties.pb) - 1;
    while (output.length < end) {
      const position = output.length - origin;
      const phase = position & phaseMask;
      const state = this.#state;
      if (!coder.bit(this.#isMatch, state * PHASES + phase)) {
        output.push(this.#literal(coder, output, position));
        this.#state = AFTER_LITERAL[state] ?? 0;
        continue;
      }
      let length: number;
      if (coder.bit(this.#isRepeat, state)) {
        length = this.#repeat(coder, phase);
      } else {
        length = this.#matchLengths.read(coder, phase);
        const distance = this.#distance(coder, length);
        if (distance === END_MARK) return;
        this.#promote(distance, 3);
        this.#state = state < STATES.literal ? 7 : 10;
      }
      const distance = this.#recent[0] ?? 0;
      if (distance > position || output.length + length > end) throw damaged();
      output.repeat(distance, length);
    }
  }

  #literal(coder: RangeDecoder, { bytes, length }: Output, position: number): number {
    const { lc, lp } = this.#properties;
    const last = position > 0 ? (bytes[length - 1] ?? 0) : 0;
    const root = 0x300 * (((position & ((1 << lp) - 1)) << lc) + (last >> (8 - lc)));
    let node = 1;
    if (this.#state >= STATES.literal) {
      // The byte that would have continued the last match is a guide, until a bit differs from it.
      const guide = bytes[length - (this.#recent[0] ?? 0)] ?? 0;
      for (let shift = 7; shift >= 0; shift--) {
        const likely = (guide >> shift) & 1;
        node = (node << 1) | coder.bit(this.#literals, root + ((1 + likely) << 8) + node);
        if ((node & 1) !== likely) break;
      }
    }
    while (node < 256) node = (node << 1) | coder.bit(this.#literals, root + node);
    return node & 255;
  }

  /** Brings one of the recent distances to the front, and gives the length. */
  #repeat(coder: RangeDecoder, phase: number): number {
    const state = this.#state;
    let age = 0;
    while (age < 3 && coder.bit(this.#isOlder, 3 * state + age)) age++;
    const isOneByte = age === 0 && !coder.bit(this.#isLong, state * PHASES + phase);
    this.#promote(this.#recent[age] ?? 0, age);
    this.#state = state >= STATES.literal ? 11 : isOneByte ? 9 : 8;
    return isOneByte ? 1 : this.#repeatLengths.read(coder, phase);
  }

  #promote(distance: number, age: number): void {
    for (let i = age; i > 0; i--) this.#recent[i] = this.#recent[i - 1] ?? 0;
    this.#recent[0] = distance;
  }

  /** A slot gives the top two bits of a distance, and how many follow them. */
  #distance(coder: RangeDecoder, length: number): number {
    const slot = coder.tree(this.#slots, 64 * Math.min(length - SHORTEST_MATCH, 3), 6);
    if (slot < 4) return 1 + slot;
    const count = (slot >> 1) - 1;
    const base = ((2 | (slot & 1)) << count) >>> 0;
    if (slot < 14) return 1 + base + coder.reverseTree(this.#nearBits, base - slot, count);
    return 1 + base + 16 * coder.even(count - 4) + coder.reverseTree(this.#lowestBits, 0, 4);
  }
}

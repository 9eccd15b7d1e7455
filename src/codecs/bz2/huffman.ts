import type { BitReader } from "../bit-reader.ts";
import { damaged } from "../codec.ts";

const LONGEST = 20;

/** A canonical code: those of one length are consecutive, and follow all shorter ones. */
export class Huffman {
  /** By the order of their codes. */
  readonly #symbols: Uint16Array;
  /** For each length, the first code past it, padded to the longest; and what turns a code into its place. */
  readonly #ends = new Int32Array(LONGEST + 1);
  readonly #offsets = new Int32Array(LONGEST + 1);

  /** The lengths are stored as steps up and down from one to the next. */
  constructor(bits: BitReader, count: number) {
    const byLength = Array.from({ length: LONGEST + 1 }, (): number[] => []);
    for (let symbol = 0, length = bits.read(5); symbol < count; symbol++) {
      while (bits.read(1)) length += bits.read(1) ? -1 : 1;
      if (length < 1 || length > LONGEST) throw damaged();
      byLength[length]?.push(symbol);
    }
    this.#symbols = Uint16Array.from(byLength.flat());
    let [code, place] = [0, 0];
    for (const [length, symbols] of byLength.entries()) {
      this.#offsets[length] = place - code;
      place += symbols.length;
      code += symbols.length;
      if (code > 1 << length) throw damaged();
      this.#ends[length] = code << (LONGEST - length);
      code *= 2;
    }
  }

  read(bits: BitReader): number {
    const ahead = bits.peek(LONGEST);
    for (let length = 1; length <= LONGEST; length++) {
      if (ahead >= (this.#ends[length] ?? 0)) continue;
      bits.skip(length);
      return this.#symbols[(ahead >> (LONGEST - length)) + (this.#offsets[length] ?? 0)] ?? 0;
    }
    throw damaged();
  }
}

/** Reads a file from start to end, and passes over what is not wanted. */

import { MIB } from "../../model/limits.ts";
import type { ByteFile } from "../file/byte-file.ts";

const WINDOW_BYTES = { least: 16 * 1024, most: 4 * MIB };
/** Passing over less than this saves less than the next request costs. */
const WORTH_PASSING_BYTES = 256 * 1024;

export class Cursor {
  at = 0;
  readonly #file: ByteFile;
  #window: Uint8Array;
  #start = 0;
  #next = 16 * WINDOW_BYTES.least;

  constructor(file: ByteFile) {
    this.#file = file;
    this.#window = file.head;
  }

  /** The bytes are good until the next call. */
  async take(length: number): Promise<Uint8Array> {
    if (this.at + length > this.#start + this.#window.length) await this.#refill(length);
    this.at += length;
    return this.#window.subarray(this.at - length - this.#start, this.at - this.#start);
  }

  async pass(length: number): Promise<void> {
    // Asking for its end reports a file that is cut short.
    if (!this.#file.holds(this.at, length)) await this.#file.read(this.at + length - 1, 1, "the pickle");
    if (length >= WORTH_PASSING_BYTES) this.#next = WINDOW_BYTES.least;
    this.at += length;
  }

  /** Moves past the next newline, and gives the length of the line. */
  async passLine(): Promise<number> {
    const start = this.at;
    for (;;) {
      const found = this.#window.indexOf(10, this.at - this.#start);
      this.at = found < 0 ? Math.max(this.at, this.#start + this.#window.length) : this.#start + found + 1;
      if (found >= 0) return this.at - start - 1;
      await this.#refill(1);
    }
  }

  /** A copy of bytes that have been passed. */
  async recall(offset: number, length: number): Promise<Uint8Array> {
    const from = offset - this.#start;
    return from >= 0 ? this.#window.slice(from, from + length) : this.#file.read(offset, length, "the pickle");
  }

  async #refill(least: number): Promise<void> {
    const length = Math.max(least, Math.min(this.#next, this.#file.size - this.at));
    this.#window = await this.#file.read(this.at, length, "the pickle");
    this.#start = this.at;
    this.#next = Math.min(WINDOW_BYTES.most, 4 * this.#next);
  }
}

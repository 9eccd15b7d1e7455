import { damaged, tooLarge } from "./codec.ts";

/** Below this length a loop is quicker than a call. */
const LONG_COPY = 32;

/** What a decompressor has made so far. It never grows past its limit. */
export class Output {
  readonly bytes: Uint8Array;
  length = 0;

  constructor(most: number) {
    this.bytes = new Uint8Array(most);
  }

  get made(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  get isFull(): boolean {
    return this.length === this.bytes.length;
  }

  /** Takes room for so many bytes, and gives where it begins. */
  claim(count: number): number {
    const start = this.length;
    if (count > this.bytes.length - start) throw tooLarge(this.bytes.length);
    this.length += count;
    return start;
  }

  push(byte: number): void {
    this.bytes[this.claim(1)] = byte;
  }

  fill(byte: number, count: number): void {
    this.bytes.fill(byte, this.claim(count), this.length);
  }

  /** Takes `count` bytes of a stream, all of which must be there. */
  append(stream: Uint8Array, from: number, count: number): void {
    if (from + count > stream.length) throw damaged();
    const [{ bytes }, to] = [this, this.claim(count)];
    if (count >= LONG_COPY) bytes.set(stream.subarray(from, from + count), to);
    else for (let i = 0; i < count; i++) bytes[to + i] = stream[from + i] ?? 0;
  }

  /** Repeats what began `distance` bytes back, which may run into the repeat itself. */
  repeat(distance: number, count: number): void {
    if (distance < 1 || distance > this.length) throw damaged();
    const { bytes } = this;
    const to = this.claim(count);
    if (count >= LONG_COPY && distance >= count) bytes.copyWithin(to, to - distance, to - distance + count);
    else for (let at = to; at < to + count; at++) bytes[at] = bytes[at - distance] ?? 0;
  }
}

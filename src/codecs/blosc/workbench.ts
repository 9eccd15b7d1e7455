import { damaged, fromBase64 } from "../codec.ts";
import base64 from "./assembly/index.ts?wasm";

/** What `assembly/index.ts` exports. */
type Kernels = {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  decodeLz4(from: number, length: number, to: number, size: number): number;
  unshuffleBytes(from: number, to: number, count: number, width: number): void;
  unshuffleBits(from: number, to: number, count: number, width: number): void;
};

const PAGE_BYTES = 65_536;
/** The kernels work in whole vectors, and so run this far past the end of what they are given. */
const OVERRUN_BYTES = 128;

/** One block at a time is put together and unshuffled here, in memory that serves every block after it too. */
class Workbench {
  readonly #kernels: Kernels;
  #memory = new Uint8Array();
  #size = 0;
  /** The addresses of the block, and of a second area. Each unshuffling goes from one to the other, and swaps them. */
  #block = 0;
  #spare = 0;

  constructor(binary: BufferSource) {
    this.#kernels = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Kernels;
  }

  /** A view that lasts until the next call. */
  get block(): Uint8Array {
    return this.#memory.subarray(this.#block, this.#block + this.#size);
  }

  begin(size: number): void {
    this.#size = size;
    this.#block = this.#kernels.freeMemory();
    this.#spare = this.#block + 16 * Math.ceil(size / 16) + OVERRUN_BYTES;
    this.#reserve(size);
  }

  /** Fills `size` bytes of the block, and may spoil those after them. */
  putLz4(stream: Uint8Array, at: number, size: number): void {
    this.#reserve(stream.length);
    this.#memory.set(stream, this.#spare);
    if (!this.#kernels.decodeLz4(this.#spare, stream.length, this.#block + at, size)) throw damaged();
  }

  unshuffleBytes(width: number): void {
    if (width > 1) this.#unshuffle(this.#kernels.unshuffleBytes, width);
  }

  /** Blosc leaves a block as it is unless its elements come in eights. */
  unshuffleBits(width: number): void {
    if (Math.floor(this.#size / width) % 8 !== 0) return;
    this.#unshuffle(this.#kernels.unshuffleBits, width);
    this.unshuffleBytes(width);
  }

  #unshuffle(kernel: Kernels["unshuffleBytes"], width: number): void {
    const [from, to, count] = [this.#block, this.#spare, Math.floor(this.#size / width)];
    kernel(from, to, count, width);
    // Bytes that make no whole element are not shuffled.
    this.#memory.copyWithin(to + count * width, from + count * width, from + this.#size);
    [this.#block, this.#spare] = [to, from];
  }

  #reserve(spareBytes: number): void {
    const needed = this.#spare + spareBytes + OVERRUN_BYTES;
    if (needed <= this.#memory.length) return;
    const { memory } = this.#kernels;
    memory.grow(Math.ceil(needed / PAGE_BYTES) - memory.buffer.byteLength / PAGE_BYTES);
    this.#memory = new Uint8Array(memory.buffer);
  }
}

export type { Workbench };

const binary = fromBase64(base64);

/** Absent where WebAssembly has no SIMD. */
export const workbench = WebAssembly.validate(binary) ? new Workbench(binary) : undefined;

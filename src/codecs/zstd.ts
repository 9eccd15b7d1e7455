/**
 * zstd itself, as zstddec builds it. That package's own `decode` checks neither for errors nor for a lack of memory,
 * and copies what it gives, so the functions of the library are called directly.
 */

import { ZSTDDecoder } from "zstddec";
import { checkSize, type Decode, damaged, tooLarge } from "./codec.ts";

type Library = {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
  /** Negative if a frame does not give its size, or is damaged. */
  ZSTD_findDecompressedSize(from: number, length: number): bigint;
  /** The size, or the negative of an error code. */
  ZSTD_decompress(to: number, capacity: number, from: number, length: number): number;
};

const OUTPUT_FULL = -70;
const ADDRESSABLE_BYTES = 2 ** 31;

/** Memory of the library that is used again and again, and replaced when it is too small. */
class Area {
  readonly #library: Library;
  #address = 0;
  #size = -1;

  constructor(library: Library) {
    this.#library = library;
  }

  reserve(size: number): number {
    if (size > this.#size) {
      this.#library.free(this.#address);
      this.#address = size < ADDRESSABLE_BYTES ? this.#library.malloc(size) : 0;
      this.#size = this.#address ? size : -1;
    }
    if (!this.#address) throw new Error("there is not enough memory for it");
    return this.#address;
  }
}

/** Decodes any number of frames. What it gives is a view that lasts until the next call. */
type Decompress = (stream: Uint8Array, most: number) => Uint8Array;

function decompressorOf(library: Library): Decompress {
  const [input, output] = [new Area(library), new Area(library)];
  return (stream, most) => {
    if (stream.length === 0) throw damaged();
    const from = input.reserve(stream.length);
    new Uint8Array(library.memory.buffer).set(stream, from);
    const declared = Number(library.ZSTD_findDecompressedSize(from, stream.length));
    checkSize(declared, most);
    const capacity = declared < 0 ? most : declared;
    const to = output.reserve(capacity);
    const size = library.ZSTD_decompress(to, capacity, from, stream.length);
    if (size < 0) throw size === OUTPUT_FULL && declared < 0 ? tooLarge(most) : damaged();
    return new Uint8Array(library.memory.buffer, to, size);
  };
}

/** The package instantiates the library once, and shows it only to `_init`. So nothing else may use the package. */
function instantiate(): Promise<Library> {
  return new Promise((resolve, reject) => {
    const decoder = new ZSTDDecoder();
    const { _init: adopt } = decoder;
    decoder._init = (source) => {
      adopt(source);
      resolve(source.instance.exports as Library);
    };
    decoder.init().catch(reject);
  });
}

let loading: Promise<Decompress> | undefined;

export function prepare(): Promise<Decompress> {
  loading ??= instantiate().then(decompressorOf);
  return loading;
}

export const decode: Decode = async (bytes, { most }) => (await prepare())(bytes, most).slice();

/**
 * jxl-oxide, through the exports of its WebAssembly. The package hands out a frame only as a PNG, which clips floats
 * and drops extra channels, so the planes of a rendered frame are read where they lie in its memory.
 *
 * The places below are those of the pinned build. Another version needs them found again, and is refused until then.
 */

import type { InitOutput } from "jxl-oxide-wasm";
import url from "jxl-oxide-wasm/module.wasm?url";
import { damaged } from "../codec.ts";
import { compiledLibrary } from "./library.ts";

/** Fields of jxl-oxide's structures, in 32-bit words from their start. */
const RENDER = { image: 10, left: 14, top: 15 };
const IMAGE = { planes: 3, planeCount: 4, regions: 6 };
const PLANE = { words: 9, type: 0, values: 2, width: 4, height: 5, offset: 6 };
const REGION = { words: 7, left: 0, top: 1 };
/** The size of the build that they hold for. */
const BUILD_BYTES = 1_765_255;
const PLANE_TYPES = [Float32Array, Int32Array, Int16Array];

/** Floats run from 0 to 1 over an integer depth. Integers are as stored, which for a float depth is its bits. */
export interface Plane {
  values: Float32Array | Int32Array | Int16Array;
  /** From one row to the next. */
  stride: number;
}

export class Stream {
  readonly #wasm: InitOutput;
  readonly #image: number;
  readonly width: number;
  readonly height: number;
  readonly frames: number;

  constructor(wasm: InitOutput, codestream: Uint8Array) {
    const image = wasm.jxlimage_new();
    wasm.jxlimage_set_force_srgb(image, 0);
    const address = wasm.__wbindgen_malloc(codestream.length, 1) >>> 0;
    new Uint8Array(wasm.memory.buffer).set(codestream, address);
    wasm.jxlimage_feedBytes(image, address, codestream.length);
    wasm.jxlimage_tryInit(image);
    if (!wasm.jxlimage_is_loading_done(image)) throw damaged();
    this.#wasm = wasm;
    this.#image = image;
    this.width = wasm.jxlimage_width(image);
    this.height = wasm.jxlimage_height(image);
    this.frames = wasm.jxlimage_num_loaded_keyframes(image);
  }

  #field(structure: number, word: number): number {
    return new DataView(this.#wasm.memory.buffer).getInt32((structure >>> 0) + 4 * word, true);
  }

  #plane(render: number, index: number): Plane {
    const image = this.#field(render, RENDER.image);
    const plane = (word: number) => this.#field(this.#field(image, IMAGE.planes), index * PLANE.words + word);
    const region = (word: number) => this.#field(this.#field(image, IMAGE.regions), index * REGION.words + word);
    const x = this.#field(render, RENDER.left) - region(REGION.left);
    const y = this.#field(render, RENDER.top) - region(REGION.top);
    const [Values, stride, rows] = [PLANE_TYPES[plane(PLANE.type)], plane(PLANE.width), plane(PLANE.height)];
    if (!Values || x < 0 || y < 0 || x + this.width > stride || y + this.height > rows) throw damaged();
    const start = (plane(PLANE.values) >>> 0) + plane(PLANE.offset) * Values.BYTES_PER_ELEMENT;
    return { values: new Values(this.#wasm.memory.buffer, start, stride * rows).subarray(y * stride + x), stride };
  }

  /** `work` is given the colours and then the extra channels. They last only until it returns. */
  withFrame(index: number, work: (planes: Plane[]) => void): void {
    const [render] = this.#wasm.jxlimage_render(this.#image, index);
    const length = this.#field(this.#field(render, RENDER.image), IMAGE.planeCount);
    work(Array.from({ length }, (_, plane) => this.#plane(render, plane)));
    this.#wasm.__wbg_renderresult_free(render, 0);
  }

  free(): void {
    this.#wasm.__wbg_jxlimage_free(this.#image, 0);
  }
}

/**
 * The package's own glue keeps one instance for good, so it is not used. The library makes a string only to report
 * an error. Its other imports ask which browser this is, and are told nothing.
 */
function importsFor(module: WebAssembly.Module): WebAssembly.Imports {
  const fail = () => {
    throw damaged();
  };
  const entries = WebAssembly.Module.imports(module).map(({ name }) => [
    name,
    /string_new|throw/.test(name) ? fail : () => 0,
  ]);
  return { wbg: Object.fromEntries(entries) };
}

export const library = compiledLibrary(url, async (module, size) => {
  if (size !== BUILD_BYTES) throw new Error("this is not the build of jxl-oxide whose memory layout is known");
  const { exports } = await WebAssembly.instantiate(module, importsFor(module));
  return exports as WebAssembly.Exports & InitOutput;
});

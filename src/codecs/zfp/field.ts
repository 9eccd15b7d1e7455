import { nth } from "../../model/numbers.ts";
import { isFloat } from "../../model/pixels.ts";
import { checkSize, damaged, fromBase64, type Layout } from "../codec.ts";
import { sizeOf, widthOf } from "../values.ts";
import base64 from "./assembly/index.ts?wasm";
import { ORDERS } from "./orders.ts";

/** The bounds on each block, under ZFP's own names. Every mode is some choice of these. */
export interface Mode {
  minbits: number;
  maxbits: number;
  maxprec: number;
  minexp: number;
}

export const UNBOUNDED: Mode = { minbits: 1, maxbits: 16_658, maxprec: 64, minexp: -1074 };
export const REVERSIBLE: Mode = { ...UNBOUNDED, minexp: UNBOUNDED.minexp - 1 };

/** In the order of their codes in a header. */
export const TYPES = ["int32", "int64", "float32", "float64"] as const;

/** What `assembly/index.ts` exports. */
type Kernels = {
  memory: WebAssembly.Memory;
  orderMemory(): number;
  freeMemory(): number;
  setKind(rank: number, isFloat: boolean): void;
  setMode(minbits: number, maxbits: number, maxprec: number, minexp: number): void;
  decode(from: number, length: number, firstBit: number, to: number, width: number, ...fastestFirst: number[]): number;
};

const PAGE_BYTES = 65_536;
/** More than the longest block. */
const OVERRUN_BYTES = 4096;
/** A stream is padded to whole words. */
const WORD_BYTES = 8;

// An await at the top level would keep the bundler from merging the modules of each worker into one file.
const kernels = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(base64))).exports as Kernels;

/** The little-endian values of a field whose blocks begin at `firstBit`. */
export function decodeField(stream: Uint8Array, firstBit: number, field: Layout, mode: Mode, most: number): Uint8Array {
  const { dtype, shape } = field;
  if (!TYPES.some((type) => type === dtype) || shape.length < 1 || shape.length > 4) {
    throw new Error(`it cannot hold ${shape.length} dimensions of ${dtype}`);
  }
  const size = sizeOf(field);
  checkSize(size, most);
  const to = kernels.freeMemory();
  const from = to + size;
  const lacking = from + stream.length + OVERRUN_BYTES - kernels.memory.buffer.byteLength;
  if (lacking > 0) kernels.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const memory = new Uint8Array(kernels.memory.buffer);
  memory.set(stream, from);
  memory.set(nth(ORDERS, shape.length - 1), kernels.orderMemory());
  kernels.setKind(shape.length, isFloat(dtype));
  kernels.setMode(mode.minbits, mode.maxbits, mode.maxprec, mode.minexp);
  const sides = [...shape.toReversed(), 1, 1, 1].slice(0, 4);
  const used = kernels.decode(from, stream.length, firstBit, to, widthOf(field), ...sides);
  if (used < 0 || stream.length - used > WORD_BYTES) throw damaged();
  return memory.slice(to, from);
}

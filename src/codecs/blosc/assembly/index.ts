/** The inner loops of Blosc. This folder is AssemblyScript, not TypeScript; `../workbench.ts` is its only caller. */

export { decodeLz4 } from "./lz4";
export { unshuffleBits, unshuffleBytes } from "./unshuffle";

/** Where the memory that belongs to the caller begins. */
export function freeMemory(): usize {
  return (__heap_base + 15) & ~15;
}

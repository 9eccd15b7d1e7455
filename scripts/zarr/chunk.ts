import { DATA_TYPES, type Value } from "./data-types.ts";
import { product } from "./grid.ts";
import type { Layout } from "./layout.ts";

/** Gives the value at an index. The array it is handed is reused from call to call: copy it to keep it. */
export type ValueAt = (index: number[]) => Value;

/** The uncompressed bytes of the chunk that starts at `origin`, padded past the array's edge with the fill value. */
export function sampleChunk(layout: Layout, origin: number[], value: ValueAt): Uint8Array {
  const { shape, chunks, order, fill } = layout;
  const { size, set } = DATA_TYPES[layout.dtype];
  const littleEndian = !layout.bigEndian;
  const view = new DataView(new ArrayBuffer(product(chunks) * size));
  if (!Object.is(fill, 0)) {
    for (let offset = 0; offset < view.byteLength; offset += size) set(view, offset, fill, littleEndian);
  }

  const spans = origin.map((start, axis) => ({
    start,
    end: Math.min(start + (chunks[axis] ?? 1), shape[axis] ?? 1),
    stride: size * product(order === "C" ? chunks.slice(axis + 1) : chunks.slice(0, axis)),
  }));
  const index = [...origin];

  function sampleAlong(axis: number, base: number): void {
    // An array of no dimensions still holds one value.
    const span = spans[axis];
    if (!span) {
      set(view, base, value(index), littleEndian);
      return;
    }
    const innermost = axis === spans.length - 1;
    for (let i = span.start, offset = base; i < span.end; i++, offset += span.stride) {
      index[axis] = i;
      if (innermost) set(view, offset, value(index), littleEndian);
      else sampleAlong(axis + 1, offset);
    }
  }

  sampleAlong(0, 0);
  return new Uint8Array(view.buffer);
}

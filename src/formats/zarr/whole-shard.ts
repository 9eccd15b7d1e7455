/** Sharding as one codec of a chain, for shards that lie in other shards or are wrapped in further codecs. */

import { type CodecModule, damaged, type Layout } from "../../codecs/codec.ts";
import { storedAs } from "../../codecs/filters/convert.ts";
import { sizeOf, stridesOf, widthOf } from "../../codecs/values.ts";
import { nth, product, range } from "../../model/numbers.ts";
import type { PixelValue } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Shard } from "./codec-list.ts";
import { countsIn, indexLength, spanAt, verifyIndex } from "./shard-index.ts";

/** For each cell of a grid, the sum of its coordinates times these steps. */
function offsetsOf(grid: number[], steps: number[]): number[] {
  return grid.reduce(
    (offsets, size, axis) => offsets.flatMap((offset) => range(size).map((at) => offset + at * nth(steps, axis))),
    [0],
  );
}

function filled(layout: Layout, fill: PixelValue | undefined): Uint8Array {
  if (fill === undefined) throw new Error("it lacks a chunk, and its filters leave no fill value to put there");
  const count = product(layout.shape);
  const values = typeof fill === "bigint" ? new BigInt64Array(count).fill(fill) : new Float64Array(count).fill(fill);
  return storedAs(values, layout);
}

export function shardCodec(
  shard: Shard,
  layout: Layout,
  fill: PixelValue | undefined,
  decodeChunk: (stored: Uint8Array) => Promise<Uint8Array>,
): CodecModule {
  const { chunks, index: format } = shard;
  const counts = countsIn(layout.shape, chunks);
  if (!counts) {
    const shapes = `${layout.shape.join(" × ")} into chunks of ${chunks.join(" × ")}`;
    throw new ViewerError("invalid-metadata", `The data's metadata is broken: it divides shards of ${shapes}.`);
  }
  const inner = { ...layout, shape: chunks };
  const length = indexLength(product(counts), format);
  const strides = stridesOf(layout.shape, range(chunks.length)).map((stride) => stride * widthOf(layout));
  return {
    async decode(bytes) {
      if (bytes.length < length) throw damaged();
      const index = format.atStart ? bytes.subarray(0, length) : bytes.subarray(-length);
      verifyIndex(index, format);
      const decoded = new Uint8Array(sizeOf(layout));
      const rows = offsetsOf(chunks.slice(0, -1), strides);
      const rowBytes = sizeOf(inner) / rows.length;
      const chunkStrides = strides.map((stride, axis) => stride * nth(chunks, axis));
      for (const [entry, corner] of offsetsOf(counts, chunkStrides).entries()) {
        const span = spanAt(index, entry, format);
        if (span && span.offset + span.length > bytes.length) throw damaged();
        const stored = span && bytes.subarray(span.offset, span.offset + span.length);
        const chunk = stored ? await decodeChunk(stored) : filled(inner, fill);
        for (const [row, at] of rows.entries()) {
          decoded.set(chunk.subarray(row * rowBytes, (row + 1) * rowBytes), corner + at);
        }
      }
      return decoded;
    },
  };
}

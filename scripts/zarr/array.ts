import { writeArrayMetadata } from "./array-metadata.ts";
import { sampleChunk, type ValueAt } from "./chunk.ts";
import { COMPRESSORS } from "./compressors.ts";
import { type Files, joinKey } from "./files.ts";
import { countBlocks, positions, zip } from "./grid.ts";
import { checkLayout, type Layout } from "./layout.ts";
import { packShard } from "./shard.ts";

export type ArrayOptions = Pick<Layout, "format" | "shape" | "chunks" | "dtype"> & Partial<Layout> & { value: ValueAt };

/** Writes every chunk, even one that holds only the fill value: delete its key to make it absent. */
export async function writeArray(files: Files, path: string, options: ArrayOptions): Promise<void> {
  const layout = withDefaults(options);
  checkLayout(layout);
  writeArrayMetadata(files, path, layout);

  const block = layout.shards ?? layout.chunks;
  const encode = layout.shards ? encodeShard : encodeChunk;
  for (const position of positions(countBlocks(layout.shape, block))) {
    const origin = zip(position, block, (i, size) => i * size);
    files.set(joinKey(path, chunkKey(layout, position)), await encode(layout, origin, options.value));
  }
}

function withDefaults(options: ArrayOptions): Layout {
  return {
    ...options,
    indexLocation: options.indexLocation ?? "end",
    codec: options.codec ?? "none",
    separator: options.separator ?? (options.format === 2 ? "." : "/"),
    fill: options.fill ?? 0,
    bigEndian: options.bigEndian ?? false,
    order: options.order ?? "C",
  };
}

function chunkKey({ format, separator }: Layout, position: number[]): string {
  if (format === 3) return ["c", ...position].join(separator);
  return position.length > 0 ? position.join(separator) : "0";
}

async function encodeChunk(layout: Layout, origin: number[], value: ValueAt): Promise<Uint8Array> {
  return COMPRESSORS[layout.codec].encode(sampleChunk(layout, origin, value));
}

async function encodeShard(layout: Layout, shardOrigin: number[], value: ValueAt): Promise<Uint8Array> {
  const { shape, chunks, shards = chunks } = layout;
  const encoded: (Uint8Array | undefined)[] = [];
  for (const position of positions(countBlocks(shards, chunks))) {
    const offset = zip(position, chunks, (i, size) => i * size);
    const origin = zip(shardOrigin, offset, (start, step) => start + step);
    const inside = origin.every((start, axis) => start < (shape[axis] ?? 0));
    encoded.push(inside ? await encodeChunk(layout, origin, value) : undefined);
  }
  return packShard(encoded, layout.indexLocation);
}

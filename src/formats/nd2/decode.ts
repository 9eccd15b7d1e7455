import * as v from "valibot";
import { decode as inflate } from "../../codecs/deflate.ts";
import * as strips from "../file/strips.ts";
import type { ChunkDecoder } from "../reader.ts";

const Compressed = v.object({ inflatesTo: v.number() });

export { prepare } from "../file/strips.ts";

/** A compressed frame is one strip. */
export const decodeChunk: ChunkDecoder["decodeChunk"] = async (level, bytes) => {
  if (!v.is(Compressed, level.storage)) return strips.decodeChunk(level, bytes);
  const { inflatesTo } = level.storage;
  const frame = await inflate(bytes, { most: inflatesTo });
  if (frame.length < inflatesTo) throw new Error(`it holds ${frame.length} of a frame's ${inflatesTo} bytes`);
  return strips.decodeChunk(level, frame);
};

import * as v from "valibot";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import type { Chunk } from "../../model/pixels.ts";
import * as strips from "../file/strips.ts";

const InNibbles = v.object({ nibbles: v.literal(true) });

export const { prepare } = strips;

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  if (!v.is(InNibbles, level.storage)) return strips.decodeChunk(level, bytes);
  const data = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < data.length; i++) data[i] = ((bytes[i >> 1] ?? 0) >> (4 * (i & 1))) & 15;
  const width = nth(level.shape, level.shape.length - 1);
  return { data, stride: [...level.shape.slice(2).map(() => 0), width + (width % 2), 1] };
}

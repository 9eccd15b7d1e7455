import * as v from "valibot";
import { swapRedAndBlue } from "../file/planes.ts";
import * as strips from "../file/strips.ts";
import type { ChunkDecoder } from "../reader.ts";

const Reversed = v.object({ bgr: v.literal(true) });

export { prepare } from "../file/strips.ts";

/** Colour comes out as red, green, blue, however it is stored. Its axes end in down, across and the samples. */
export const decodeChunk: ChunkDecoder["decodeChunk"] = async (level, bytes) => {
  const chunk = await strips.decodeChunk(level, bytes);
  if (v.is(Reversed, level.storage)) {
    const [rowPitch, pixelPitch] = chunk.stride.slice(-3);
    swapRedAndBlue(chunk.data, level.shape.at(-2) ?? 1, pixelPitch || 3, rowPitch || chunk.data.length);
  }
  return chunk;
};

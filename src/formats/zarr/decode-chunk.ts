import { unpackExcerpt } from "../../codecs/blosc/excerpt.ts";
import type { Decode } from "../../codecs/codec.ts";
import { checkFills, sizeOf, stridesOf, valuesIn } from "../../codecs/values.ts";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import type { Chunk } from "../../model/pixels.ts";
import { storageOf } from "./array.ts";
import { planChain, undoChain } from "./chain.ts";
import { bytesOf } from "./slabs.ts";

async function plan(level: Level) {
  const { codecs, order, bigEndian } = storageOf(level);
  const layout = { dtype: level.dtype, bigEndian, shape: order.map((axis) => nth(level.chunks, axis)) };
  return { layout, steps: await planChain(codecs, layout, level.fill) };
}

export async function prepare(level: Level): Promise<void> {
  const { steps } = await plan(level);
  await Promise.all(steps.map(({ prepare, configuration }) => prepare?.(configuration)));
}

/** What is cut from a larger buffer is copied, since a cache counts only the bytes of the chunk. */
function fromExcerpt(decodeBlosc: Decode, chunkBytes: number): Decode {
  return async (excerpt, { most: size }) => {
    const { skip, frame } = unpackExcerpt(excerpt);
    const bytes = await decodeBlosc(frame, { most: chunkBytes });
    return bytes.buffer.byteLength === size ? bytes : bytes.slice(skip, skip + size);
  };
}

export async function decodeChunk(level: Level, stored: Uint8Array): Promise<Chunk> {
  const { layout, steps } = await plan(level);
  const last = steps.at(-1);
  if (last && level.storedChunks) last.decode = fromExcerpt(last.decode, bytesOf(level.storedChunks, level.dtype));
  const bytes = await undoChain(steps, stored);
  checkFills(bytes, sizeOf(layout));
  return { data: valuesIn(bytes, layout), stride: stridesOf(level.chunks, storageOf(level).order) };
}

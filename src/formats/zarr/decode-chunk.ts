/** From stored bytes to pixels: our own codecs undo the compression, within a limit, and zarrita does the rest. */

import * as zarr from "zarrita";
import { unpackExcerpt } from "../../codecs/blosc/excerpt.ts";
import { CODECS } from "../../codecs/table.ts";
import type { Level } from "../../model/image.ts";
import { product } from "../../model/numbers.ts";
import type { Chunk, PixelArray } from "../../model/pixels.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { storageOf } from "./array.ts";
import { type Codec, shortName } from "./codec-chain.ts";
import { bytesOf } from "./slabs.ts";

function unsupported(codec: string): ViewerError {
  return new ViewerError("unsupported-codec", `The data is stored with ${codec}, which this viewer cannot decode.`, {
    advice: "Write it again with Blosc, zstd or gzip, and no filters.",
  });
}

async function load(codec: Codec) {
  const module = await CODECS[shortName(codec)]?.();
  if (module) return module;
  throw unsupported(`the codec "${shortName(codec)}"`);
}

export async function prepare(level: Level): Promise<void> {
  const { onBytes, unreadable } = storageOf(level);
  if (unreadable) throw unsupported(unreadable);
  await Promise.all(onBytes.map(async (codec) => (await load(codec)).prepare?.(codec.configuration)));
  if (level.dtype === "float16" && !("Float16Array" in globalThis)) {
    const { Float16Array } = await import("@petamoriken/float16");
    Object.assign(globalThis, { Float16Array });
  }
}

/** The most that a codec makes of so many bytes. Compressing noise makes it slightly longer. */
function encodedSize(size: number, codec: Codec): number {
  const name = shortName(codec);
  return name === "shuffle" ? size : name === "crc32c" ? size + 4 : size + Math.ceil(size / 64) + 1024;
}

async function undoCompression(level: Level, stored: Uint8Array): Promise<Uint8Array> {
  const { onBytes, isRetyped } = storageOf(level);
  const size = bytesOf(level.storedChunks ?? level.chunks, isRetyped ? "float64" : level.dtype);
  let bytes = stored;
  for (const [position, codec] of [...onBytes.entries()].reverse()) {
    const { decode } = await load(codec);
    const most = onBytes.slice(0, position).reduce(encodedSize, size);
    try {
      bytes = await decode(bytes, { most, configuration: codec.configuration });
    } catch (cause) {
      throw new Error(`${shortName(codec)}: ${messageOf(cause)}`, { cause });
    }
  }
  return bytes;
}

/** What is cut from a larger buffer is copied, since a cache counts only the bytes of the chunk. */
async function decodeSlab(level: Level, excerpt: Uint8Array): Promise<Uint8Array> {
  const { skip, frame } = unpackExcerpt(excerpt);
  const bytes = await undoCompression(level, frame);
  const size = bytesOf(level.chunks, level.dtype);
  return bytes.buffer.byteLength === size ? bytes : bytes.slice(skip, skip + size);
}

async function readValues(level: Level, bytes: Uint8Array): Promise<zarr.Chunk<zarr.DataType>> {
  const { chunkDocument } = storageOf(level);
  const document = new TextEncoder().encode(JSON.stringify(chunkDocument));
  const store = { get: async (key: string) => (key === "/.zarray" || key === "/zarr.json" ? document : bytes) };
  const array = await (chunkDocument.zarr_format === 2
    ? zarr.open.v2(store, { kind: "array", attrs: false })
    : zarr.open.v3(store, { kind: "array" }));
  return array.getChunk(level.chunks.map(() => 0));
}

export async function decodeChunk(level: Level, stored: Uint8Array): Promise<Chunk> {
  await prepare(level);
  const bytes = await (level.storedChunks ? decodeSlab : undoCompression)(level, stored);
  const { data, stride } = await readValues(level, bytes).catch((error: unknown) => {
    if (!(error instanceof zarr.CodecPipelineError)) throw error;
    throw new Error(`${error.codec?.replace("numcodecs.", "")}: ${messageOf(error.cause)}`);
  });
  const expected = product(level.chunks);
  if (data.length !== expected) throw new Error(`it holds ${data.length} values instead of ${expected}`);
  // The array's data type is one of ours, so zarrita's strings and objects cannot occur.
  const values = data as PixelArray;
  return { data: level.dtype === "float16" ? new Float32Array(values as ArrayLike<number>) : values, stride };
}

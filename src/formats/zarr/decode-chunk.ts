/** zarrita runs an array's chain of codecs; those in our own table take the place of its namesakes. */

import * as zarr from "zarrita";
import { CODECS } from "../../codecs/table.ts";
import type { Level } from "../../model/image.ts";
import { product } from "../../model/numbers.ts";
import type { Chunk, PixelArray } from "../../model/pixels.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { storageOf } from "./array.ts";

for (const [name, load] of Object.entries(CODECS)) {
  const entry = async () => {
    const { decode } = await load();
    const encode = () => Promise.reject(new Error("The viewer does not write chunks."));
    return { fromConfig: () => ({ kind: "bytes_to_bytes" as const, decode, encode }) };
  };
  // zarrita looks the ids of Zarr v2 up under this prefix.
  zarr.registry.set(name, entry).set(`numcodecs.${name}`, entry);
}

function unsupported(codec: string): ViewerError {
  return new ViewerError("unsupported-codec", `The data is stored with ${codec}, which this viewer cannot decode.`, {
    advice: "Write it again with Blosc, zstd or gzip.",
  });
}

export async function prepare(level: Level): Promise<void> {
  const { codecs, chunkDocument } = storageOf(level);
  for (const name of codecs) {
    // zarrita rewrites this filter of Zarr v2 as two codecs of its own.
    if (name === "numcodecs.fixedscaleoffset" && chunkDocument.zarr_format === 2) continue;
    const load = zarr.registry.get(name);
    if (!load) throw unsupported(`the codec "${name.replace("numcodecs.", "")}"`);
    await load();
  }
  if (level.dtype === "float16" && !("Float16Array" in globalThis)) {
    const { Float16Array } = await import("@petamoriken/float16");
    Object.assign(globalThis, { Float16Array });
  }
}

async function runCodecs(level: Level, bytes: Uint8Array): Promise<zarr.Chunk<zarr.DataType>> {
  const { chunkDocument } = storageOf(level);
  const document = new TextEncoder().encode(JSON.stringify(chunkDocument));
  const store = { get: async (key: string) => (key === "/.zarray" || key === "/zarr.json" ? document : bytes) };
  const array = await (chunkDocument.zarr_format === 2
    ? zarr.open.v2(store, { kind: "array", attrs: false })
    : zarr.open.v3(store, { kind: "array" }));
  return array.getChunk(level.chunks.map(() => 0));
}

export async function decodeChunk(level: Level, bytes: Uint8Array): Promise<Chunk> {
  await prepare(level);
  const { data, stride } = await runCodecs(level, bytes).catch((error: unknown) => {
    if (!(error instanceof zarr.CodecPipelineError)) throw error;
    throw new Error(`${error.codec?.replace("numcodecs.", "")}: ${messageOf(error.cause)}`);
  });
  const expected = product(level.chunks);
  if (data.length !== expected) throw new Error(`it holds ${data.length} values instead of ${expected}`);
  // The array's data type is one of ours, so zarrita's strings and objects cannot occur.
  const values = data as PixelArray;
  return { data: level.dtype === "float16" ? new Float32Array(values as ArrayLike<number>) : values, stride };
}

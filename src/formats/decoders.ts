import { type FormatName, ZARR } from "../model/image.ts";
import type { ChunkDecoder } from "./reader.ts";
import { formatNamed } from "./table.ts";
import * as zarr from "./zarr/decode-chunk.ts";

/** Kept apart from the readers so that a decoding worker loads none of those, and metadata need not wait for these. */
export async function decoderOf(format: FormatName): Promise<ChunkDecoder> {
  return format === ZARR ? zarr : formatNamed(format).decoder();
}

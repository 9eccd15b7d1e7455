import type { FormatName } from "../model/image.ts";
import type { ChunkDecoder } from "./reader.ts";
import * as zarr from "./zarr/decode-chunk.ts";

/** Kept apart from the readers so that a decoding worker loads none of those, and metadata need not wait for these. */
export const DECODERS: Record<FormatName, () => Promise<ChunkDecoder>> = {
  "ome-zarr": async () => zarr,
};

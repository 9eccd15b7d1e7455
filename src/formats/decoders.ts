import type { FormatName } from "../model/image.ts";
import type { ChunkDecoder } from "./reader.ts";
import * as zarr from "./zarr/decode-chunk.ts";

/** Kept apart from the readers so that neither kind of worker loads the other's code. */
export const DECODERS: Record<FormatName, () => Promise<ChunkDecoder>> = {
  "ome-zarr": async () => zarr,
};

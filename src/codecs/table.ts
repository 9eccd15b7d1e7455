import type { Decode, Prepare } from "./codec.ts";

/** The codecs by name. Each is loaded when an array first needs it. */
export const CODECS: Record<string, () => Promise<{ decode: Decode; prepare?: Prepare }>> = {
  blosc: () => import("./blosc/decode.ts"),
  crc32c: () => import("./crc32c.ts"),
  gzip: () => import("./deflate.ts"),
  lz4: () => import("./lz4.ts"),
  shuffle: () => import("./shuffle.ts"),
  zlib: () => import("./deflate.ts"),
  zstd: () => import("./zstd.ts"),
};

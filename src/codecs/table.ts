import type { CodecModule } from "./codec.ts";

/** The codecs by name. Each is loaded when an array first needs it. */
export const CODECS: Record<string, () => Promise<CodecModule>> = {
  adler32: () => import("./checksums/adler32.ts"),
  bitorder: () => import("./filters/bitorder.ts"),
  blosc: () => import("./blosc/decode.ts"),
  byteshuffle: () => import("./filters/byteshuffle.ts"),
  crc32: () => import("./checksums/crc32.ts"),
  crc32c: () => import("./checksums/crc32c.ts"),
  delta: () => import("./filters/delta.ts"),
  fletcher32: () => import("./checksums/fletcher32.ts"),
  floatpred: () => import("./filters/floatpred.ts"),
  gzip: () => import("./deflate.ts"),
  lz4: () => import("./lz4.ts"),
  lzma: () => import("./lzma/decode.ts"),
  lzw: () => import("./lzw.ts"),
  packbits: () => import("./packbits.ts"),
  packints: () => import("./filters/packints.ts"),
  shuffle: () => import("./filters/shuffle.ts"),
  xor: () => import("./filters/xor.ts"),
  zlib: () => import("./deflate.ts"),
  zstd: () => import("./zstd.ts"),
};

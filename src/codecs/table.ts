import { once } from "../model/once.ts";
import type { CodecModule } from "./codec.ts";

/**
 * The codecs by name. Each is loaded when an array first needs it. Where numcodecs and imagecodecs give one name to
 * two codecs, one of them is under that of its package.
 */
const LOADERS: Record<string, () => Promise<CodecModule>> = {
  // Compression
  aec: () => import("./aec/aec.ts"),
  blosc: () => import("./blosc/decode.ts"),
  blosc2: () => import("./blosc2/decode.ts"),
  bz2: () => import("./bz2/decode.ts"),
  deflate: () => import("./deflate.ts"),
  gzip: () => import("./deflate.ts"),
  lz4: () => import("./lz4.ts"),
  "imagecodecs.lz4": () => import("./lz4-block.ts"),
  lzma: () => import("./lzma/decode.ts"),
  lzw: () => import("./lzw.ts"),
  packbits: () => import("./packbits.ts"),
  szip: () => import("./aec/szip.ts"),
  zfp: () => import("./zfp/headless.ts"),
  "imagecodecs.zfp": () => import("./zfp/decode.ts"),
  zfpy: () => import("./zfp/decode.ts"),
  zlib: () => import("./deflate.ts"),
  zlibng: () => import("./deflate.ts"),
  zopfli: () => import("./deflate.ts"),
  zstd: () => import("./zstd.ts"),

  // Filters
  astype: () => import("./filters/astype.ts"),
  bitorder: () => import("./filters/bitorder.ts"),
  bitround: () => import("./filters/unchanged.ts"),
  bitshuffle: () => import("./filters/bitshuffle.ts"),
  byteshuffle: () => import("./filters/byteshuffle.ts"),
  cast_value: async () => (await import("./filters/extensions.ts")).castValue,
  delta: () => import("./filters/delta.ts"),
  "numcodecs.delta": () => import("./filters/flat-delta.ts"),
  fixedscaleoffset: () => import("./filters/fixedscaleoffset.ts"),
  floatpred: () => import("./filters/floatpred.ts"),
  "numcodecs.packbits": () => import("./filters/packbools.ts"),
  packints: () => import("./filters/packints.ts"),
  quantize: () => import("./filters/unchanged.ts"),
  "numcodecs.quantize": () => import("./filters/astype.ts"),
  scale_offset: async () => (await import("./filters/extensions.ts")).scaleOffset,
  shuffle: () => import("./filters/shuffle.ts"),
  transpose: () => import("./filters/transpose.ts"),
  xor: () => import("./filters/xor.ts"),

  // Checksums
  adler32: () => import("./checksums/adler32.ts"),
  checksum: () => import("./checksums/by-kind.ts"),
  crc32: () => import("./checksums/crc32.ts"),
  crc32c: () => import("./checksums/crc32c.ts"),
  fletcher32: () => import("./checksums/fletcher32.ts"),
};

export const CODECS = Object.fromEntries(Object.entries(LOADERS).map(([name, load]) => [name, once(load)]));

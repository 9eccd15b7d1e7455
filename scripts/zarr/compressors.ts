import { deflateSync, gzipSync } from "node:zlib";
import Blosc from "numcodecs/blosc";
import LZ4 from "numcodecs/lz4";
import Zstd from "numcodecs/zstd";

interface Compressor {
  /** The `compressor` of a Zarr v2 array. */
  v2: object | null;
  /** What follows `bytes` among the `codecs` of a Zarr v3 array. */
  v3: object[];
  encode(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

const LEVEL = 1;

/** numcodecs.js shuffles in units of four bytes whatever the data type. Each frame records that for its readers. */
const BLOSC_TYPE_SIZE = 4;

function blosc(cname: string, shuffle: "shuffle" | "bitshuffle"): Compressor {
  const common = { cname, clevel: 5, blocksize: 0 };
  const v2 = { id: "blosc", ...common, shuffle: shuffle === "shuffle" ? 1 : 2 };
  return {
    v2,
    v3: [{ name: "blosc", configuration: { ...common, shuffle, typesize: BLOSC_TYPE_SIZE } }],
    encode: (bytes) => Blosc.fromConfig(v2).encode(bytes),
  };
}

export const COMPRESSORS = {
  none: { v2: null, v3: [], encode: (bytes) => bytes },
  blosc: blosc("lz4", "shuffle"),
  "blosc-zstd": blosc("zstd", "bitshuffle"),
  "blosc-blosclz": blosc("blosclz", "shuffle"),
  zstd: {
    v2: { id: "zstd", level: LEVEL },
    v3: [{ name: "zstd", configuration: { level: LEVEL, checksum: false } }],
    encode: (bytes) => Zstd.fromConfig({ id: "zstd", level: LEVEL }).encode(bytes),
  },
  lz4: {
    v2: { id: "lz4", acceleration: 1 },
    v3: [{ name: "numcodecs.lz4", configuration: { acceleration: 1 } }],
    encode: (bytes) => LZ4.fromConfig({ id: "lz4", acceleration: 1 }).encode(bytes),
  },
  gzip: {
    v2: { id: "gzip", level: LEVEL },
    v3: [{ name: "gzip", configuration: { level: LEVEL } }],
    encode: (bytes) => new Uint8Array(gzipSync(bytes, { level: LEVEL })),
  },
  zlib: {
    v2: { id: "zlib", level: LEVEL },
    v3: [{ name: "numcodecs.zlib", configuration: { level: LEVEL } }],
    encode: (bytes) => new Uint8Array(deflateSync(bytes, { level: LEVEL })),
  },
} satisfies Record<string, Compressor>;

export type Codec = keyof typeof COMPRESSORS;

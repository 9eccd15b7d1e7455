import { COMPRESSORS } from "./compressors.ts";
import { DATA_TYPES } from "./data-types.ts";
import { type Files, joinKey, writeJson } from "./files.ts";
import type { Layout } from "./layout.ts";

export function writeArrayMetadata(files: Files, path: string, layout: Layout): void {
  if (layout.format === 3) {
    writeJson(files, joinKey(path, "zarr.json"), v3Metadata(layout));
    return;
  }
  writeJson(files, joinKey(path, ".zarray"), v2Metadata(layout));
  if (layout.attributes || layout.dimensionNames) {
    writeJson(files, joinKey(path, ".zattrs"), { _ARRAY_DIMENSIONS: layout.dimensionNames, ...layout.attributes });
  }
}

function v2Metadata(layout: Layout): object {
  const { kind, size } = DATA_TYPES[layout.dtype];
  const byteOrder = layout.bigEndian ? ">" : "<";
  return {
    zarr_format: 2,
    shape: layout.shape,
    chunks: layout.chunks,
    dtype: `${size === 1 ? "|" : byteOrder}${kind}${size}`,
    order: layout.order,
    compressor: COMPRESSORS[layout.codec].v2,
    filters: null,
    fill_value: fillValue(layout),
    dimension_separator: layout.separator,
  };
}

function v3Metadata(layout: Layout): object {
  return {
    zarr_format: 3,
    node_type: "array",
    shape: layout.shape,
    data_type: layout.dtype,
    chunk_grid: { name: "regular", configuration: { chunk_shape: layout.shards ?? layout.chunks } },
    chunk_key_encoding: { name: "default", configuration: { separator: layout.separator } },
    codecs: layout.shards ? [shardingCodec(layout)] : chunkCodecs(layout),
    fill_value: fillValue(layout),
    dimension_names: layout.dimensionNames,
    attributes: layout.attributes ?? {},
  };
}

function chunkCodecs({ shape, order, bigEndian, codec }: Layout): object[] {
  const transpose = { name: "transpose", configuration: { order: [...shape.keys()].reverse() } };
  return [
    ...(order === "F" ? [transpose] : []),
    { name: "bytes", configuration: { endian: bigEndian ? "big" : "little" } },
    ...COMPRESSORS[codec].v3,
  ];
}

function shardingCodec(layout: Layout): object {
  return {
    name: "sharding_indexed",
    configuration: {
      chunk_shape: layout.chunks,
      codecs: chunkCodecs(layout),
      index_codecs: [{ name: "bytes", configuration: { endian: "little" } }, { name: "crc32c" }],
      index_location: layout.indexLocation,
    },
  };
}

function fillValue({ dtype, fill }: Layout): boolean | number | string {
  if (dtype === "bool") return Boolean(fill);
  const number = Number(fill);
  if (typeof fill === "bigint" && !Number.isSafeInteger(number)) {
    throw new Error(`A fill value of ${fill} cannot be written exactly by JSON.stringify.`);
  }
  return Number.isFinite(number) ? number : String(number);
}

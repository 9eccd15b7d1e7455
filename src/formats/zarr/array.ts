/** Array metadata of Zarr v2 and v3, read into one form. */

import * as v from "valibot";
import { isLossy } from "../../codecs/loss.ts";
import { parseType } from "../../codecs/settings.ts";
import { halfFromBits } from "../../codecs/values.ts";
import type { Level } from "../../model/image.ts";
import { LIMITS } from "../../model/limits.ts";
import { range } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isDataType, isFloat, type PixelValue } from "../../model/pixels.ts";
import { ViewerError } from "../../model/problem.ts";
import { formatBytes } from "../../model/units.ts";
import { showUrl } from "../../stores/url.ts";
import { abbreviated, invalid, lenient, parse, textOf } from "../json.ts";
import { type Codec, describeCodecs, flattened, orderAfter, shortName, V3Codecs, withShards } from "./codec-list.ts";
import { type Sharding, splitSharding } from "./sharding.ts";
import { bytesOf, thinned } from "./slabs.ts";

export interface ZarrStorage {
  format: 2 | 3;
  /** A chunk's axes, slowest first, and its byte order, as the first of `codecs` takes it. */
  order: number[];
  bigEndian?: boolean;
  codecs: Codec[];
  /** A chunk's key is these parts and its coordinates, joined by a separator. */
  keyPrefix: string[];
  /** Two when the array declares none: the likelier comes first. */
  separators: string[];
  sharding?: Sharding;
}

export interface ZarrArray
  extends Pick<Level, "shape" | "chunks" | "storedChunks" | "shards" | "dtype" | "fill" | "encoding" | "lossy"> {
  dimensionNames?: (string | null)[];
  storage: ZarrStorage;
}

/** The storage of a level that this reader made. */
export function storageOf(level: Level): ZarrStorage {
  return level.storage as ZarrStorage;
}

const Sizes = v.array(
  v.pipe(v.number(), v.safeInteger("should be a whole number"), v.minValue(1, "should be at least 1")),
);
const Separator = v.nullish(v.picklist([".", "/"]));
const V2Codec = v.looseObject({ id: v.string() });

const V2Array = v.object({
  shape: Sizes,
  chunks: Sizes,
  dtype: v.unknown(),
  order: v.nullish(v.picklist(["C", "F"]), "C"),
  compressor: v.nullish(V2Codec, null),
  filters: v.nullish(v.array(V2Codec), []),
  fill_value: v.optional(v.unknown()),
  dimension_separator: Separator,
});

const V3Array = v.object({
  shape: Sizes,
  data_type: v.unknown(),
  chunk_grid: v.object({ name: v.literal("regular"), configuration: v.object({ chunk_shape: Sizes }) }),
  chunk_key_encoding: v.optional(
    abbreviated(
      "name",
      v.object({
        name: v.picklist(["default", "v2"]),
        configuration: v.optional(v.object({ separator: Separator })),
      }),
    ),
    "default",
  ),
  codecs: V3Codecs,
  fill_value: v.optional(v.unknown()),
  dimension_names: lenient(v.array(v.nullable(v.string()))),
  storage_transformers: v.nullish(v.pipe(v.array(v.unknown()), v.empty("should be empty"))),
});

function dataTypeOf(name: string, declared: unknown, url: string): DataType {
  if (isDataType(name)) return name;
  throw new ViewerError("unsupported", `${showUrl(url)} holds values of type ${JSON.stringify(declared)}.`, {
    advice: "Only booleans, integers and real floating-point numbers can be shown.",
  });
}

/** v3 may give a float as the hexadecimal digits of its bits. */
function floatFromBits(text: string, dtype: DataType): number {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setBigUint64(0, BigInt(text));
  if (dtype === "float64") return bits.getFloat64(0);
  if (dtype === "float32") return bits.getFloat32(4);
  return halfFromBits(bits.getUint16(6));
}

function fillOf(declared: unknown, dtype: DataType, url: string): PixelValue {
  const text = textOf(typeof declared === "boolean" ? Number(declared) : (declared ?? 0));
  if (isFloat(dtype)) {
    const value = /^0x[0-9a-f]{1,16}$/i.test(text) ? floatFromBits(text, dtype) : Number(text);
    if (!Number.isNaN(value) || /^(nan|0x)/i.test(text)) return dtype === "float64" ? value : Math.fround(value);
  } else if (/^-?\d+$/.test(text)) {
    return DATA_TYPES[dtype].bytes === 8 ? BigInt(text) : Number(text);
  }
  throw invalid(url, `fill_value should be a value of type ${dtype}, but is ${text.slice(0, 80)}`);
}

function checked(array: ZarrArray, url: string): ZarrArray {
  const { shape, chunks, storedChunks = chunks, dtype } = array;
  if (chunks.length !== shape.length) {
    throw invalid(url, `its shape has ${shape.length} dimensions, but its chunks have ${chunks.length}`);
  }
  if (shape.length > LIMITS.axes) {
    throw new ViewerError("limit", `${showUrl(url)} has ${shape.length} axes; the limit is ${LIMITS.axes}.`);
  }
  const bytes = bytesOf(storedChunks, dtype);
  if (bytes > LIMITS.chunkBytes) {
    throw new ViewerError("limit", `A chunk of ${showUrl(url)} takes ${formatBytes(bytes)}; the limit is 1 GiB.`, {
      advice: "Write the data again with smaller chunks.",
    });
  }
  return array;
}

/** These store a chunk in its own shape, whatever its order in memory. */
const SHAPED = /imagecodecs_(.*(jpeg|png)|htj2k|lerc|webp|zfp)/;

function summaryOf(codecs: Codec[], dtype: DataType): Pick<Level, "encoding" | "lossy"> {
  const lossy = flattened(codecs).some((codec) => isLossy(shortName(codec), codec.configuration, dtype));
  return { encoding: describeCodecs(codecs), lossy };
}

export function parseV2Array(document: unknown, url: string): ZarrArray {
  const { shape, order, compressor, filters, ...array } = parse(V2Array, document, url);
  const type = parseType(array.dtype);
  const dtype = dataTypeOf(type?.dtype ?? "", array.dtype, url);
  const codecs = [...filters, ...(compressor ? [compressor] : [])].map(({ id, ...configuration }) => ({
    name: `numcodecs.${id}`,
    configuration,
  }));
  const { chunks, storedChunks } = order === "C" ? thinned(array.chunks, dtype, codecs) : { chunks: array.chunks };
  const isReversed = order === "F" && !SHAPED.test(codecs[0]?.name ?? "");
  const storage: ZarrStorage = {
    format: 2,
    order: isReversed ? range(chunks.length).reverse() : range(chunks.length),
    bigEndian: type?.bigEndian,
    codecs,
    keyPrefix: [],
    separators: array.dimension_separator ? [array.dimension_separator] : [".", "/"],
  };
  const fill = fillOf(array.fill_value, dtype, url);
  return checked({ shape, chunks, storedChunks, dtype, fill, ...summaryOf(codecs, dtype), storage }, url);
}

export function parseV3Array(document: unknown, url: string): ZarrArray {
  const array = parse(V3Array, document, url);
  const dtype = dataTypeOf(textOf(array.data_type), array.data_type, url);
  const grid = array.chunk_grid.configuration.chunk_shape;
  const { chunks: inner, codecs, sharding } = splitSharding(grid, withShards(array.codecs, url), url);
  const { chunks, storedChunks } = sharding ? { chunks: inner } : thinned(grid, dtype, codecs);
  const { name: keyStyle, configuration } = array.chunk_key_encoding;
  // Transpositions that come first only change the strides of a chunk, and are never undone.
  const transposes = Math.max(
    0,
    codecs.findIndex(({ name }) => name !== "transpose"),
  );
  const storage: ZarrStorage = {
    format: 3,
    order: orderAfter(codecs.slice(0, transposes), grid.length, url),
    codecs: codecs.slice(transposes),
    keyPrefix: keyStyle === "default" ? ["c"] : [],
    separators: [configuration?.separator ?? (keyStyle === "default" ? "/" : ".")],
    sharding,
  };
  const [summary, shards] = [summaryOf(codecs, dtype), sharding && grid];
  const fill = fillOf(array.fill_value, dtype, url);
  const dimensionNames = array.dimension_names;
  return checked(
    { shape: array.shape, chunks, storedChunks, shards, dtype, fill, ...summary, dimensionNames, storage },
    url,
  );
}

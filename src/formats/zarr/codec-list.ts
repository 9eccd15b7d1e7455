/** An array's codecs as its metadata lists them, in the order of encoding. */

import * as v from "valibot";
import { orderIn } from "../../codecs/settings.ts";
import { nth, range } from "../../model/numbers.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { showUrl } from "../../stores/url.ts";
import { abbreviated, invalid, JsonObject, parse } from "../json.ts";

export interface IndexFormat {
  atStart: boolean;
  littleEndian: boolean;
  checksum: boolean;
}

export interface Shard {
  chunks: number[];
  codecs: Codec[];
  index: IndexFormat;
}

export interface Codec {
  /** As in Zarr v3, where the id of one in v2 follows "numcodecs.". */
  name: string;
  configuration: JsonObject;
  /** What the settings of sharding say. */
  shard?: Shard;
}

export const V3Codecs = v.array(
  abbreviated("name", v.object({ name: v.string(), configuration: v.nullish(JsonObject, {}) })),
);

const ShardingConfiguration = v.object({
  chunk_shape: v.array(v.number()),
  codecs: V3Codecs,
  index_codecs: v.optional(V3Codecs, ["bytes", "crc32c"]),
  index_location: v.optional(v.picklist(["start", "end"]), "end"),
});

/** Reads the settings of sharding, at any depth. */
export function withShards(codecs: Codec[], url: string, path = "codecs"): Codec[] {
  return codecs.map((codec, position) => {
    if (codec.name !== "sharding_indexed") return codec;
    const here = `${path}[${position}].configuration`;
    const inner = parse(ShardingConfiguration, codec.configuration, url, here);
    const odd = inner.index_codecs.find(({ name }) => name !== "bytes" && name !== "crc32c");
    if (odd) {
      throw new ViewerError("unsupported", `${showUrl(url)} stores the index of each shard with "${odd.name}".`, {
        advice: "Write it again with only bytes and crc32c as its index_codecs.",
      });
    }
    const index = {
      atStart: inner.index_location === "start",
      littleEndian: !inner.index_codecs.some(({ configuration }) => configuration.endian === "big"),
      checksum: inner.index_codecs.some(({ name }) => name === "crc32c"),
    };
    const shard = { chunks: inner.chunk_shape, codecs: withShards(inner.codecs, url, `${here}.codecs`), index };
    return { name: codec.name, configuration: {}, shard };
  });
}

/** Without the name of the Python package that it comes from. */
export function shortName({ name }: Codec): string {
  return name.replace(/^(numcodecs\.)?(imagecodecs_)?/, "");
}

/** The order of the axes, slowest first, after the transpositions among these codecs. */
export function orderAfter(codecs: Codec[], rank: number, url: string): number[] {
  try {
    return codecs
      .filter(({ name }) => name === "transpose")
      .reduce((order, { configuration }) => orderIn(configuration, rank).map((axis) => nth(order, axis)), range(rank));
  } catch (error) {
    throw invalid(url, `it has a transpose, and ${messageOf(error)}`);
  }
}

/** With each shard replaced by the codecs inside it. */
export function flattened(codecs: Codec[]): Codec[] {
  return codecs.flatMap((codec) => (codec.shard ? flattened(codec.shard.codecs) : codec));
}

export function describeCodecs(codecs: Codec[]): string {
  const describe = (codec: Codec) => {
    const { cname } = codec.configuration;
    return typeof cname === "string" ? `${shortName(codec)} (${cname})` : shortName(codec);
  };
  const telling = flattened(codecs).filter(({ name }) => name !== "bytes");
  return telling.map(describe).join(", ") || "uncompressed";
}

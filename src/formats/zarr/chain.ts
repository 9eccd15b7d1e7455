/**
 * Every codec is undone from bytes to bytes. What each must give is found by following a chunk's type and shape through
 * the codecs in the order of encoding, so any may come after any other, as Zarr v2 allows.
 */

import { type CodecModule, type Configuration, type Layout, Unsupported } from "../../codecs/codec.ts";
import { asBytes, checkFills, sizeOf, swapped, widthOf } from "../../codecs/values.ts";
import { LIMITS, MIB } from "../../model/limits.ts";
import type { PixelValue } from "../../model/pixels.ts";
import { messageOf, ViewerError } from "../../model/problem.ts";
import { type Codec, shortName } from "./codec-list.ts";
import { findCodec } from "./find-codec.ts";

export interface Step extends Pick<CodecModule, "decode" | "prepare"> {
  name: string;
  configuration: Configuration;
  /** What it gives. Behind a compression only a bound on that is known. */
  layout: Layout;
  isExact: boolean;
}

/** The codec by which Zarr v3 chooses a byte order. */
function serializer(layout: Layout, { endian }: Configuration): CodecModule {
  const width = widthOf(layout);
  const swaps = width > 1 && (endian === "big") !== Boolean(layout.bigEndian);
  return { decode: (bytes) => (swaps ? swapped(bytes, width) : bytes), encodedLayout: asBytes };
}

/** More than any compression makes of noise. A shard adds an entry, and perhaps a header, for each of its chunks. */
function boundAfter({ shard }: Codec, layout: Layout): Layout {
  return { dtype: "uint8", shape: [sizeOf(layout) * (shard ? 64 : 2) + MIB] };
}

function failureOf(name: string, cause: unknown): Error {
  if (cause instanceof ViewerError) return cause;
  const told = messageOf(cause);
  const message = told.startsWith(`${name}: `) ? told : `${name}: ${told}`;
  if (!(cause instanceof Unsupported)) return new Error(message, { cause });
  return new ViewerError("unsupported-codec", `The data has a codec in a form that cannot be decoded (${message}).`, {
    advice: "Write it again with Blosc or zstd, and no filters.",
    cause,
  });
}

async function moduleFor(codec: Codec, layout: Layout, fill?: PixelValue): Promise<CodecModule> {
  const { name, configuration, shard } = codec;
  if (!shard) return name === "bytes" ? serializer(layout, configuration) : findCodec(codec);
  const steps = await planChain(shard.codecs, { ...layout, shape: shard.chunks }, fill);
  return (await import("./whole-shard.ts")).shardCodec(shard, layout, fill, (stored) => undoChain(steps, stored));
}

/** Loads the codecs, or refuses them. The steps are in the order of encoding. */
export async function planChain(codecs: Codec[], chunk: Layout, fill?: PixelValue): Promise<Step[]> {
  const steps: Step[] = [];
  let [layout, isExact] = [chunk, true];
  for (const codec of codecs) {
    const [name, { configuration }] = [shortName(codec), codec];
    const isUnfiltered = steps.every((step) => step.name === "transpose");
    const { decode, prepare, encodedLayout } = await moduleFor(codec, layout, isUnfiltered ? fill : undefined);
    steps.push({ name, configuration, layout, isExact, decode, prepare });
    try {
      layout = encodedLayout?.(layout, configuration) ?? boundAfter(codec, layout);
    } catch (cause) {
      throw failureOf(name, cause);
    }
    isExact &&= Boolean(encodedLayout);
  }
  return steps;
}

/** Any error names the codec at fault. */
export async function undoChain(steps: Step[], stored: Uint8Array): Promise<Uint8Array> {
  let bytes = stored;
  for (const { name, decode, configuration, layout, isExact } of steps.toReversed()) {
    const size = sizeOf(layout);
    try {
      bytes = await decode(bytes, { most: Math.min(size, LIMITS.chunkBytes), configuration, layout });
      if (isExact) checkFills(bytes, size);
    } catch (cause) {
      throw failureOf(name, cause);
    }
  }
  return bytes;
}

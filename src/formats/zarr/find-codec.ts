/** From the names that Zarr gives codecs to those of our tables. */

import type { CodecModule } from "../../codecs/codec.ts";
import { layoutIn } from "../../codecs/settings.ts";
import { CODECS } from "../../codecs/table.ts";
import { ViewerError } from "../../model/problem.ts";
import { type Codec, shortName } from "./codec-list.ts";

/** Alone, these are the names of other codecs than ours. */
const AMBIGUOUS = ["delta", "packbits"];

/** Those that have no decoder for browsers, and what they are. */
const KNOWN = new Map([
  ["jetraw", "JETRAW, which is proprietary"],
  ["pcodec", "pcodec"],
  ["sperr", "SPERR"],
  ["sz3", "SZ3"],
]);

function refusal(codec: Codec): ViewerError {
  const name = KNOWN.get(shortName(codec)) ?? `the codec "${codec.name.replace(/^numcodecs\./, "")}"`;
  return new ViewerError("unsupported-codec", `The data is stored with ${name}, and this viewer cannot decode that.`, {
    advice:
      "Re-encode it with zstd or Blosc: in Python, with that codec installed, " +
      "zarr.create_array(new_path, data=zarr.open_array(old_path)[:]) does so.",
  });
}

async function imageCodec(name: string): Promise<CodecModule | undefined> {
  const { isImageCodec, prepareImageCodec, decodeImageChunk } = await import("../../codecs/image/chunk.ts");
  if (!isImageCodec(name)) return undefined;
  return {
    prepare: () => prepareImageCodec(name),
    decode: (bytes, { configuration = {}, layout }) =>
      decodeImageChunk(name, bytes, { ...layoutIn({}, layout), configuration }),
  };
}

/** Throws a refusal for one that is not known. */
export async function findCodec(codec: Codec): Promise<CodecModule> {
  const name = shortName(codec);
  if (AMBIGUOUS.includes(codec.name)) throw refusal(codec);
  const keys = [`${codec.name.includes("imagecodecs_") ? "imagecodecs" : "numcodecs"}.${name}`, name];
  const key = keys.find((key) => Object.hasOwn(CODECS, key));
  const module = await (key ? CODECS[key]?.() : imageCodec(name));
  if (module) return module;
  throw refusal(codec);
}

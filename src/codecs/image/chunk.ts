/** Image codecs as they stand in a Zarr array's chain, where they turn a chunk's values into bytes. */

import type { Configuration, Layout } from "../codec.ts";
import { decodeImage, IMAGE_CODECS } from "./table.ts";

/** Other names in imagecodecs for streams that one of ours reads. */
const ALIASES = new Map([
  ["htj2k", "jpeg2k"],
  ["jpeg8", "jpeg"],
  ["jpeg12", "jpeg"],
  ["ljpeg", "jpeg"],
  ["mozjpeg", "jpeg"],
  ["spng", "png"],
]);

const ownName = (name: string) => ALIASES.get(name) ?? name;

export function isImageCodec(name: string): boolean {
  return Object.hasOwn(IMAGE_CODECS, ownName(name));
}

export async function prepareImageCodec(name: string): Promise<void> {
  const [codec] = await Promise.all([IMAGE_CODECS[ownName(name)]?.(), import("./fit.ts")]);
  await codec?.library?.(() => {});
}

/** Gives the little-endian bytes of the array that the encoder was given, with its last axis running fastest. */
export async function decodeImageChunk(
  name: string,
  bytes: Uint8Array,
  { configuration = {}, ...layout }: Layout & { configuration?: Configuration },
): Promise<Uint8Array> {
  const { expectationFor, fitToChunk } = await import("./fit.ts");
  const image = await decodeImage(ownName(name), bytes, expectationFor(layout, configuration));
  return fitToChunk(name, image, layout, configuration);
}

import { messageOf, ViewerError } from "../../model/problem.ts";
import type { Expectation } from "../codec.ts";
import type { DecodedImage, DecodeImage } from "./image.ts";
import type { Use } from "./library.ts";

/** The codecs whose streams give their own shape and type, by their names in imagecodecs. Each loads on first use. */
export const IMAGE_CODECS: Record<string, () => Promise<{ decodeImage: DecodeImage; library?: Use<unknown> }>> = {
  jpeg: () => import("./jpeg.ts"),
  jpeg2k: () => import("./jpeg2k.ts"),
  jpegls: () => import("./jpegls.ts"),
  jpegxl: () => import("./jpegxl.ts"),
  jpegxr: () => import("./jpegxr.ts"),
  lerc: () => import("./lerc.ts"),
  png: () => import("./png.ts"),
  webp: () => import("./webp.ts"),
};

/** Decodes with the codec of that name, which any error then names. */
export async function decodeImage(name: string, bytes: Uint8Array, expected: Expectation): Promise<DecodedImage> {
  const codec = await IMAGE_CODECS[name]?.();
  if (!codec) throw new Error(`${name} is not an image codec`);
  try {
    return await codec.decodeImage(bytes, expected);
  } catch (cause) {
    throw cause instanceof ViewerError ? cause : new Error(`${name}: ${messageOf(cause)}`, { cause });
  }
}

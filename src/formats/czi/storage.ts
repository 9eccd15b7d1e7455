/** How the pixels of one sub-block are stored: all that its decoder is told. */

import * as v from "valibot";
import type { Level } from "../../model/image.ts";

export const [RAW, ZSTD_WITH_HEADER] = [0, 6];

/** `codec` is a name in the table of codecs, or if `isImage` in that of image codecs. */
export const COMPRESSIONS: Record<
  number,
  { title: string; codec?: string; isImage?: boolean; lossy?: Level["lossy"] }
> = {
  [RAW]: { title: "uncompressed" },
  1: { title: "JPEG", codec: "jpeg", isImage: true, lossy: true },
  2: { title: "LZW", codec: "lzw" },
  4: { title: "JPEG XR", codec: "jpegxr", isImage: true, lossy: "perhaps" },
  5: { title: "zstd", codec: "zstd" },
  [ZSTD_WITH_HEADER]: { title: "zstd", codec: "zstd" },
};

export const BlockStorage = v.object({
  /** Of its segment, and the room from there to the next that is known. */
  at: v.number(),
  room: v.number(),
  compression: v.number(),
  /** Of its pixels, uncompressed. */
  byteCount: v.number(),
  /** The width and height that are stored, and those that they are resampled to. */
  stored: v.tuple([v.number(), v.number()]),
  shown: v.tuple([v.number(), v.number()]),
  planes: v.number(),
  samples: v.number(),
  /** In values, for each axis of the level. */
  stride: v.array(v.number()),
});

export type BlockStorage = v.InferOutput<typeof BlockStorage>;

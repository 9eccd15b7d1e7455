import type { Level } from "../../model/image.ts";

export interface Compression {
  /** For the info panel. */
  title: string;
  /** Its name in the table of byte codecs, or in that of image codecs. Uncompressed data has neither. */
  bytes?: string;
  image?: string;
  /** The most that a byte can inflate to, where the format sets a bound. */
  mostRatio?: number;
  lossy?: Level["lossy"];
}

export const UNCOMPRESSED = 1;
/** JPEG 2000 whose samples are YCbCr, though the stream does not say so. */
export const APERIO_YCBCR = 33003;

const KNOWN: [Compression, ...codes: number[]][] = [
  [{ title: "uncompressed" }, UNCOMPRESSED],
  [{ title: "CCITT", bytes: "fax" }, 2, 3, 4],
  [{ title: "LZW", bytes: "lzw", mostRatio: 4096 }, 5],
  [{ title: "deflate", bytes: "zlib", mostRatio: 1100 }, 8, 32946, 50013],
  [{ title: "PackBits", bytes: "packbits", mostRatio: 64 }, 32773],
  [{ title: "LZMA", bytes: "lzma" }, 34925],
  [{ title: "zstd", bytes: "zstd" }, 50000, 34926],
  [{ title: "JPEG", image: "jpeg", lossy: true }, 7, 33007, 34892],
  [{ title: "JPEG 2000", image: "jpeg2k", lossy: "perhaps" }, 34712, APERIO_YCBCR, 33004, 33005],
  [{ title: "JPEG XR", image: "jpegxr", lossy: "perhaps" }, 34934, 22610],
  [{ title: "JPEG XL", image: "jpegxl", lossy: "perhaps" }, 50002, 52546],
  [{ title: "PNG", image: "png" }, 34933],
  [{ title: "WebP", image: "webp", lossy: "perhaps" }, 50001, 34927],
  [{ title: "LERC", image: "lerc", lossy: "perhaps" }, 34887],
];

export const COMPRESSIONS = new Map(
  KNOWN.flatMap(([compression, ...codes]) => codes.map((code) => [code, compression])),
);

/** Those that are only named, in the message that refuses them. */
export const UNREAD_COMPRESSIONS: Record<number, string> = {
  6: "old-style JPEG",
  32909: "PixarLog",
  34661: "JBIG",
  34676: "SGILog",
  48124: "Jetraw",
  65000: "EER",
  65001: "EER",
  65002: "EER",
};

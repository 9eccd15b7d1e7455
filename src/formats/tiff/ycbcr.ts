/** YCbCr that no JPEG decoder has turned into RGB, as section 21 of TIFF 6.0 gives it, with its default coefficients. */

import type { Layout } from "./layout.ts";

/** Pixels come in blocks: the luma of each, and then one Cb and one Cr for them all. */
export function ycbcrBytesOf({ piece, subsampling: [across, down] }: Layout, rows: number): number {
  return Math.ceil(piece.width / across) * Math.ceil(rows / down) * (across * down + 2);
}

export function ycbcrToRgb(
  bytes: Uint8Array,
  { piece: { width }, subsampling: [across, down] }: Layout,
  rows: number,
): Uint8Array {
  const rgb = new Uint8ClampedArray(3 * width * rows);
  const [blocksAcross, lumas] = [Math.ceil(width / across), across * down];
  for (let y = 0, to = 0; y < rows; y++) {
    for (let x = 0; x < width; x++) {
      const block = (Math.floor(y / down) * blocksAcross + Math.floor(x / across)) * (lumas + 2);
      const luma = bytes[block + (y % down) * across + (x % across)] ?? 0;
      const [cb, cr] = [(bytes[block + lumas] ?? 0) - 128, (bytes[block + lumas + 1] ?? 0) - 128];
      rgb[to++] = luma + 1.402 * cr;
      rgb[to++] = luma - 0.344136 * cb - 0.714136 * cr;
      rgb[to++] = luma + 1.772 * cb;
    }
  }
  return new Uint8Array(rgb.buffer);
}

import { encode } from "fast-png";
import type { Plane } from "./plane.ts";

export interface Layer {
  plane: Plane;
  /** Six hexadecimal digits. */
  color: string;
  window: { start: number; end: number };
}

/** A PNG of the channels added together, as a viewer shows them. */
export function thumbnail(layers: Layer[], width: number, height: number): Uint8Array {
  const data = new Uint8ClampedArray(width * height * 3);
  for (const { plane, color, window } of layers) {
    const rgb = [...Buffer.from(color, "hex")];
    for (let pixel = 0; pixel < width * height; pixel++) {
      const counts = meanOver(plane, pixel % width, Math.floor(pixel / width), plane.width / width);
      const level = Math.min(Math.max((counts - window.start) / (window.end - window.start), 0), 1);
      for (const [i, component] of rgb.entries()) data[3 * pixel + i] = (data[3 * pixel + i] ?? 0) + level * component;
    }
  }
  return encode({ width, height, data, channels: 3 });
}

/** The mean of the plane's pixels under one pixel that is `scale` times as wide. */
function meanOver({ width, counts }: Plane, column: number, row: number, scale: number): number {
  let sum = 0;
  let count = 0;
  for (let y = Math.floor(row * scale); y < (row + 1) * scale - 0.5; y++) {
    for (let x = Math.floor(column * scale); x < (column + 1) * scale - 0.5; x++) {
      sum += counts[y * width + x] ?? 0;
      count++;
    }
  }
  return sum / count;
}

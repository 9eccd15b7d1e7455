import type { Point } from "../geometry.ts";

/** What the camera records, row by row. */
export interface Plane {
  width: number;
  height: number;
  counts: Uint16Array;
}

export function blankPlane(width: number, height: number): Plane {
  return { width, height, counts: new Uint16Array(width * height) };
}

/** The next level of a pyramid: the mean of each two by two block. An odd last row or column is dropped. */
export function halve({ width, height, counts }: Plane): Plane {
  const half = blankPlane(width >> 1, height >> 1);
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let x = 0, from = 2 * y * width; x < half.width; x++, from += 2) {
      const above = (counts[from] ?? 0) + (counts[from + 1] ?? 0);
      const below = (counts[from + width] ?? 0) + (counts[from + width + 1] ?? 0);
      half.counts[to++] = (above + below + 2) >> 2;
    }
  }
  return half;
}

/** The next level of a pyramid of labels, which cannot be averaged. */
export function decimate({ width, height, counts }: Plane): Plane {
  const half = blankPlane(width >> 1, height >> 1);
  for (let y = 0; y < half.height; y++) {
    for (let x = 0; x < half.width; x++) half.counts[y * half.width + x] = counts[2 * (y * width + x)] ?? 0;
  }
  return half;
}

/** What lies past the right or lower edge is 0. */
export function crop(plane: Plane, corner: Point, width: number, height: number): Plane {
  if (corner.x === 0 && corner.y === 0 && width === plane.width && height === plane.height) return plane;
  const part = blankPlane(width, height);
  const length = Math.min(width, plane.width - corner.x);
  for (let y = 0; y < Math.min(height, plane.height - corner.y); y++) {
    const start = (corner.y + y) * plane.width + corner.x;
    part.counts.set(plane.counts.subarray(start, start + length), y * width);
  }
  return part;
}

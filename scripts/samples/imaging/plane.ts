/** What the camera records, row by row. */
export interface Plane {
  width: number;
  height: number;
  counts: Uint16Array;
}

/** The next level of a pyramid: the mean of each two by two block. An odd last row or column is dropped. */
export function halve(plane: Plane): Plane {
  const width = plane.width >> 1;
  const height = plane.height >> 1;
  const counts = new Uint16Array(width * height);
  const pair = (offset: number) => (plane.counts[offset] ?? 0) + (plane.counts[offset + 1] ?? 0);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const offset = 2 * (y * plane.width + x);
      counts[y * width + x] = (pair(offset) + pair(offset + plane.width) + 2) >> 2;
    }
  }
  return { width, height, counts };
}

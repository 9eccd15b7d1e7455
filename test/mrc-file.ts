/** A synthetic MRC file of 16-bit values, each `valueAt(x, y, z)`. */
export function mrcFile([width, height, depth = 1]: number[], valueAt): Uint8Array {
  const buffer = new ArrayBuffer(1024 + 2 * width * height * depth);
  new Int32Array(buffer, 0, 4).set([width, height, depth, 6]);
  new Int32Array(buffer, 64, 3).set([1, 2, 3]);
  const values = new Uint16Array(buffer, 1024);
  for (const i of values.keys())
    values[i] = valueAt(i % width, Math.floor(i / width) % height, Math.floor(i / width / height));
  return new Uint8Array(buffer);
}

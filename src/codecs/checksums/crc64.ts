/** The polynomial of ECMA-182, reflected. All is done in 32-bit halves, since bigints are slow. */
const [HIGH, LOW] = [0xc96c5795, 0xd7870f42];

const [highs, lows] = [new Int32Array(256), new Int32Array(256)];
for (let byte = 0; byte < 256; byte++) {
  let [high, low] = [0, byte];
  for (let bit = 0; bit < 8; bit++) {
    const mask = -(low & 1);
    [high, low] = [(high >>> 1) ^ (HIGH & mask), ((low >>> 1) | (high << 31)) ^ (LOW & mask)];
  }
  [highs[byte], lows[byte]] = [high, low];
}

/** The low half, then the high. */
export function crc64(bytes: Uint8Array): Int32Array {
  let high = -1;
  let low = -1;
  for (let i = 0; i < bytes.length; i++) {
    const index = (low ^ (bytes[i] ?? 0)) & 255;
    low = ((low >>> 8) | (high << 24)) ^ (lows[index] ?? 0);
    high = (high >>> 8) ^ (highs[index] ?? 0);
  }
  return Int32Array.of(~low, ~high);
}

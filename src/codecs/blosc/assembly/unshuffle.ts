/** Shuffled data is a row for each byte, or each bit, of an element. Every row runs through all the elements. */

/** These interleave the lower or upper halves of two vectors, in lanes of 8, 16 or 32 bits. */
function low8(a: v128, b: v128): v128 {
  return v128.shuffle<u8>(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}
function high8(a: v128, b: v128): v128 {
  return v128.shuffle<u8>(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}
function low16(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}
function high16(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}
function store32(to: usize, a: v128, b: v128): void {
  v128.store(to, v128.shuffle<u32>(a, b, 0, 4, 1, 5));
  v128.store(to, v128.shuffle<u32>(a, b, 2, 6, 3, 7), 16);
}

/** These take 16 bytes from each of 2, 4 or 8 rows that lie `row` apart, and write 16 elements. */
function weave2(from: usize, row: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + row);
  v128.store(to, low8(a, b));
  v128.store(to, high8(a, b), 16);
}

function weave4(from: usize, row: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + row);
  const c = v128.load(from + 2 * row);
  const d = v128.load(from + 3 * row);
  v128.store(to, low16(low8(a, b), low8(c, d)));
  v128.store(to, high16(low8(a, b), low8(c, d)), 16);
  v128.store(to, low16(high8(a, b), high8(c, d)), 32);
  v128.store(to, high16(high8(a, b), high8(c, d)), 48);
}

function weave8(from: usize, row: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + row);
  const c = v128.load(from + 2 * row);
  const d = v128.load(from + 3 * row);
  const e = v128.load(from + 4 * row);
  const f = v128.load(from + 5 * row);
  const g = v128.load(from + 6 * row);
  const h = v128.load(from + 7 * row);
  inline.always(storePairs(to, low8(a, b), low8(c, d), low8(e, f), low8(g, h)));
  inline.always(storePairs(to + 64, high8(a, b), high8(c, d), high8(e, f), high8(g, h)));
}

/** Eight elements of eight bytes, from their four pairs of bytes. */
function storePairs(to: usize, ab: v128, cd: v128, ef: v128, gh: v128): void {
  inline.always(store32(to, low16(ab, cd), low16(ef, gh)));
  inline.always(store32(to + 32, high16(ab, cd), high16(ef, gh)));
}

/** Makes `count` elements of `width` bytes from their rows of bytes. */
export function unshuffleBytes(from: usize, to: usize, count: usize, width: usize): void {
  let i: usize = 0;
  if (width === 2) for (; i + 16 <= count; i += 16) inline.always(weave2(from + i, count, to + 2 * i));
  if (width === 4) for (; i + 16 <= count; i += 16) inline.always(weave4(from + i, count, to + 4 * i));
  if (width === 8) for (; i + 16 <= count; i += 16) inline.always(weave8(from + i, count, to + 8 * i));
  for (; i < count; i++) {
    for (let byte: usize = 0; byte < width; byte++) store<u8>(to + i * width + byte, load<u8>(from + byte * count + i));
  }
}

/** Eight vectors, whose bits are being transposed. */
const SQUARE = memory.data(8 * 16, 16);

/** In each byte, exchanges the upper bits of every group of `2 * shift` in one vector for the lower in the other. */
function exchange(first: usize, second: usize, to: usize, shift: i32, lower: i8): void {
  const a = v128.load(first);
  const b = v128.load(second);
  const change = v128.and(v128.xor(i16x8.shr_u(a, shift), b), i8x16.splat(lower));
  v128.store(to, v128.xor(a, i16x8.shl(change, shift)));
  v128.store(to + 16 * shift, v128.xor(b, change));
}

/** Three rounds of exchanges transpose 8 by 8 bits, here in all 16 lanes at once. That makes 128 bytes. */
function weaveBits(from: usize, row: usize, to: usize): void {
  for (let i: usize = 0; i < 4; i++) {
    inline.always(exchange(from + i * row, from + (i + 4) * row, SQUARE + 16 * i, 4, 0x0f));
  }
  for (let half = SQUARE; half < SQUARE + 128; half += 64) {
    inline.always(exchange(half, half + 32, half, 2, 0x33));
    inline.always(exchange(half + 16, half + 48, half + 16, 2, 0x33));
    inline.always(exchange(half, half + 16, half, 1, 0x55));
    inline.always(exchange(half + 32, half + 48, half + 32, 1, 0x55));
  }
  inline.always(weave8(SQUARE, 16, to));
}

/**
 * Makes the rows of bytes of `count` elements, a multiple of 8, from their rows of bits.
 * It reads and writes up to 128 bytes past the end of each.
 */
export function unshuffleBits(from: usize, to: usize, count: usize, width: usize): void {
  const row = count / 8;
  for (let start: usize = 0; start < count * width; start += count) {
    for (let i: usize = 0; i < row; i += 16) inline.always(weaveBits(from + start + i, row, to + start + 8 * i));
  }
}

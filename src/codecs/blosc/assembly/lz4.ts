const SHORTEST_MATCH: usize = 4;
/** From this length on, the call that `memory.copy` makes is worth its cost. */
const LONG_COPY: usize = 512;

/** For each distance under 16: the lanes that repeat so many bytes across a vector, and how many make whole repeats. */
const REPEATING_LANES = memory.data(16 * 16, 16);
const WHOLE_REPEATS = memory.data(16);
for (let distance = 1; distance < 16; distance++) {
  for (let lane = 0; lane < 16; lane++) store<u8>(REPEATING_LANES + 16 * distance + lane, lane % distance);
  store<u8>(WHOLE_REPEATS + distance, 16 - (16 % distance));
}

/** Copies whole vectors, and at least one. */
function copyForward(to: usize, from: usize, length: usize): void {
  let done: usize = 0;
  do {
    v128.store(to + done, v128.load(from + done));
    done += 16;
  } while (done < length);
}

/** A match may overlap what it writes, and then repeats itself. */
function copyMatch(to: usize, distance: usize, length: usize): void {
  if (distance >= 16) {
    inline.always(copyForward(to, to - distance, length));
  } else if (distance === 1 && length >= LONG_COPY) {
    memory.fill(to, load<u8>(to - 1), length);
  } else {
    const pattern = i8x16.swizzle(v128.load(to - distance), v128.load(REPEATING_LANES + 16 * distance));
    const step: usize = load<u8>(WHOLE_REPEATS + distance);
    for (let done: usize = 0; done < length; done += step) v128.store(to + done, pattern);
  }
}

/**
 * Whether the LZ4 block at `from` is sound, and makes exactly `size` bytes at `start`.
 * It reads and writes up to 16 bytes past the end of each.
 */
export function decodeLz4(from: usize, length: usize, start: usize, size: usize): bool {
  const fromEnd = from + length;
  const end = start + size;
  let to = start;
  while (from < fromEnd) {
    const token: usize = load<u8>(from++);

    // A length of 15 goes on in the bytes that follow, for as long as they are 255.
    let literals = token >> 4;
    if (literals === 15) {
      let more: usize;
      do {
        if (from === fromEnd || literals > size) return false;
        more = load<u8>(from++);
        literals += more;
      } while (more === 255);
    }
    if (literals > fromEnd - from || literals > end - to) return false;
    if (literals < LONG_COPY) inline.always(copyForward(to, from, literals));
    else memory.copy(to, from, literals);
    from += literals;
    to += literals;
    if (fromEnd - from < 2) return from === fromEnd && to === end;

    const distance: usize = load<u16>(from);
    from += 2;
    let matched = SHORTEST_MATCH + (token & 15);
    if ((token & 15) === 15) {
      let more: usize;
      do {
        if (from === fromEnd || matched > size) return false;
        more = load<u8>(from++);
        matched += more;
      } while (more === 255);
    }
    if (distance === 0 || distance > to - start || matched > end - to) return false;
    inline.always(copyMatch(to, distance, matched));
    to += matched;
  }
  // A block ends with literals.
  return false;
}

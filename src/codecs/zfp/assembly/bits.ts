/** The stream, which is read from the lowest bit of each byte up. Its caller keeps `position` near its end. */

let start: usize = 0;
export let position: u64 = 0;

export function open(address: usize, firstBit: u32): void {
  start = address;
  position = firstBit;
}

export function seek(bit: u64): void {
  position = bit;
}

/** At least the next 57 bits. */
export function peek(): u64 {
  return load<u64>(start + <usize>(position >> 3)) >> (position & 7);
}

/** Up to 32 bits. */
export function take(count: u32): u32 {
  const bits = inline.always(peek()) & (((<u64>1) << count) - 1);
  position += count;
  return <u32>bits;
}

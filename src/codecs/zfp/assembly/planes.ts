import { peek, position, seek, take } from "./bits";

function setBit<T>(block: usize, order: usize, coefficient: u32, bit: T): void {
  const address = block + sizeof<T>() * load<u8>(order + coefficient);
  store<T>(address, load<T>(address) | bit);
}

/**
 * Fills a block with its `count` coefficients, which are stored a bit plane at a time from the top, until there are
 * `planes` of those or the stream reaches `limit`. A plane has a plain bit for each coefficient up to the last that
 * has had a 1. Then, for as long as a flag says that there is another 1, it has the distance to that in unary.
 */
export function readCoefficients<T>(block: usize, order: usize, count: u32, planes: i32, limit: u64): void {
  const width: i32 = 8 * sizeof<T>();
  memory.fill(block, 0, count * sizeof<T>());
  let known: u32 = 0;
  for (let plane = width - 1; plane >= max(0, width - planes) && position < limit; plane--) {
    const bit: T = (<T>1) << (<T>plane);
    const plain = <u32>min<u64>(known, limit - position);
    for (let first: u32 = 0; first < plain; first += 32) {
      for (let ones = inline.always(take(min<u32>(32, plain - first))); ones; ones &= ones - 1) {
        inline.always(setBit<T>(block, order, first + ctz(ones), bit));
      }
    }
    while (known < count && position < limit && inline.always(take(1))) {
      // The 1 is left out where it can only be at the last coefficient, or has no room.
      let room = <u32>min<u64>(count - 1 - known, limit - position);
      while (room > 0) {
        const span = min<u32>(room, 56);
        const zeros = min<u32>(span, <u32>ctz(inline.always(peek())));
        known += zeros;
        seek(position + zeros + u32(zeros < span));
        room = zeros < span ? 0 : room - span;
      }
      inline.always(setBit<T>(block, order, known++, bit));
    }
  }
  // From base -2 to two's complement: every second bit has a negative weight.
  const negative = <T>((u64.MAX_VALUE / 3) << 1);
  for (let at = block; at < block + count * sizeof<T>(); at += sizeof<T>()) {
    store<T>(at, (load<T>(at) ^ negative) - negative);
  }
}

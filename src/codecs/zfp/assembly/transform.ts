/** The lifting steps that undo the lossy transform of four values. Their rounding is part of the format. */
function unlift<T>(at: usize, step: usize): void {
  const mean = load<T>(at);
  const slope = load<T>(at + step) + (load<T>(at + 3 * step) >> 1);
  const twist = load<T>(at + 3 * step) - (slope >> 1);
  const curve = load<T>(at + 2 * step);
  const inner = mean + curve;
  const outer = mean - curve;
  store<T>(at, outer - (twist - slope));
  store<T>(at + step, inner + (twist + slope));
  store<T>(at + 2 * step, inner - (twist + slope));
  store<T>(at + 3 * step, outer + (twist - slope));
}

/** The reversible transform stores a value and its first three differences. */
function sumDifferences<T>(at: usize, step: usize): void {
  const value = load<T>(at);
  const first = load<T>(at + step);
  const second = load<T>(at + 2 * step);
  store<T>(at + step, value + first);
  store<T>(at + 2 * step, value + 2 * first + second);
  store<T>(at + 3 * step, value + 3 * (first + second) + load<T>(at + 3 * step));
}

/** Turns the coefficients of a block into its values, along the slowest axis first. */
export function untransform<T>(block: usize, count: u32, isReversible: bool): void {
  const size: usize = count * sizeof<T>();
  for (let step = size >> 2; step >= sizeof<T>(); step >>= 2) {
    for (let slab = block; slab < block + size; slab += 4 * step) {
      for (let at = slab; at < slab + step; at += sizeof<T>()) {
        if (isReversible) inline.always(sumDifferences<T>(at, step));
        else inline.always(unlift<T>(at, step));
      }
    }
  }
}

/** The element at a position that the caller knows to exist, such as an axis of a checked shape. */
export function nth<T>(list: ArrayLike<T>, position: number): T {
  const element = list[position];
  if (element === undefined) throw new RangeError(`No element ${position} in a list of ${list.length}.`);
  return element;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** At most `count` of 0..length-1, evenly spread, each in the middle of its share. */
export function spread(length: number, count: number): number[] {
  const taken = Math.min(length, count);
  return range(taken).map((i) => Math.floor(((i + 0.5) * length) / taken));
}

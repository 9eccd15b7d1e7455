/** Every position in a grid of the given size, in C order. */
export function* positions(counts: number[], prefix: number[] = []): Generator<number[]> {
  const count = counts[prefix.length];
  if (count === undefined) yield prefix;
  else for (let i = 0; i < count; i++) yield* positions(counts, [...prefix, i]);
}

/** How many blocks it takes to cover a shape, along each axis. */
export function countBlocks(shape: number[], block: number[]): number[] {
  return zip(shape, block, (size, step) => Math.ceil(size / step));
}

export function zip(left: number[], right: number[], combine: (left: number, right: number) => number): number[] {
  return left.map((value, axis) => combine(value, right[axis] ?? Number.NaN));
}

export function product(sizes: number[]): number {
  return sizes.reduce((result, size) => result * size, 1);
}

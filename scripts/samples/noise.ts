import { mix, smoothstep } from "./geometry.ts";
import { Random } from "./random.ts";

const SIZE = 256;
const random = new Random(1);
const LATTICE = Float32Array.from({ length: SIZE * SIZE }, () => random.between(-1, 1));

/** Smooth noise in [-1, 1], with features about one unit across. */
export function noise(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = smoothstep(0, 1, x - column);
  const above = mix(corner(column, row), corner(column + 1, row), across);
  const below = mix(corner(column, row + 1), corner(column + 1, row + 1), across);
  return mix(above, below, smoothstep(0, 1, y - row));
}

function corner(column: number, row: number): number {
  return LATTICE[(row & (SIZE - 1)) * SIZE + (column & (SIZE - 1))] ?? 0;
}

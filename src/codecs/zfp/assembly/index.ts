/**
 * The blocks of ZFP, which have four values along each axis. This folder is AssemblyScript, not TypeScript;
 * `../field.ts` is its only caller. `T` is the integer that is as wide as a value.
 */

import { open, position, seek, take } from "./bits";
import { readCoefficients } from "./planes";
import { untransform } from "./transform";

const BLOCK = memory.data(256 * 8, 16);
const ORDER = memory.data(256);
const LEAST_EXPONENT = -1074;

let rank: i32 = 0;
let count: u32 = 0;
let isFloat = false;
let leastBits: u32 = 0;
let mostBits: u32 = 0;
let mostPlanes: i32 = 0;
let leastExponent: i32 = 0;

/** Where the caller puts the order of the coefficients. */
export function orderMemory(): usize {
  return ORDER;
}

/** Where the memory that belongs to the caller begins. */
export function freeMemory(): usize {
  return (__heap_base + 15) & ~15;
}

export function setKind(dimensions: i32, float: bool): void {
  rank = dimensions;
  count = 1 << (2 * dimensions);
  isFloat = float;
}

export function setMode(minbits: u32, maxbits: u32, maxprec: i32, minexp: i32): void {
  leastBits = minbits;
  mostBits = maxbits;
  mostPlanes = maxprec;
  leastExponent = minexp;
}

function readIntegers<T>(start: u64, planes: i32): void {
  const isReversible = leastExponent < LEAST_EXPONENT;
  if (isReversible) planes = 1 + take(sizeof<T>() === 4 ? 5 : 6);
  // A budget that the exponent alone has overrun limits nothing.
  const limit = position > start + mostBits ? u64.MAX_VALUE : start + mostBits;
  readCoefficients<T>(BLOCK, ORDER, count, planes, limit);
  untransform<T>(BLOCK, count, isReversible);
}

/** Floats are stored as integers with one exponent for all, or where that would lose bits, as their own bits. */
function readFloats<T>(start: u64): void {
  const end = BLOCK + count * sizeof<T>();
  if (!take(1)) {
    memory.fill(BLOCK, 0, end - BLOCK);
  } else if (leastExponent < LEAST_EXPONENT && take(1)) {
    readIntegers<T>(start, 0);
    const magnitude = <T>-1 >>> 1;
    for (let at = BLOCK; at < end; at += sizeof<T>()) if (load<T>(at) < 0) store<T>(at, load<T>(at) ^ magnitude);
  } else {
    const exponent: i32 = sizeof<T>() === 4 ? take(8) - 127 : take(11) - 1023;
    readIntegers<T>(start, min(mostPlanes, exponent - leastExponent + 2 * rank + 2));
    const unit = NativeMath.scalbn(1, exponent + 2 - 8 * <i32>sizeof<T>());
    for (let at = BLOCK; at < end; at += sizeof<T>()) {
      if (sizeof<T>() === 4) store<f32>(at, <f32>unit * <f32>load<T>(at));
      else store<f64>(at, unit * <f64>load<T>(at));
    }
  }
}

function decodeAll<T>(endBit: u64, to: usize, nx: u32, ny: u32, nz: u32, nw: u32): bool {
  for (let w: u32 = 0; w < nw; w += 4) {
    for (let z: u32 = 0; z < nz; z += 4) {
      for (let y: u32 = 0; y < ny; y += 4) {
        for (let x: u32 = 0; x < nx; x += 4) {
          const start = position;
          if (isFloat) readFloats<T>(start);
          else readIntegers<T>(start, mostPlanes);
          seek(max(position, start + leastBits));
          if (position > endBit) return false;
          // A block at an edge of the field is padded.
          for (let row: u32 = 0; row < count >> 2; row++) {
            const atY = y + (row & 3);
            const atZ = z + ((row >> 2) & 3);
            const atW = w + (row >> 4);
            if (atY >= ny || atZ >= nz || atW >= nw) continue;
            const line = to + sizeof<T>() * (((atW * nz + atZ) * ny + atY) * nx + x);
            for (let i: u32 = 0; i < min<u32>(4, nx - x); i++) {
              store<T>(line + sizeof<T>() * i, load<T>(BLOCK + sizeof<T>() * (4 * row + i)));
            }
          }
        }
      }
    }
  }
  return true;
}

/** Gives the bytes of the stream that were used, or -1 if it has too few. It may read one block past their end. */
export function decode(
  from: usize,
  length: u32,
  firstBit: u32,
  to: usize,
  width: u32,
  nx: u32,
  ny: u32,
  nz: u32,
  nw: u32,
): i32 {
  open(from, firstBit);
  const endBit = 8 * <u64>length;
  const fits = width === 4 ? decodeAll<i32>(endBit, to, nx, ny, nz, nw) : decodeAll<i64>(endBit, to, nx, ny, nz, nw);
  return fits ? <i32>((position + 7) >> 3) : -1;
}

/** Makes a chunk from the levels that lie inside its own: the tiles of a mosaic, or the files of a stack. */

import { stridesOf } from "../formats/file/values.ts";
import type { Inlay } from "../formats/reader.ts";
import type { Level } from "../model/image.ts";
import { nth, product, range } from "../model/numbers.ts";
import { arrayOf, type Chunk, isWide, type PixelValue } from "../model/pixels.ts";

const PIECES_AT_ONCE = 16;

/** The part of one chunk of an inlay that lies in the chunk being made. */
interface Piece {
  inlay: Inlay;
  coords: number[];
  /** Its first pixel, within its own chunk. */
  from: number[];
  /** Its first pixel within the chunk being made, and its size there. */
  to: number[];
  sizes: number[];
}

function piecesOf(inlay: Inlay, start: number[], sizes: number[]): Piece[] {
  const { level, origin, axes = range(start.length), index } = inlay;
  const fixed = level.chunks.map((_, own) => index?.[own] ?? 0);
  const coords = fixed.map((at, own) => Math.floor(at / nth(level.chunks, own)));
  let pieces: Piece[] = [
    { inlay, coords, from: fixed.map((at, own) => at % nth(level.chunks, own)), to: [], sizes: [] },
  ];
  for (const [axis, own] of axes.entries()) {
    const [length = 1, chunk = 1] = [level.shape[own], level.chunks[own]];
    const shift = nth(start, axis) - nth(origin, axis);
    const [low, high] = [Math.max(0, shift), Math.min(length, shift + nth(sizes, axis))];
    const cuts: [number, number][] = [];
    for (let at = low; at < high; at += chunk - (at % chunk))
      cuts.push([at, Math.min(high - at, chunk - (at % chunk))]);
    pieces = pieces.flatMap((piece) =>
      cuts.map(([at, size]) => ({
        inlay,
        coords: own < 0 ? piece.coords : piece.coords.with(own, Math.floor(at / chunk)),
        from: own < 0 ? piece.from : piece.from.with(own, at % chunk),
        to: [...piece.to, at - shift],
        sizes: [...piece.sizes, size],
      })),
    );
  }
  return pieces;
}

function offsetOf(index: number[], stride: number[]): number {
  return index.reduce((sum, at, axis) => sum + at * nth(stride, axis), 0);
}

/** The piece as a chunk with the axes of the outer level. It shares its values with the chunk that it lies in. */
function viewOf({ inlay, from }: Piece, { data, stride }: Chunk): Chunk {
  return { data: data.subarray(offsetOf(from, stride)), stride: inlay.axes?.map((own) => stride[own] ?? 0) ?? stride };
}

function paste(source: Chunk, target: Chunk, { to, sizes }: Piece): void {
  const values: { [at: number]: PixelValue } = target.data;
  // The longest axis is the innermost loop.
  const order = range(sizes.length).sort((a, b) => nth(sizes, b) - nth(sizes, a));
  const copy = (depth: number, from: number, at: number): void => {
    const axis = nth(order, depth);
    const [size, read, written] = [nth(sizes, axis), nth(source.stride, axis), nth(target.stride, axis)];
    if (depth > 0) for (let i = 0; i < size; i++) copy(depth - 1, from + i * read, at + i * written);
    else for (let i = 0; i < size; i++) values[at + i * written] = source.data[from + i * read] ?? 0;
  };
  copy(order.length - 1, 0, offsetOf(to, target.stride));
}

/** Later inlays cover earlier ones. Gives `undefined` where none has anything stored. */
export async function compose(
  level: Level,
  coords: number[],
  inlays: Inlay[],
  read: (inlay: Inlay, coords: number[]) => Promise<Chunk | undefined>,
): Promise<Chunk | undefined> {
  const start = coords.map((at, axis) => at * nth(level.chunks, axis));
  const sizes = start.map((at, axis) => Math.min(nth(level.chunks, axis), nth(level.shape, axis) - at));
  const pieces = inlays.flatMap((inlay) => piecesOf(inlay, start, sizes));
  let whole: Chunk | undefined;
  for (let first = 0; first < pieces.length; first += PIECES_AT_ONCE) {
    const batch = pieces.slice(first, first + PIECES_AT_ONCE);
    const chunks = await Promise.all(batch.map((piece) => read(piece.inlay, piece.coords)));
    for (const [i, piece] of batch.entries()) {
      const chunk = chunks[i];
      if (!chunk) continue;
      const isAll = pieces.length === 1 && product(piece.sizes) === product(sizes);
      if (isAll && piece.inlay.level.dtype === level.dtype && piece.from.every((at) => at === 0))
        return viewOf(piece, chunk);
      if (!whole) {
        const data = new (arrayOf(level.dtype))(product(sizes));
        if (level.fill && !isWide(data)) data.fill(Number(level.fill));
        whole = { data, stride: stridesOf(sizes) };
      }
      paste(viewOf(piece, chunk), whole, piece);
    }
  }
  return whole;
}

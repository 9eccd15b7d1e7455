/** PNG of every depth and colour type. A palette becomes RGB or RGBA, and grey of under 8 bits is stretched to 8. */

import { concatenate } from "../../stores/collect.ts";
import { damaged, viewOf } from "../codec.ts";
import { decode as inflate } from "../deflate.ts";
import { checkShape, countOf, type DecodeImage } from "./image.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const INDEXED = 3;

const COLOUR_TYPES: Record<number, { samples: number; depths: number[] }> = {
  0: { samples: 1, depths: [1, 2, 4, 8, 16] },
  2: { samples: 3, depths: [8, 16] },
  [INDEXED]: { samples: 1, depths: [1, 2, 4, 8] },
  4: { samples: 2, depths: [8, 16] },
  6: { samples: 4, depths: [8, 16] },
};

/** The first column and row of each pass, and its steps across and down. */
type Grid = [x: number, y: number, dx: number, dy: number];

const WHOLE: Grid[] = [[0, 0, 1, 1]];
const ADAM7: Grid[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** The contents of the file's chunks, joined by type. */
function chunksOf(bytes: Uint8Array): (type: string) => Uint8Array {
  if (SIGNATURE.some((byte, at) => bytes[at] !== byte)) throw damaged();
  const view = viewOf(bytes);
  const chunks: { type: string; body: Uint8Array }[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 12 > bytes.length ? Infinity : at + 12 + view.getUint32(at);
    if (end > bytes.length) throw damaged();
    chunks.push({
      type: String.fromCharCode(...bytes.subarray(at + 4, at + 8)),
      body: bytes.subarray(at + 8, end - 4),
    });
    at = end;
  }
  return (wanted) => concatenate(chunks.filter(({ type }) => type === wanted).map(({ body }) => body));
}

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  return fromLeft <= fromAbove && fromLeft <= fromCorner ? left : fromAbove <= fromCorner ? above : corner;
}

/** In place. `step` is the bytes of a pixel. */
function unfilter(filter: number | undefined, row: Uint8Array, last: Uint8Array, step: number): void {
  if (filter === 0) return;
  if (filter === undefined || filter > 4) throw damaged();
  for (let at = 0; at < row.length; at++) {
    const left = at < step ? 0 : (row[at - step] ?? 0);
    const above = last[at] ?? 0;
    let guess = left;
    if (filter === 2) guess = above;
    else if (filter === 3) guess = (left + above) >> 1;
    else if (filter === 4) guess = paeth(left, above, at < step ? 0 : (last[at - step] ?? 0));
    row[at] = (row[at] ?? 0) + guess;
  }
}

function valueAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 16) return ((row[2 * index] ?? 0) << 8) | (row[2 * index + 1] ?? 0);
  const bit = index * depth;
  return ((row[bit >>> 3] ?? 0) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

function lookUp(indexes: ArrayLike<number>, palette: Uint8Array, alphas: Uint8Array, samples: number): Uint8Array {
  const colours = new Uint8Array(indexes.length * samples);
  for (let pixel = 0; pixel < indexes.length; pixel++) {
    const index = indexes[pixel] ?? 0;
    for (let sample = 0; sample < 3; sample++) colours[pixel * samples + sample] = palette[3 * index + sample] ?? 0;
    if (samples === 4) colours[pixel * 4 + 3] = alphas[index] ?? 255;
  }
  return colours;
}

export const decodeImage: DecodeImage = async (bytes, { most }) => {
  const chunk = chunksOf(bytes);
  const header = viewOf(chunk("IHDR"));
  if (header.byteLength !== 13) throw damaged();
  const [width, height] = [header.getUint32(0), header.getUint32(4)];
  const [depth, colourType] = [header.getUint8(8), header.getUint8(9)];
  const { samples = 0, depths } = COLOUR_TYPES[colourType] ?? {};
  const [palette, alphas] = [chunk("PLTE"), chunk("tRNS")];
  const isIndexed = colourType === INDEXED;
  if (!depths?.includes(depth) || (isIndexed && palette.length === 0)) throw damaged();
  const shape = { frames: 1, height, width, samples: isIndexed ? (alphas.length ? 4 : 3) : samples };
  checkShape(shape, Math.ceil(depth / 8), most);

  const passes = (header.getUint8(12) ? ADAM7 : WHOLE).map(([x, y, dx, dy]) => {
    const columns = Math.ceil((width - x) / dx);
    const rows = columns > 0 ? Math.ceil((height - y) / dy) : 0;
    return { x, y, dx, dy, columns, rows, rowBytes: Math.ceil((columns * samples * depth) / 8) };
  });
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const filtered = await inflate(chunk("IDAT"), { most: size });
  if (filtered.length !== size) throw damaged();

  const values = new (depth === 16 ? Uint16Array : Uint8Array)(countOf({ ...shape, samples }));
  const stretch = depth < 8 && !isIndexed ? 255 / (2 ** depth - 1) : 1;
  let at = 0;
  for (const { x, y, dx, dy, columns, rows, rowBytes } of passes) {
    let last: Uint8Array = new Uint8Array(rowBytes);
    for (let line = 0; line < rows; line++, at += 1 + rowBytes) {
      const row = filtered.subarray(at + 1, at + 1 + rowBytes);
      unfilter(filtered[at], row, last, Math.ceil((samples * depth) / 8));
      last = row;
      const start = ((y + line * dy) * width + x) * samples;
      if (depth === 8 && dx === 1) {
        values.set(row, start);
        continue;
      }
      for (let column = 0; column < columns; column++) {
        for (let sample = 0; sample < samples; sample++) {
          values[start + column * dx * samples + sample] = valueAt(row, column * samples + sample, depth) * stretch;
        }
      }
    }
  }
  return { ...shape, data: isIndexed ? lookUp(values, palette, alphas, shape.samples) : values };
};

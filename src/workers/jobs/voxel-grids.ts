/** Grids on which pieces of chunks are gathered into the voxels of a block. */

import { bitsOf, colorOf, type Palette } from "../../model/labels.ts";
import { product, range } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType, isWide, type PixelArray, type PixelValue } from "../../model/pixels.ts";
import { type Box, extentOf, type Triple, triple } from "../../model/space.ts";
import { type Block, type Voxels, voxelsIn } from "../../model/volume.ts";
import { narrow } from "./canvases.ts";

/** Pixel (x, y, z) of a box is `data[start + x * stride[0] + y * stride[1] + z * stride[2]]`. */
export interface Piece {
  data: PixelArray;
  start: number;
  stride: Triple;
}

interface Grid {
  /** `part` is in pixels of the level. */
  paste(piece: Piece, part: Box): void;
  finish(): Omit<Voxels, "failed">;
}

/** Averages the finite values of each voxel. Types that float32 cannot hold are narrowed once all values are known. */
export function averagingGrid(block: Block, dtype: DataType): Grid {
  const size = voxelsIn(block);
  const [[width, height], [stepX, stepY, stepZ]] = [size, block.step];
  const isNarrow = DATA_TYPES[dtype].bytes <= 2 || dtype === "float32";
  const means = new (isNarrow ? Float32Array : Float64Array)(product(size));
  const counts = new (product(block.step) < 256 ? Uint8Array : Uint32Array)(means.length);

  function paste({ data: stored, start, stride: [across, down, deep] }: Piece, part: Box): void {
    const data = isWide(stored) ? new Float64Array(stored.length).map((_, i) => Number(stored[i])) : stored;
    const [left, top, front] = triple((side) => part.from[side] - block.box.from[side]);
    const [columns, rows, planes] = extentOf(part);
    for (let z = 0; z < planes; z++) {
      for (let y = 0; y < rows; y++) {
        let from = start + z * deep + y * down;
        const row = Math.floor((front + z) / stepZ) * height + Math.floor((top + y) / stepY);
        let to = row * width + Math.floor(left / stepX);
        for (let x = 0, end = stepX - (left % stepX); x < columns; to++, end += stepX) {
          let sum = 0;
          let count = 0;
          for (; x < end && x < columns; x++, from += across) {
            const value = data[from] ?? 0;
            if (!Number.isFinite(value)) continue;
            sum += value;
            count++;
          }
          if (count === 0) continue;
          const before = counts[to] ?? 0;
          means[to] = before === 0 && count === 1 ? sum : ((means[to] ?? 0) * before + sum) / (before + count);
          counts[to] = before + count;
        }
      }
    }
  }

  function finish(): Omit<Voxels, "failed"> {
    const firstGap = counts.indexOf(0);
    for (let i = firstGap; i >= 0 && i < means.length; i++) if (counts[i] === 0) means[i] = Number.NaN;
    const raster =
      means instanceof Float64Array
        ? narrow(means, width)
        : { width, height: means.length / width, data: means, base: 0, gain: 1 };
    return { ...raster, size, hasGaps: firstGap >= 0 };
  }

  return { paste, finish };
}

/** With a top byte from 1 to this, any word is a positive, normal float32, which a GPU leaves as it is. */
const TAGS = 126n;

/** Ids are never averaged: a voxel takes the colour of the pixel in its middle. */
export function labelGrid({ box, step }: Block, palette: Palette): Grid {
  const size = voxelsIn({ box, step });
  const [width, height] = size;
  const colors = new Float32Array(product(size));
  const words = new Uint32Array(colors.buffer);
  const paintOf = (id: PixelValue) => {
    const bits = bitsOf(id);
    const color = colorOf(bits, palette);
    return color >>> 24 === 0 ? 0 : ((1 + Number(bits % TAGS)) << 24) | (color & 0xffffff);
  };
  const middles = triple((side) =>
    range(size[side]).map((voxel) => ({
      voxel,
      pixel: Math.min(box.to[side] - 1, box.from[side] + voxel * step[side] + (step[side] >> 1)),
    })),
  );
  return {
    paste({ data, start, stride }, { from, to }) {
      const [columns, rows, planes] = triple((side) =>
        middles[side]
          .filter(({ pixel }) => pixel >= from[side] && pixel < to[side])
          .map(({ voxel, pixel }) => ({ voxel, offset: (pixel - from[side]) * stride[side] })),
      );
      let [last, paint]: [PixelValue, number] = [0, paintOf(0)];
      for (const plane of planes) {
        for (const row of rows) {
          for (const column of columns) {
            const id = data[start + plane.offset + row.offset + column.offset] ?? 0;
            if (id !== last) [last, paint] = [id, paintOf(id)];
            words[(plane.voxel * height + row.voxel) * width + column.voxel] = paint;
          }
        }
      }
    },
    finish: () => ({ width, height: colors.length / width, data: colors, base: 0, gain: 1, size, hasGaps: false }),
  };
}

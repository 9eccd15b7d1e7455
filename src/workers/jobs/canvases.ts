/** Surfaces on which slices of chunks are gathered into one raster. */

import { type Point, type Rect, sizeOf } from "../../model/geometry.ts";
import { nth, range, spread } from "../../model/numbers.ts";
import type { DataType, NumberArray } from "../../model/pixels.ts";
import type { Raster } from "../../model/raster.ts";
import type { Slice } from "./slices.ts";

export interface Canvas {
  /** `rect` is in pixels of the level. */
  paste(slice: Slice, rect: Rect): void;
  /** What has not been pasted is transparent, but for the `drafts`, which are not kept. The result owns its memory. */
  toRaster(drafts?: [Slice, Rect][]): Raster;
}

const FLOAT32_MAX = 3.4e38;

/**
 * Narrows values to float32 around the median of the distinct ones. So detail is lost neither to a large offset, nor to
 * an outlier, nor to a background or "no data" value that fills most of the tile.
 */
export function narrow(values: Float64Array, width: number): Raster {
  const sample = Float64Array.from(new Set(spread(values.length, 255).map((i) => nth(values, i))))
    .filter(Number.isFinite)
    .sort();
  const base = sample[sample.length >> 1] ?? 0;
  const distances = sample
    .map((value) => Math.abs(value - base))
    .filter(Boolean)
    .sort();
  const typical =
    distances[distances.length >> 1] ?? Math.abs(values.find((v) => Number.isFinite(v) && v !== base) ?? 1);
  const gain = typical > 1e-20 && typical < 1e20 ? 1 : typical || Math.abs(base);
  const data = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? 0;
    data[i] = Number.isFinite(value)
      ? Math.max(-FLOAT32_MAX, Math.min(FLOAT32_MAX, (value - base) / gain))
      : Number.NaN;
  }
  return { width, height: values.length / width, data, base, gain };
}

/** The types that a texture holds as they are, if need be after a shift that makes them unsigned. */
const DIRECT: Partial<Record<DataType, { create(length: number): Raster["data"]; base: number }>> = {
  bool: { create: (length) => new Uint8Array(length), base: 0 },
  uint8: { create: (length) => new Uint8Array(length), base: 0 },
  int8: { create: (length) => new Uint8Array(length), base: -128 },
  uint16: { create: (length) => new Uint16Array(length), base: 0 },
  int16: { create: (length) => new Uint16Array(length), base: -32768 },
  float16: { create: (length) => new Float32Array(length), base: 0 },
  float32: { create: (length) => new Float32Array(length), base: 0 },
};

/** Keeps every pixel. */
function copyingCanvas(area: Rect, dtype: DataType): Canvas {
  const [width, height] = sizeOf(area);
  const direct = DIRECT[dtype];
  const base = direct?.base ?? 0;
  const values = direct?.create(width * height) ?? new Float64Array(width * height);
  const pasted: Rect[] = [];
  let missing = width * height;

  function copy(target: NumberArray, { data, start, across, down }: Slice, rect: Rect, shift: number): void {
    const [columns, rows] = sizeOf(rect);
    for (let y = 0; y < rows; y++) {
      const from = start + y * down;
      const to = (rect.top - area.top + y) * width + rect.left - area.left;
      if (across === 1 && shift === 0) target.set(data.subarray(from, from + columns), to);
      else for (let x = 0; x < columns; x++) target[to + x] = (data[from + x * across] ?? 0) - shift;
    }
  }

  return {
    paste(slice, rect) {
      copy(values, slice, rect, base);
      pasted.push(rect);
      missing -= (rect.right - rect.left) * (rect.bottom - rect.top);
    },
    toRaster(drafts = []) {
      if (missing === 0) {
        return values instanceof Float64Array ? narrow(values, width) : { width, height, data: values, base, gain: 1 };
      }
      const partial = new Float64Array(width * height).fill(Number.NaN);
      for (const rect of pasted) {
        const start = (rect.top - area.top) * width + rect.left - area.left;
        copy(partial, { data: values, start, across: 1, down: width }, rect, -base);
      }
      for (const [slice, rect] of drafts) copy(partial, slice, rect, 0);
      return narrow(partial, width);
    },
  };
}

/** Averages the finite values in each block of `step` pixels. Blocks at the far edges may be smaller. */
function averagingCanvas(area: Rect, step: Point, dtype: DataType, before?: [Float64Array, Float64Array]): Canvas {
  const [stepX, stepY] = step;
  const width = Math.ceil((area.right - area.left) / stepX);
  const height = Math.ceil((area.bottom - area.top) / stepY);
  const [sums, counts] = before ?? [new Float64Array(width * height), new Float64Array(width * height)];

  /** A chunk that is not stored costs a turn for each texel, not for each pixel. */
  function pasteUniform(value: number, rect: Rect): void {
    const spans = (from: number, to: number, step: number) =>
      range(Math.ceil(to / step) - Math.floor(from / step)).map((i) => {
        const texel = Math.floor(from / step) + i;
        return { texel, pixels: Math.min(to, (texel + 1) * step) - Math.max(from, texel * step) };
      });
    const columns = spans(rect.left - area.left, rect.right - area.left, stepX);
    for (const row of spans(rect.top - area.top, rect.bottom - area.top, stepY)) {
      for (const column of columns) {
        const [to, pixels] = [row.texel * width + column.texel, row.pixels * column.pixels];
        sums[to] = (sums[to] ?? 0) + value * pixels;
        counts[to] = (counts[to] ?? 0) + pixels;
      }
    }
  }

  return {
    paste({ data, start, across, down }, rect) {
      if (across === 0 && down === 0) {
        if (Number.isFinite(data[start])) pasteUniform(nth(data, start), rect);
        return;
      }
      const [left, right] = [rect.left - area.left, rect.right - area.left];
      for (let y = rect.top; y < rect.bottom; y++) {
        let from = start + (y - rect.top) * down;
        let to = Math.floor((y - area.top) / stepY) * width + Math.floor(left / stepX);
        for (let x = left; x < right; to++) {
          const end = Math.min(right, x - (x % stepX) + stepX);
          let sum = 0;
          let count = 0;
          for (; x < end; x++, from += across) {
            const value = data[from] ?? 0;
            if (!Number.isFinite(value)) continue;
            sum += value;
            count++;
          }
          sums[to] = (sums[to] ?? 0) + sum;
          counts[to] = (counts[to] ?? 0) + count;
        }
      }
    },
    toRaster(drafts = []) {
      if (drafts.length > 0) {
        const copy = averagingCanvas(area, step, dtype, [sums.slice(), counts.slice()]);
        for (const [slice, rect] of drafts) copy.paste(slice, rect);
        return copy.toRaster();
      }
      const means = DIRECT[dtype] ? new Float32Array(sums.length) : new Float64Array(sums.length);
      for (let i = 0; i < sums.length; i++) means[i] = (sums[i] ?? 0) / (counts[i] ?? 0);
      return means instanceof Float32Array ? { width, height, data: means, base: 0, gain: 1 } : narrow(means, width);
    },
  };
}

export function createCanvas(area: Rect, step: Point, dtype: DataType): Canvas {
  return step[0] === 1 && step[1] === 1 ? copyingCanvas(area, dtype) : averagingCanvas(area, step, dtype);
}

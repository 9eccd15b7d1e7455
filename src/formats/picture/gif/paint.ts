/** The frames of a GIF as a browser plays them: each is drawn over what the last one left. */

import { viewOf } from "../../../codecs/codec.ts";
import type { Level } from "../../../model/image.ts";
import { range } from "../../../model/numbers.ts";
import type { Chunk } from "../../../model/pixels.ts";
import { concatenate } from "../../../stores/collect.ts";
import { eachRun, type Frame, readGif } from "./frames.ts";

const MOST_CODES = 4096;

/** Undoes GIF's LZW. A code stands for a stretch of what has already been written. */
function expand(packed: Uint8Array, rootBits: number, count: number): Uint8Array {
  if (rootBits > 11) throw new Error("a frame has an impossible code size");
  const indexes = new Uint8Array(count);
  const [starts, lengths] = [new Uint32Array(MOST_CODES), new Uint16Array(MOST_CODES)];
  const clear = 1 << rootBits;
  let [next, width, written, last] = [clear + 2, rootBits + 1, 0, 0];
  for (let bit = 0; written < count && bit + width <= 8 * packed.length; ) {
    const at = bit >>> 3;
    const three = (packed[at] ?? 0) | ((packed[at + 1] ?? 0) << 8) | ((packed[at + 2] ?? 0) << 16);
    const code = (three >> (bit & 7)) & ((1 << width) - 1);
    bit += width;
    if (code === clear) {
      [next, width, last] = [clear + 2, rootBits + 1, 0];
      continue;
    }
    if (last > 0 && next < MOST_CODES) {
      starts[next] = written - last;
      lengths[next++] = last + 1;
      if (next >= 1 << width && width < 12) width++;
    }
    if (code === clear + 1 || code >= next) break;
    last = code < clear ? 1 : (lengths[code] ?? 0);
    if (code < clear) indexes[written] = code;
    else for (let i = 0, from = starts[code] ?? 0; i < last; i++) indexes[written + i] = indexes[from + i] ?? 0;
    written += last;
  }
  if (written < count) throw new Error("a frame has too few pixels");
  return indexes;
}

/** The rows of a frame in the order in which they are stored. */
function rowsOf({ height, isInterlaced }: Frame): number[] {
  const pass = (row: number) => (row % 8 === 0 ? 0 : row % 4 === 0 ? 1 : row % 2 === 0 ? 2 : 3);
  return isInterlaced ? range(height).sort((a, b) => pass(a) - pass(b)) : range(height);
}

/** `bytes` is how many frames to leave out, as a 32-bit number, and then a GIF whose first frame needs no other. */
export function paintFrames({ shape }: Level, bytes: Uint8Array): Chunk {
  const [skipped, file] = [viewOf(bytes).getUint32(0), bytes.subarray(4)];
  const [height = 0, width = 0, samples = 0] = shape.slice(-3);
  const { frames } = readGif(file);
  const size = height * width * samples;
  const data = new Uint8Array((frames.length - skipped) * size);
  let canvas = new Uint8Array(size);
  for (const [position, frame] of frames.entries()) {
    const { left, top, transparent, disposal } = frame;
    const runs: Uint8Array[] = [];
    eachRun(file, frame.pixels + 1, (run) => runs.push(run));
    if (frame.width * frame.height > 4 * width * height) throw new Error("a frame is far larger than the picture");
    const indexes = expand(concatenate(runs), file[frame.pixels] ?? 0, frame.width * frame.height);
    const palette = file.subarray(...frame.palette);
    const before = disposal === "undone" ? canvas.slice() : canvas;
    const [rows, columns] = [rowsOf(frame), Math.min(frame.width, width - left)];
    for (const [stored, row] of rows.entries()) {
      for (let x = 0, at = ((top + row) * width + left) * samples; x < columns; x++, at += samples) {
        const index = indexes[stored * frame.width + x] ?? 0;
        if (index === transparent) continue;
        for (let sample = 0; sample < 3; sample++) canvas[at + sample] = palette[3 * index + sample] ?? index;
        if (samples === 4) canvas[at + 3] = 255;
      }
    }
    if (position >= skipped) data.set(canvas, (position - skipped) * size);
    canvas = before;
    for (const row of disposal === "cleared" ? rows : []) {
      const start = ((top + row) * width + left) * samples;
      canvas.fill(0, start, start + Math.max(0, columns) * samples);
    }
  }
  return { data, stride: [size, width * samples, samples, 1].slice(-shape.length) };
}

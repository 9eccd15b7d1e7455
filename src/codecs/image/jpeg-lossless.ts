/** The lossless process of JPEG with Huffman coding (ITU-T T.81, annex H). */

import { damaged, viewOf } from "../codec.ts";
import { countOf, unsupported } from "./image.ts";
import { type Frame, MARKERS, readSegments, type Segment } from "./jpeg-segments.ts";

const LONGEST_CODE = 16;
const FIRST_RESTART = 0xd0;

/** For each run of 16 bits: the length of the code that it starts with, times 256, plus that code's symbol. */
type HuffmanTable = Uint16Array;

function readHuffmanTables(body: Uint8Array, tables: Map<number | undefined, HuffmanTable>): void {
  for (let at = 0; at < body.length; ) {
    const table = new Uint16Array(2 ** LONGEST_CODE);
    tables.set(body[at], table);
    const counts = body.subarray(at + 1, at + 1 + LONGEST_CODE);
    at += 1 + LONGEST_CODE;
    let filled = 0;
    for (const [index, count] of counts.entries()) {
      const span = table.length >> (index + 1);
      for (const symbol of body.subarray(at, at + count)) {
        table.fill(((index + 1) << 8) | symbol, filled, filled + span);
        filled += span;
      }
      at += count;
    }
    if (at > body.length || filled > table.length) throw damaged();
  }
}

/** The bits of a scan, in which a zero follows every 0xff that does not begin a marker. */
class Scan {
  readonly #bytes: Uint8Array;
  #buffer = 0;
  #held = 0;
  /** How many of the held bits are zeros from beyond the data. */
  #padding = 0;
  at: number;

  constructor(bytes: Uint8Array, start: number) {
    this.#bytes = bytes;
    this.at = start;
  }

  #peek(): number {
    for (; this.#held < LONGEST_CODE; this.#held += 8) {
      const byte = this.#bytes[this.at];
      this.#buffer <<= 8;
      if (byte === undefined || (byte === 0xff && this.#bytes[this.at + 1] !== 0)) this.#padding += 8;
      else {
        this.#buffer |= byte;
        this.at += byte === 0xff ? 2 : 1;
      }
    }
    return (this.#buffer >>> (this.#held - LONGEST_CODE)) & 0xffff;
  }

  #skip(count: number): void {
    this.#held -= count;
    if (this.#held < this.#padding) throw damaged();
  }

  difference(table: HuffmanTable): number {
    const entry = table[this.#peek()] ?? 0;
    const size = entry & 0xff;
    if (entry === 0 || size > 16) throw damaged();
    this.#skip(entry >> 8);
    if (size === 0) return 0;
    if (size === 16) return 32768;
    const bits = this.#peek() >>> (LONGEST_CODE - size);
    this.#skip(size);
    return bits >>> (size - 1) ? bits : bits - (1 << size) + 1;
  }

  restart(count: number): void {
    while (this.#bytes[this.at] === 0xff) this.at++;
    if (this.#bytes[this.at++] !== FIRST_RESTART + (count % 8)) throw damaged();
    this.#held = this.#padding = 0;
  }
}

function predict(predictor: number, left: number, above: number, corner: number): number {
  switch (predictor) {
    case 1:
      return left;
    case 2:
      return above;
    case 3:
      return corner;
    case 4:
      return left + above - corner;
    case 5:
      return left + ((above - corner) >> 1);
    case 6:
      return above + ((left - corner) >> 1);
    case 7:
      return (left + above) >> 1;
    default:
      throw damaged();
  }
}

interface ScanHeader {
  parts: { sample: number; table: HuffmanTable }[];
  predictor: number;
  /** How many low bits were dropped from every value. */
  shift: number;
}

function readScanHeader(body: Uint8Array, frame: Frame, tables: Map<number | undefined, HuffmanTable>): ScanHeader {
  const count = body[0] ?? 0;
  if (count === 0 || body.length !== 4 + 2 * count) throw damaged();
  const view = viewOf(body);
  const parts = Array.from({ length: count }, (_, index) => {
    const sample = frame.components.findIndex(({ id }) => id === body[1 + 2 * index]);
    const table = tables.get(view.getUint8(2 + 2 * index) >> 4);
    if (sample < 0 || !table) throw damaged();
    return { sample, table };
  });
  return { parts, predictor: view.getUint8(1 + 2 * count), shift: view.getUint8(3 + 2 * count) & 15 };
}

/** `interval` is the number of pixels between restarts, which is that of whole rows, or 0. */
function readScan(
  scan: Scan,
  header: ScanHeader,
  frame: Frame,
  interval: number,
  data: Uint8Array | Uint16Array,
): void {
  const { parts, predictor, shift } = header;
  const { width, height, samples } = frame.shape;
  if (interval % width !== 0 || shift >= frame.bits) throw damaged();
  const rowsPerRun = interval / width || height;
  const stored = (at: number) => (data[at] ?? 0) >> shift;
  for (let y = 0; y < height; y++) {
    const isTop = y % rowsPerRun === 0;
    if (isTop && y > 0) scan.restart(y / rowsPerRun - 1);
    for (let x = 0; x < width; x++) {
      for (const { sample, table } of parts) {
        const at = (y * width + x) * samples + sample;
        const up = at - width * samples;
        let guess: number;
        if (isTop) guess = x === 0 ? 1 << (frame.bits - shift - 1) : stored(at - samples);
        else guess = x === 0 ? stored(up) : predict(predictor, stored(at - samples), stored(up), stored(up - samples));
        data[at] = (guess + scan.difference(table)) << shift;
      }
    }
  }
}

/** `first` ends with the header of the first scan, and `bytes` starts with its data. */
export function decodeLossless(frame: Frame, first: Segment[], bytes: Uint8Array): Uint8Array | Uint16Array {
  const { bits, shape, components } = frame;
  if (bits < 2 || bits > 16) throw damaged();
  if (shape.samples > 1 && components.some(({ sampling }) => sampling !== 0x11)) {
    throw unsupported("lossless JPEG with subsampled colours", "JPEG XL or JPEG 2000");
  }
  const data = new (bits > 8 ? Uint16Array : Uint8Array)(countOf(shape));
  const tables = new Map<number | undefined, HuffmanTable>();
  const missing = new Set(components.keys());
  let interval = 0;
  for (let next = { segments: first, end: 0 }; ; ) {
    for (const { marker, body } of next.segments) {
      if (marker === MARKERS.huffmanTables) readHuffmanTables(body, tables);
      if (marker === MARKERS.restartInterval && body.length >= 2) interval = viewOf(body).getUint16(0);
    }
    const last = next.segments.at(-1);
    if (last?.marker !== MARKERS.startOfScan) throw damaged();
    const header = readScanHeader(last.body, frame, tables);
    if (!header.parts.every(({ sample }) => missing.delete(sample))) throw damaged();
    const scan = new Scan(bytes, next.end);
    readScan(scan, header, frame, interval, data);
    if (missing.size === 0) return data;
    next = readSegments(bytes, scan.at);
  }
}

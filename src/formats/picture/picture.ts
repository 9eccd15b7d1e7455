import type { Level } from "../../model/image.ts";
import type { Span } from "../../stores/store.ts";
import type { ByteFile } from "../file/byte-file.ts";
import type { FileAxis, FileLevel } from "../file/image.ts";

/** What the header of a PNG, JPEG, GIF or WebP says. */
export interface Picture {
  width: number;
  height: number;
  /** Grey, grey and alpha, RGB or RGBA, as decoded. */
  samples: number;
  dtype: "uint8" | "uint16";
  /** Pixels per inch, across and down. */
  density?: [number, number];
  /** As in Exif, from 1 to 8. */
  orientation?: number;
  lossy?: Level["lossy"];
  /** It has further frames, which are not read. */
  isAnimated?: boolean;
  /** Where the first frame of an animated WebP lies. */
  frame?: Span;
  /** For display, as "name = value". */
  facts: string[];
}

/** Screens and printers have less, and their density says nothing about the specimen. */
const LEAST_DENSITY = 1500;
const MICROMETRES_PER_INCH = 25400;

export function axesOf({ samples, density }: Picture): FileAxis[] {
  const space = (name: string, dots = 0) =>
    dots >= LEAST_DENSITY ? { name, step: MICROMETRES_PER_INCH / dots, unit: "µm" } : { name };
  const within = samples === 1 ? [] : [{ name: "s", ...(samples === 2 && { type: "channel" }) }];
  return [space("y", density?.[1]), space("x", density?.[0]), ...within];
}

/** A level in which each picture is a chunk, after axes of these sizes. */
export function levelOf(
  { width, height, samples, dtype, lossy }: Picture,
  codec: string,
  outer: number[] = [],
): FileLevel {
  const plane = samples === 1 ? [height, width] : [height, width, samples];
  const [shape, chunks] = [
    [...outer, ...plane],
    [...outer.map(() => 1), ...plane],
  ];
  return { path: "", shape, chunks, dtype, lossy, encoding: codec, storage: { codec, rows: outer.length } };
}

/** Neither JPEG's Huffman codes nor GIF's LZW can pack more. A picture of ordinary size is never doubted. */
const MOST_PIXELS = { perByte: 4096, undoubted: 2 ** 24 };

/** Refuses a size that a JPEG or GIF of so many bytes cannot have, before room is made for it. */
export function checkSize(
  file: ByteFile,
  { width, height }: Pick<Picture, "width" | "height">,
  bytes = file.size,
): void {
  if (width * height > Math.max(MOST_PIXELS.undoubted, MOST_PIXELS.perByte * bytes)) {
    throw file.damaged(`it gives ${width} × ${height} pixels to a picture of ${bytes} bytes`);
  }
}

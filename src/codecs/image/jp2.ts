/** The JP2 file format, which is boxes around a JPEG 2000 codestream (ITU-T T.800, annex I). */

import { concatenate } from "../../stores/collect.ts";
import { damaged } from "../codec.ts";
import { boxesIn } from "./boxes.ts";
import type { ImageShape } from "./image.ts";

export interface Depth {
  bits: number;
  isSigned: boolean;
}

const SRGB = 16;
const SYCC = 18;
const WAVELET_COMPRESSION = 7;

export function codestreamIn(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xff) return bytes;
  for (const { type, body } of boxesIn(bytes)) if (type === "jp2c") return body;
  throw damaged();
}

const ascii = (text: string) => [...text].map((letter) => letter.charCodeAt(0));
const short = (value: number) => [value >> 8, value & 0xff];
const long = (value: number) => [...short(value >>> 16), ...short(value & 0xffff)];
const box = (type: string, ...body: number[]) => [...long(8 + body.length), ...ascii(type), ...body];

/**
 * A file around a codestream, which gives it a colour space or shows only some of its components, as 16 bits.
 * A map of components
 * is allowed only beside a palette, though it need not use it.
 */
export function wrapInJp2(
  codestream: Uint8Array,
  { height, width, samples }: ImageShape,
  { bits, isSigned }: Depth,
  { isYCbCr, components }: { isYCbCr?: boolean; components?: number[] },
): Uint8Array {
  const sign = isSigned ? 0x80 : 0;
  const header = [
    ...box("ihdr", ...long(height), ...long(width), ...short(samples), sign | (bits - 1), WAVELET_COMPRESSION, 0, 0),
    ...box("colr", 1, 0, 0, ...long(isYCbCr ? SYCC : SRGB)),
  ];
  if (components) {
    const [depths, entry] = [components.map(() => sign | 15), components.flatMap(() => short(0))];
    header.push(...box("pclr", ...short(1), components.length, ...depths, ...entry));
    header.push(...box("cmap", ...components.flatMap((component) => [...short(component), 0, 0])));
  }
  const opening = [
    ...box("jP  ", 0x0d, 0x0a, 0x87, 0x0a),
    ...box("ftyp", ...ascii("jp2 "), ...long(0), ...ascii("jp2 ")),
    ...box("jp2h", ...header),
    ...long(8 + codestream.length),
    ...ascii("jp2c"),
  ];
  return concatenate([Uint8Array.from(opening), codestream]);
}

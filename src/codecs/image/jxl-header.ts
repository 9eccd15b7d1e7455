/** The image header of a JPEG XL codestream (ISO/IEC 18181-1), as far as its colour encoding. */

import { concatenate } from "../../stores/collect.ts";
import { damaged } from "../codec.ts";
import { boxesIn } from "./boxes.ts";
import { unsupported } from "./image.ts";

export interface Depth {
  bits: number;
  /** 0 for integers. */
  exponentBits: number;
}

type Size = { height: number; width: number };

export interface Header {
  size: Size;
  depth: Depth;
  colours: 1 | 3;
  /** The depth of each extra channel. */
  extras: Depth[];
  /** For a lossy grey stream: the same stream, but said to be RGB. */
  asRgb?(): Uint8Array;
}

/** Four ways to store a number, which two bits choose among: each is so many bits, added to a base. */
type Ways = { bases?: number[]; widths: number[] };

const SIGNATURE = 0x0aff;
const LENGTH: Ways = { bases: [1, 1, 1, 1], widths: [9, 13, 18, 30] };
const ENUM: Ways = { bases: [0, 1, 2, 18], widths: [0, 0, 4, 6] };
const RATIOS = { across: [1, 12, 4, 3, 16, 5, 2], down: [1, 10, 3, 2, 9, 4, 1] };
const CHANNEL_TYPES = { alpha: 0, spot: 2, colourFilter: 5 };
const GREY = 1;
const D65 = 1;
/** Two bits each for the colour space, the white point and the primaries. */
const RGB_D65_SRGB = [0, 0, 1, 0, 1, 0];
const EIGHT_BITS: Depth = { bits: 8, exponentBits: 0 };

/** Bits run from the least significant of each byte up. */
class Fields {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  bit(at: number): number {
    const byte = this.bytes[at >> 3];
    if (byte === undefined) throw damaged();
    return (byte >> (at & 7)) & 1;
  }

  read(count = 1): number {
    let value = 0;
    for (let place = 0; place < count; place++) value += this.bit(this.at++) * 2 ** place;
    return value;
  }

  choose({ bases, widths }: Ways): number {
    const way = this.read(2);
    return (bases?.[way] ?? 0) + this.read(widths[way]);
  }

  skip(count: number): void {
    this.at += count;
  }
}

/** A height, and then a width unless an aspect ratio stands for it. */
function readSize(fields: Fields, readLength: (isInEighths: number) => number): Size {
  const isInEighths = fields.read();
  const height = readLength(isInEighths);
  const ratio = fields.read(3);
  const [across, down] = [RATIOS.across[ratio - 1], RATIOS.down[ratio - 1]];
  return { height, width: across && down ? Math.floor((height * across) / down) : readLength(isInEighths) };
}

function readImageSize(fields: Fields): Size {
  return readSize(fields, (isInEighths) => (isInEighths ? 8 * (fields.read(5) + 1) : fields.choose(LENGTH)));
}

/** The orientation, the size to show it at, that of a preview, and the pace of an animation. */
function skipExtraFields(fields: Fields): void {
  if (fields.read(3) !== 0) throw unsupported("JPEG XL that is to be turned or flipped", "upright JPEG XL");
  if (fields.read()) readImageSize(fields);
  if (fields.read()) {
    readSize(fields, (isInEighths) => fields.choose({ widths: isInEighths ? [0, 0, 5, 9] : [6, 8, 10, 12] }));
  }
  if (fields.read()) {
    fields.choose({ widths: [0, 0, 10, 30] });
    fields.choose({ widths: [0, 0, 8, 10] });
    fields.choose({ widths: [0, 3, 16, 32] });
    fields.skip(1);
  }
}

function readDepth(fields: Fields): Depth {
  if (!fields.read()) return { bits: fields.choose({ bases: [8, 10, 12, 1], widths: [0, 0, 0, 6] }), exponentBits: 0 };
  return { bits: fields.choose({ bases: [32, 16, 24, 1], widths: [0, 0, 0, 6] }), exponentBits: fields.read(4) + 1 };
}

function readExtraChannel(fields: Fields): Depth {
  if (fields.read()) return EIGHT_BITS;
  const type = fields.choose(ENUM);
  const depth = readDepth(fields);
  fields.choose({ bases: [0, 3, 4, 1], widths: [0, 0, 0, 3] });
  const nameLength = fields.choose({ bases: [0, 0, 16, 48], widths: [0, 4, 5, 10] });
  fields.skip(8 * nameLength);
  if (type === CHANNEL_TYPES.alpha) fields.skip(1);
  if (type === CHANNEL_TYPES.spot) fields.skip(64);
  if (type === CHANNEL_TYPES.colourFilter) fields.choose({ bases: [1, 0, 3, 19], widths: [0, 2, 4, 8] });
  return depth;
}

/**
 * Reads on from a colour space of grey, which takes two bits, and puts RGB with the primaries of sRGB in its place.
 * That is longer, so the header is padded anew to the byte at which the frames begin.
 */
function declareRgb(fields: Fields, hasIcc: number, hasExtraFields: number): Uint8Array {
  const refusal = () => unsupported("lossy JPEG XL floats with colour settings of their own", "lossless JPEG XL");
  const grey = fields.at - 2;
  if (hasIcc || fields.choose(ENUM) !== D65) throw refusal();
  const rest = fields.at;
  const hasGamma = fields.read();
  if (hasGamma) fields.skip(24);
  else fields.choose(ENUM);
  fields.choose(ENUM);
  const hasToneMapping = hasExtraFields && !fields.read();
  if (hasToneMapping) fields.skip(49);
  const [hasExtensions, hasUsualTransform] = [fields.read(2), fields.read()];
  if (hasExtensions || !hasUsualTransform) throw refusal();

  const between = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, index) => fields.bit(from + index));
  const bits = [...between(0, grey), ...RGB_D65_SRGB, ...between(rest, fields.at)];
  const header = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) header[at >> 3] = (header[at >> 3] ?? 0) | (bit << (at & 7));
  return concatenate([header, fields.bytes.subarray(Math.ceil(fields.at / 8))]);
}

export function readHeader(codestream: Uint8Array): Header {
  const fields = new Fields(codestream);
  if (fields.read(16) !== SIGNATURE) throw damaged();
  const size = readImageSize(fields);
  if (fields.read()) return { size, depth: EIGHT_BITS, colours: 3, extras: [] };
  const hasExtraFields = fields.read();
  if (hasExtraFields) skipExtraFields(fields);
  const depth = readDepth(fields);
  fields.skip(1);
  const extras = Array.from({ length: fields.choose({ bases: [0, 1, 2, 1], widths: [0, 0, 4, 12] }) }, () =>
    readExtraChannel(fields),
  );
  const [isXyb, isSrgb] = [fields.read(), fields.read()];
  if (isSrgb) return { size, depth, colours: 3, extras };
  const hasIcc = fields.read();
  if (fields.choose(ENUM) !== GREY) return { size, depth, colours: 3, extras };
  return {
    size,
    depth,
    colours: 1,
    extras,
    asRgb: isXyb ? () => declareRgb(fields, hasIcc, hasExtraFields) : undefined,
  };
}

/** A file may hold the codestream in one box, or in several that each begin with their number. */
export function codestreamIn(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xff) return bytes;
  const parts = [...boxesIn(bytes)].filter(({ type }) => type === "jxlc" || type === "jxlp");
  return concatenate(parts.map(({ type, body }) => (type === "jxlp" ? body.subarray(4) : body)));
}

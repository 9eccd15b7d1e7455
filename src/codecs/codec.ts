import type { DataType } from "../model/pixels.ts";

export interface ValueType {
  dtype: DataType;
  bigEndian?: boolean;
}

/** How bytes are to be read as values, the last axis running fastest. */
export interface Layout extends ValueType {
  shape: number[];
}

/** The settings of a codec, as the file gives them. */
export type Configuration = Record<string, unknown>;

export interface Expectation {
  /** The most bytes that may come out. */
  most: number;
  configuration?: Configuration;
  /** What the bytes that come out are values of. Filters need it, unless their settings say the same. */
  layout?: Layout;
}

/** Undoes one step, such as a compression, a filter or a checksum. Throws on a damaged stream, and never alters one. */
export type Decode = (bytes: Uint8Array, expected: Expectation) => Uint8Array | Promise<Uint8Array>;

/** Loads what a codec will need for streams with these settings, so that the first of them does not wait for it. */
export type Prepare = (configuration: Configuration) => Promise<unknown>;

/** What a filter makes of values when it encodes them. */
export type EncodedLayout = (layout: Layout, configuration: Configuration) => Layout;

export interface CodecModule {
  decode: Decode;
  prepare?: Prepare;
  /** Absent where the size of what is stored depends on the values. */
  encodedLayout?: EncodedLayout;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** A stream or a setting that may be sound, but that asks for something which is not decoded. */
export class Unsupported extends Error {}

export function damaged(cause?: unknown): Error {
  return new Error("the stream is damaged or cut short", { cause });
}

export function tooLarge(most: number): Error {
  return new Error(`it inflates past the ${most} bytes that its metadata allows`);
}

export function checkSize(size: number, most: number): void {
  if (size > most) throw tooLarge(most);
}

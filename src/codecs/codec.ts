export interface Expectation {
  /** The most bytes that may come out. */
  most: number;
  /** The settings of the codec, as the file gives them. */
  configuration?: Record<string, unknown>;
}

/** Undoes one step from bytes to bytes, such as a compression or a checksum. Throws on a damaged stream. */
export type Decode = (bytes: Uint8Array, expected: Expectation) => Uint8Array | Promise<Uint8Array>;

/** Loads what a codec will need for streams with these settings, so that the first of them does not wait for it. */
export type Prepare = (configuration: Record<string, unknown>) => Promise<unknown>;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function damaged(cause?: unknown): Error {
  return new Error("the stream is damaged or cut short", { cause });
}

export function tooLarge(most: number): Error {
  return new Error(`it inflates past the ${most} bytes that its metadata allows`);
}

export function checkSize(size: number, most: number): void {
  if (size > most) throw tooLarge(most);
}

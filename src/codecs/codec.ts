export interface Expectation {
  /** The most bytes that may come out. */
  most: number;
  /** The settings of the codec, as the file gives them. */
  configuration?: Record<string, unknown>;
}

/** Undoes one step from bytes to bytes, such as a compression or a checksum. Throws on a damaged stream. */
export type Decode = (bytes: Uint8Array, expected: Expectation) => Uint8Array | Promise<Uint8Array>;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function damaged(cause?: unknown): Error {
  return new Error("the stream is damaged or cut short", { cause });
}

export function checkSize(size: number, most: number): void {
  if (size > most) throw new Error(`it inflates past the ${most} bytes that its metadata allows`);
}

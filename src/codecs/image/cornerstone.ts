/** Cornerstone builds libjpeg-turbo, OpenJPEG and CharLS behind one interface. */

export interface Decoder {
  getEncodedBuffer(size: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array | Uint8ClampedArray;
  delete(): void;
}

/** Gives a copy of the pixels, and what `ask` learns of them. */
export function decodeWith<Kind extends Decoder, Answer>(
  decoder: Kind,
  stream: Uint8Array,
  ask?: (decoder: Kind) => Answer,
): { pixels: ArrayBuffer; answer?: Answer } {
  decoder.getEncodedBuffer(stream.length).set(stream);
  decoder.decode();
  const result = { pixels: decoder.getDecodedBuffer().slice().buffer, answer: ask?.(decoder) };
  decoder.delete();
  return result;
}

/** The little-endian numbers of a zip record, by their offsets from its start. */
export class Fields {
  readonly #view: DataView;
  /** Where the record starts in the bytes. */
  at: number;

  constructor(bytes: Uint8Array, at = 0) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = at;
  }

  /** Whether a record with this signature, and of this length, is here. */
  is(signature: number, length: number): boolean {
    return this.at >= 0 && this.at + length <= this.#view.byteLength && this.u32(0) === signature;
  }

  u16(offset: number): number {
    return this.#view.getUint16(this.at + offset, true);
  }

  u32(offset: number): number {
    return this.#view.getUint32(this.at + offset, true);
  }

  u64(offset: number): number {
    return this.u32(offset) + this.u32(offset + 4) * 2 ** 32;
  }
}

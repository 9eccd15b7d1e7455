/** Undoes one step from bytes to bytes, such as a compression or a checksum. Throws on a damaged stream. */
export type Decode = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

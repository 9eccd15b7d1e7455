export const MIB = 2 ** 20;

/** Input past one of these is refused with a message that names it. */
export const LIMITS = {
  metadataBytes: 256 * MIB,
  metadataDepth: 128,
  chunkBytes: 1024 * MIB,
  axes: 32,
  collectionDepth: 32,
  images: 1_000_000,
  viewBytes: 4 * MIB,
} as const;

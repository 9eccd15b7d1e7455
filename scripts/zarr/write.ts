/**
 * A small OME-Zarr writer for the samples and the tests. It shares no code with the viewer or with zarrita, so that a
 * mistake in reading cannot be cancelled by the same mistake in writing.
 */
export { type ArrayOptions, writeArray } from "./array.ts";
export type { Codec } from "./compressors.ts";
export type { DataType } from "./data-types.ts";
export { type Files, saveFiles } from "./files.ts";
export { type OmeVersion, writeGroup, writeOmeGroup } from "./group.ts";
export { type Axis, type ImageOptions, type LevelOptions, writeImage } from "./image.ts";

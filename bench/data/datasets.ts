/** The synthetic datasets. All are uint16, with axes c, (z,) y, x, and levels that halve x and y. */

export interface Dataset {
  name: string;
  encoding: "blosc-lz4" | "blosc-zstd" | "zstd";
  channels: number;
  width: number;
  height: number;
  /** With one plane there is no z axis. */
  planes: number;
  levels: number;
  /** The side of a chunk, and how many planes it holds. */
  chunk: number;
  chunkPlanes: number;
  /** The side of a shard. A dataset with shards is OME-Zarr 0.5, and any other 0.4. */
  shard?: number;
  /** How many different files stand for all those of one level and channel. */
  variants: number;
  /** Each well has one field, of the size above. */
  plate?: Plate;
}

export interface Plate {
  rows: number;
  columns: number;
}

const FLAT = { encoding: "blosc-lz4", planes: 1, chunk: 512, chunkPlanes: 1, variants: 5 } as const;
const FIELD = { ...FLAT, channels: 3, width: 2048, height: 2048, levels: 5 };

export const SLIDE: Dataset = { ...FLAT, name: "slide", channels: 4, width: 65536, height: 65536, levels: 8 };
/** Ten times the pixels of `SLIDE`. */
export const LARGE_SLIDE: Dataset = { ...SLIDE, name: "large-slide", width: 262144, height: 163840, levels: 10 };
export const STACK: Dataset = { ...FIELD, name: "stack", channels: 2, planes: 512, levels: 3 };
export const PLATE_384: Dataset = { ...FIELD, name: "plate-384", plate: { rows: 16, columns: 24 } };
export const PLATE_1536: Dataset = { ...FIELD, name: "plate-1536", plate: { rows: 32, columns: 48 } };
export const SHARDED: Dataset = {
  ...FLAT,
  name: "sharded",
  encoding: "zstd",
  channels: 3,
  width: 16384,
  height: 16384,
  levels: 6,
  chunk: 128,
  shard: 2048,
  variants: 2,
};
export const DEEP: Dataset = {
  name: "deep",
  encoding: "blosc-zstd",
  channels: 2,
  width: 2048,
  height: 2048,
  planes: 24,
  levels: 2,
  chunk: 1024,
  chunkPlanes: 8,
  variants: 2,
};

export const DATASETS = [SLIDE, LARGE_SLIDE, STACK, PLATE_384, PLATE_1536, SHARDED, DEEP];

/** The plane that the file's display settings open on. */
export function openingPlane({ planes }: Dataset): number {
  return Math.floor(planes / 2);
}

export function levelSize({ width, height }: Dataset, level: number): [width: number, height: number] {
  return [width >> level, height >> level];
}

/** The side of what one file holds: a shard, or else a chunk. */
export function fileSide(dataset: Dataset, level: number): number {
  return Math.min(dataset.shard ?? dataset.chunk, Math.max(...levelSize(dataset, level)));
}

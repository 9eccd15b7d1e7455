import type { Palette } from "./labels.ts";
import type { Painting, Raster, Stored } from "./raster.ts";
import { type Box, extentOf, type Triple, triple } from "./space.ts";

/** A box of a level's pixels, of which each `step` are averaged into one voxel. */
export interface Block {
  box: Box;
  step: Triple;
}

export interface VolumeRequest extends Stored, Block {
  /** The positions among the level's axes of those across, down and deep. The last is -1 for a single plane. */
  axes: Triple;
  /** A position on every axis of the level; those of `axes` are ignored. */
  index: number[];
  /**
   * For a label image. A voxel is then 0 for the background. Otherwise its bytes are the red, green and blue of its
   * object, and a tag that tells objects of one colour apart.
   */
  palette?: Palette;
}

/** The planes of a block, one below the other. A voxel that has no finite value, or could not be read, is NaN. */
export interface Voxels extends Raster {
  size: Triple;
  hasGaps: boolean;
  /** What could not be read, in pixels of the level. */
  failed: Box[];
}

export function isVoxels(raster: Raster | Painting): raster is Voxels {
  return "hasGaps" in raster;
}

export function voxelsIn({ box, step }: Block): Triple {
  return triple((side) => Math.ceil(extentOf(box)[side] / step[side]));
}

/** The part of a grid of chunks that a box meets. */
export function chunksOver({ from, to }: Box, chunk: Triple): Box {
  return {
    from: triple((side) => Math.floor(from[side] / chunk[side])),
    to: triple((side) => Math.ceil(to[side] / chunk[side])),
  };
}

/** The entries across, down and deep of a per-axis list. */
export function onAxes(axes: Triple, values: readonly number[], ifAbsent: number): Triple {
  return triple((side) => values[axes[side]] ?? ifAbsent);
}

/** One picture of a volume, worked out in float64 down to what the shader needs. */

import type { Point } from "../../model/geometry.ts";
import type { Shading } from "../../model/shading.ts";
import {
  type Box,
  columnOf,
  diagonal,
  extentOf,
  inTurn,
  inverse,
  overlapOf,
  type Triple,
  transform,
  triple,
  verticesOf,
} from "../../model/space.ts";
import { voxelsIn } from "../../model/volume.ts";
import type { View, VolumeSettings } from "../../view/view.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { project, type Shot } from "../../view/volume/shot.ts";
import type { Loaded } from "../tiles.ts";
import { inBasePixels, type VolumeGrade } from "./grade.ts";

/**
 * At a density of 1, matter at the top of its window dims what is behind it e-fold in this share of the harmonic mean
 * of the volume's sides. That mean is near the shortest side, so a thin stack is no fainter than a deep one.
 */
const ABSORPTION_SPAN = 1 / 24;

export interface ShownChannel {
  tile: Loaded;
  shading: Shading;
}

/** Positions are in the textures, which run from 0 to 1 along each side. */
export interface VolumeFrame extends Pick<VolumeSettings, "rendering" | "smooth"> {
  channels: ShownChannel[];
  size: Triple;
  /** What clipping leaves, and where its corners lie in clip space, in the order of `verticesOf`. */
  box: Box;
  corners: Point[];
  /** The line of sight, of length 1. */
  ray: Triple;
  /** The optical depth of a length of 1 along it, through matter at the top of its window. */
  absorption: number;
  opacity: number;
  /** `rough` is for a stand-in that is soon replaced, and `whole` for playback, in which a draft would flicker. */
  finish: "rough" | "gradual" | "whole";
}

/** Absent if clipping leaves nothing. */
export function volumeFrameOf(
  shot: Shot,
  view: View,
  grade: VolumeGrade,
  channels: ShownChannel[],
  finish: VolumeFrame["finish"],
): VolumeFrame | undefined {
  const stored = inBasePixels(grade, grade.box);
  const shown = shot.clipped && overlapOf(shot.clipped, stored);
  if (!shown) return undefined;
  // The last voxel along a side may stand for fewer pixels than the others, and then reaches past the image.
  const size = voxelsIn(grade);
  const reach = triple((side) => size[side] * grade.step[side] * grade.factor[side]);
  const inTexture = (at: Triple) => triple((side) => (at[side] - stored.from[side]) / reach[side]);
  const sight = columnOf(inverse(inTurn(diagonal(reach), shot.toScreen)), 2);
  const ray = triple((side) => sight[side] / Math.hypot(...sight));
  const length = Math.hypot(...transform(inTurn(diagonal(reach), shot.toPhysical), ray));
  const [x, y, z] = triple((side) => Math.hypot(...columnOf(shot.toPhysical, side)) * extentOf(shot.box)[side]);
  const meanSide = 3 / (1 / x + 1 / y + 1 / z);
  const { rendering, smooth, density } = volumeSettingsOf(view);
  return {
    channels,
    size,
    box: { from: inTexture(shown.from), to: inTexture(shown.to) },
    corners: verticesOf(shown).map((vertex) => {
      const [x, y] = project(shot, vertex);
      return [(2 * x) / shot.canvas[0] - 1, 1 - (2 * y) / shot.canvas[1]];
    }),
    ray,
    absorption: (density * length) / (ABSORPTION_SPAN * meanSide),
    opacity: view.opacity ?? 1,
    rendering,
    smooth,
    finish,
  };
}

export function sameVolumeFrame(a: VolumeFrame, b: VolumeFrame): boolean {
  const text = ({ channels, ...rest }: VolumeFrame) => JSON.stringify([rest, channels.map(({ shading }) => shading)]);
  return text(a) === text(b) && a.channels.every(({ tile }, i) => tile === b.channels[i]?.tile);
}

/** How many planes of voxels the longest ray crosses. */
export function longestRayOf({ box, ray, size }: VolumeFrame): number {
  const length = Math.min(...triple((side) => extentOf(box)[side] / Math.abs(ray[side])));
  return Math.max(1, ...triple((side) => length * Math.abs(ray[side]) * size[side]));
}

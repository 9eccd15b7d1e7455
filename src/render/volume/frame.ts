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
  type Matrix,
  overlapOf,
  type Triple,
  transform,
  triple,
  verticesOf,
} from "../../model/space.ts";
import { voxelsIn } from "../../model/volume.ts";
import { labelLookOf } from "../../view/channels/labels.ts";
import type { View, VolumeSettings } from "../../view/view.ts";
import type { LabelShot } from "../../view/volume/labels.ts";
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

/** How rays run through the textures of one grade, which reach from 0 to 1 along each side. */
export interface Course {
  size: Triple;
  /** What clipping leaves, and where its corners lie in clip space, in the order of `verticesOf`. */
  box: Box;
  corners: Point[];
  /** The line of sight, of length 1. */
  ray: Triple;
  /** From CSS pixels right, down and into the canvas. */
  fromScreen: Matrix;
}

export interface ChannelCast extends Course, Pick<VolumeSettings, "rendering" | "smooth"> {
  channels: ShownChannel[];
  /** The optical depth of a length of 1 along the ray, through matter at the top of its window. */
  absorption: number;
  opacity: number;
}

export interface LabelCast extends Course {
  rendering: "objects" | "outlines";
  tile: Loaded;
  opacity: number;
}

export type Cast = ChannelCast | LabelCast;

export interface VolumeFrame {
  /** From bottom to top. */
  casts: Cast[];
  /** `rough` is for a stand-in that is soon replaced, and `whole` for playback, whose steps would flicker with drafts. */
  finish: "rough" | "gradual" | "whole";
}

/** The lengths of the textures in level-0 pixels. The last voxel along a side may reach past the image. */
function reachOf(grade: VolumeGrade): Triple {
  return triple((side) => voxelsIn(grade)[side] * grade.step[side] * grade.factor[side]);
}

/** Absent if clipping leaves nothing. */
function courseOf(shot: Shot, grade: VolumeGrade): Course | undefined {
  const [stored, reach] = [inBasePixels(grade, grade.box), reachOf(grade)];
  const shown = shot.clipped && overlapOf(shot.clipped, stored);
  if (!shown) return undefined;
  const inTexture = (at: Triple) => triple((side) => (at[side] - stored.from[side]) / reach[side]);
  const fromScreen = inverse(inTurn(diagonal(reach), shot.toScreen));
  const sight = columnOf(fromScreen, 2);
  return {
    size: voxelsIn(grade),
    box: { from: inTexture(shown.from), to: inTexture(shown.to) },
    corners: verticesOf(shown).map((vertex) => {
      const [x, y] = project(shot, vertex);
      return [(2 * x) / shot.canvas[0] - 1, 1 - (2 * y) / shot.canvas[1]];
    }),
    ray: triple((side) => sight[side] / Math.hypot(...sight)),
    fromScreen,
  };
}

export function channelCastOf(shot: Shot, view: View, grade: VolumeGrade, channels: ShownChannel[]): Cast | undefined {
  const course = courseOf(shot, grade);
  if (!course || channels.length === 0) return undefined;
  const length = Math.hypot(...transform(inTurn(diagonal(reachOf(grade)), shot.toPhysical), course.ray));
  const [x, y, z] = triple((side) => Math.hypot(...columnOf(shot.toPhysical, side)) * extentOf(shot.box)[side]);
  const meanSide = 3 / (1 / x + 1 / y + 1 / z);
  const { rendering, smooth, density } = volumeSettingsOf(view);
  const absorption = (density * length) / (ABSORPTION_SPAN * meanSide);
  return { ...course, rendering, smooth, channels, absorption, opacity: view.opacity ?? 1 };
}

export function labelCastOf(shot: LabelShot, view: View, grade: VolumeGrade, tile: Loaded): Cast | undefined {
  const [course, { outline, opacity }] = [courseOf(shot, grade), labelLookOf(view, shot.layer)];
  return (
    course && { ...course, rendering: outline ? "outlines" : "objects", tile, opacity: opacity * (view.opacity ?? 1) }
  );
}

function tilesOf(cast: Cast): Loaded[] {
  return "tile" in cast ? [cast.tile] : cast.channels.map(({ tile }) => tile);
}

/** Equal for frames that differ in nothing but their voxels. */
export function settingOf({ casts }: VolumeFrame): string {
  return JSON.stringify(casts, (name, value) => (name === "tile" ? null : value));
}

export function sameVolumeFrame(a: VolumeFrame, b: VolumeFrame): boolean {
  const others = b.casts.flatMap(tilesOf);
  return (
    settingOf(a) === settingOf(b) &&
    (a.finish === "rough") === (b.finish === "rough") &&
    a.casts.flatMap(tilesOf).every((tile, i) => tile === others[i])
  );
}

/** How many samples the longest ray takes. An outline needs the rays of two neighbours as well. */
export function samplesOf(cast: Cast): number {
  const { box, ray, size, rendering } = cast;
  const length = Math.min(...triple((side) => extentOf(box)[side] / Math.abs(ray[side])));
  const planes = Math.max(1, ...triple((side) => length * Math.abs(ray[side]) * size[side]));
  return planes * (rendering === "outlines" ? 3 : tilesOf(cast).length);
}

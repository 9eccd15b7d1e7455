/** Which resolution of a volume is shown: the finest that the GPU can hold. */

import { type Index, indexInLevel, type Level, levelSpan } from "../../model/image.ts";
import { clamp, nth, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import { type Box, columnOf, extentOf, SIDES, type Triple, triple } from "../../model/space.ts";
import { type Block, chunksOver, onAxes, voxelsIn } from "../../model/volume.ts";
import type { Shot } from "../../view/volume/shot.ts";
import type { VolumeLimits } from "../surface.ts";

export interface VolumeGrade extends Block {
  level: Level;
  /** The level's pixel p starts at `offset + factor * p` in level-0 pixels. */
  offset: Triple;
  factor: Triple;
}

/** Textures are float32. Wider types count in full, as that is how the workers gather them. */
const LEAST_VOXEL_BYTES = 4;

/** Where a level has to be reduced, a finer one is read only if that keeps at least this share of its pixels. */
const LEAST_KEPT = 1 / 8;

/** A level is shown while the one that is wanted loads if it takes no more than this share of the reading. */
const PREVIEW_SHARE = 1 / 8;

function gradeAt({ image, axes, box }: Shot, level: Level): VolumeGrade {
  const spans = triple((side) => (axes[side] < 0 ? { factor: 1, offset: 0 } : levelSpan(image, level, axes[side])));
  const [offset, factor] = [triple((side) => spans[side].offset), triple((side) => spans[side].factor)];
  const shape = onAxes(axes, level.shape, 1);
  const inLevel = (at: Triple) => triple((side) => (at[side] - offset[side]) / factor[side]);
  const from = triple((side) => clamp(Math.floor(inLevel(box.from)[side] + 1e-6), 0, shape[side] - 1));
  const to = triple((side) => clamp(Math.ceil(inLevel(box.to)[side] - 1e-6), from[side] + 1, shape[side]));
  return { level, offset, factor, box: { from, to }, step: [1, 1, 1] };
}

/** Averages along whichever axis has the finest voxels, so that they tend to cubes, until the grade fits. */
function reduce({ toPhysical }: Shot, grade: VolumeGrade, channels: number, limits: VolumeLimits): VolumeGrade {
  const most = limits.bytes / channels / Math.max(LEAST_VOXEL_BYTES, DATA_TYPES[grade.level.dtype].bytes);
  let step = triple((side) => Math.ceil(extentOf(grade.box)[side] / limits.side));
  for (;;) {
    const size = voxelsIn({ box: grade.box, step });
    const lengths = triple((side) => Math.hypot(...columnOf(toPhysical, side)) * grade.factor[side] * step[side]);
    const [finest] = SIDES.filter((side) => size[side] > 1).sort((a, b) => lengths[a] - lengths[b]);
    if (product(size) <= most || finest === undefined) return { ...grade, step };
    const before = step;
    step = triple((side) => (side === finest ? Math.ceil(1.05 * before[side]) : before[side]));
  }
}

/** The finest level that fits as it is; failing that, one that is reduced. A `chosen` level is reduced if need be. */
export function gradeOf(shot: Shot, channels: number, limits: VolumeLimits, chosen: number | null): VolumeGrade {
  const { levels } = shot.image;
  const grades = (chosen === null ? levels : levels.slice(Math.min(chosen, levels.length - 1)).slice(0, 1)).map(
    (level) => reduce(shot, gradeAt(shot, level), channels, limits),
  );
  return (
    grades.find(({ step }) => product(step) === 1) ??
    grades.reduce((finer, coarser) => (product(finer.step) * LEAST_KEPT <= 1 ? finer : coarser))
  );
}

/** The decoded size of the chunks that a grade lies in. Channels at these positions that share chunks count once. */
export function readBytesOf({ image, axes }: Shot, { level, box }: VolumeGrade, channels: Index[] = [{}]): number {
  const chunkOf = (at: Index) =>
    indexInLevel(image, level, at).map((i, axis) => Math.floor(i / nth(level.chunks, axis)));
  const layers = new Set(channels.map((at) => chunkOf(at).join())).size;
  const chunks = product(extentOf(chunksOver(box, onAxes(axes, level.chunks, 1))));
  return layers * chunks * product(level.chunks) * DATA_TYPES[level.dtype].bytes;
}

/** A grade to show until `target` has loaded, if the image has a cheap one. */
export function previewOf(shot: Shot, target: VolumeGrade, limits: VolumeLimits): VolumeGrade | undefined {
  const bytes = LEAST_VOXEL_BYTES * product(voxelsIn(target)) * PREVIEW_SHARE;
  return shot.image.levels
    .map((level) => reduce(shot, gradeAt(shot, level), 1, { ...limits, bytes }))
    .find((grade) => readBytesOf(shot, grade) <= PREVIEW_SHARE * readBytesOf(shot, target));
}

/** From pixels of a grade's level to those of level 0. */
export function inBasePixels({ offset, factor }: VolumeGrade, { from, to }: Box): Box {
  const map = (at: Triple) => triple((side) => offset[side] + factor[side] * at[side]);
  return { from: map(from), to: map(to) };
}

/** What the workers are asked for in 3D: one moment of an image, and of its labels. */

import { type Index, indexInLevel } from "../../model/image.ts";
import { type Palette, paletteOf } from "../../model/labels.ts";
import { nth } from "../../model/numbers.ts";
import { levelKey } from "../../model/raster.ts";
import type { VolumeRequest } from "../../model/volume.ts";
import type { Look } from "../../view/channels/looks.ts";
import { planeIn, type ShownPlane } from "../../view/layout/planes.ts";
import type { Entry } from "../../view/scene/entry.ts";
import type { State } from "../../view/state.ts";
import { type LabelShot, labelShotsOf } from "../../view/volume/labels.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { nameOn, type Shot } from "../../view/volume/shot.ts";
import type { Job } from "../sheet.ts";
import type { VolumeLimits } from "../surface.ts";
import { gradeOf, type VolumeGrade } from "./grade.ts";

/** Labels over an image have this much memory besides the image's, so that switching them never changes its level. */
const LABEL_SHARE = 1 / 4;

/** One moment of an image at one grade, with a job for each of its channels. */
export interface Stack {
  entry: Entry;
  grade: VolumeGrade;
  jobs: Job[];
}

export interface LabelStack {
  shot: LabelShot;
  grade: VolumeGrade;
  job: Job;
}

/** The image's position on the axes that have sliders. */
export function momentOf({ layout, view }: State, shot: Shot): ShownPlane {
  const index = Object.fromEntries(Object.entries(view.index).filter(([axis]) => axis !== nameOn(shot, 2)));
  return planeIn(layout, { ...view, index, projection: null }, shot.entry, shot.image);
}

function jobOf({ entry, image, axes }: Shot, { level, box, step }: VolumeGrade, at: Index, palette?: Palette): Job {
  const index = indexInLevel(image, level, at).map((position, axis) => (axes.includes(axis) ? 0 : position));
  const request: VolumeRequest = { reader: image.reader, url: image.url, level, axes, index, box, step, palette };
  return {
    key: `${levelKey(request)} ${JSON.stringify([axes, index, box, step])} ${image.role}`,
    start: (loader, priority, onProgress) => ({
      call: loader.call("volume", request, priority, onProgress),
      owners: [entry],
    }),
  };
}

export function stackOf(state: State, shot: Shot, grade: VolumeGrade, looks: Look[]): Stack {
  const { index } = momentOf(state, shot);
  return { entry: shot.entry, grade, jobs: looks.map(({ at }) => jobOf(shot, grade, { ...index, ...at })) };
}

export function jobsOf({ jobs }: Stack, looks: Look[]): Job[] {
  return looks.map(({ channel }) => nth(jobs, channel));
}

export function labelStacksOf(state: State, of: Shot, limits: VolumeLimits): LabelStack[] {
  const shots = labelShotsOf(state, of, momentOf(state, of).index);
  const bytes = of.image.role === "labels" ? limits.bytes : LABEL_SHARE * limits.bytes;
  return shots.map((shot) => {
    const grade = gradeOf(shot, shots.length, { ...limits, bytes }, volumeSettingsOf(state.view).level);
    return { shot, grade, job: jobOf(shot, grade, shot.index, paletteOf(shot.image.labelStyle)) };
  });
}

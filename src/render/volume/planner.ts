/** The Director's part in 3D: asks the workers for the voxels that the View needs, and makes a frame of those at hand. */

import { MIB } from "../../model/limits.ts";
import type { Box } from "../../model/space.ts";
import { isVoxels, voxelsIn } from "../../model/volume.ts";
import { areLabelsOn } from "../../view/channels/labels.ts";
import { type Look, looksOf } from "../../view/channels/looks.ts";
import { framesAhead } from "../../view/navigation/stepping.ts";
import { KNOWN } from "../../view/scene/entry.ts";
import type { Session } from "../../view/session.ts";
import { NO_PROGRESS, type Progress, type State } from "../../view/state.ts";
import { mergeView } from "../../view/view.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { type Shot, shotOf, subjectOf } from "../../view/volume/shot.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { summarize } from "../progress.ts";
import type { Job } from "../sheet.ts";
import type { Surface, VolumeLimits } from "../surface.ts";
import { type Loaded, Tiles, type Want } from "../tiles.ts";
import { channelCastOf, labelCastOf, sameVolumeFrame, type VolumeFrame } from "./frame.ts";
import { gradeOf, inBasePixels, previewOf, readBytesOf, type VolumeGrade } from "./grade.ts";
import { jobsOf, type LabelStack, labelStacksOf, momentOf, type Stack, stackOf } from "./stacks.ts";

/** Until there is a surface to ask. */
const ASSUMED_LIMITS: VolumeLimits = { side: 2048, bytes: 128 * MIB };

/**
 * An image with no more channels than this has all of them read, so that switching one costs nothing. With more, those
 * that are shown are read, and room is made for them this many at a time, so that the level seldom changes.
 */
const CHANNEL_GROUP = 4;

/** What is drawn, of all that is wanted. */
interface Picture {
  shot: Shot;
  stack: Stack;
  visible: Look[];
  labels: LabelStack[];
}

export interface VolumePlan {
  frame: VolumeFrame | undefined;
  progress: Progress;
}

export class VolumePlanner {
  readonly #session: Session;
  readonly #tiles: Tiles;
  #surface: Surface | undefined;
  /** The last stack that was whole. It stays up until the next one is. */
  #held: Stack | undefined;
  #frame: VolumeFrame | undefined;

  constructor(session: Session, onArrival: () => void) {
    this.#session = session;
    this.#tiles = new Tiles(session.loader, onArrival);
    session.store.subscribe((state, before) => {
      if (state.scene !== before.scene || state.view.mode !== before.view.mode) this.#forget();
      if (state.retries !== before.retries) this.#tiles.retry();
    });
  }

  /** The frame is the same object for as long as the picture is the same. Nothing is read if that would pass `allowedBytes`. */
  plan(state: State, surface: Surface | undefined, allowedBytes: number): VolumePlan {
    // Textures die with their surface.
    if (this.#surface && surface !== this.#surface) this.#forget();
    this.#surface = surface;
    const { scene } = state;
    const subject = subjectOf(state);
    const shot = subject?.known === KNOWN.fully ? shotOf(state) : undefined;
    const looks = shot?.image.role === "intensity" ? looksOf(scene, state.view, shot.entry, shot.image) : [];
    // Shared limits are measured on a guess at first, and again if the sampled members turn out to differ.
    const sample = looks.some(({ low, high }) => low === undefined || high === undefined) ? scene.sample : [];
    // Labels are looked for even while they are off, so that the panel can offer them.
    const labels = subject?.labelGroup ? [subject.labelGroup, ...subject.labels] : (subject?.labels ?? []);
    const depth = areLabelsOn(scene, state.view) ? KNOWN.fully : KNOWN.glanced;
    const needs = [
      ...(subject ? [{ entry: subject, known: KNOWN.fully, priority: PRIORITY.first }] : []),
      ...labels.map((entry) => ({
        entry,
        known: entry === subject?.labelGroup ? KNOWN.glanced : depth,
        priority: PRIORITY.aside,
      })),
      ...sample.map((entry) => ({ entry, known: KNOWN.glanced, priority: PRIORITY.visible })),
    ];
    scene.want(needs.filter(({ entry, known }) => entry.known < known));

    const { frame, progress } = shot
      ? this.#show(state, shot, looks, allowedBytes)
      : this.#showNothing({ vacant: !subject });
    this.#frame = frame && this.#frame && sameVolumeFrame(frame, this.#frame) ? this.#frame : frame;
    const pending = progress.pending + scene.backlog + this.#session.windows.backlog;
    return { frame: this.#frame, progress: { ...progress, pending } };
  }

  #forget(): void {
    this.#tiles.clear();
    this.#held = this.#frame = undefined;
  }

  #showNothing(progress: Partial<Progress>): VolumePlan {
    this.#tiles.want([], []);
    return { frame: undefined, progress: { ...NO_PROGRESS, ...progress } };
  }

  #show(state: State, shot: Shot, looks: Look[], allowedBytes: number): VolumePlan {
    const visible = looks.filter((look) => look.visible);
    const read = looks.length <= CHANNEL_GROUP ? looks : visible;
    const room = Math.min(looks.length, CHANNEL_GROUP * Math.ceil(read.length / CHANNEL_GROUP)) || 1;
    const limits = this.#surface?.volumeLimits ?? ASSUMED_LIMITS;
    const grade = gradeOf(shot, room, limits, volumeSettingsOf(state.view).level);
    const labels = labelStacksOf(state, shot, limits);
    const positions = read.map(({ at }) => at);
    const bytes = labels.reduce(
      (sum, each) => sum + readBytesOf(each.shot, each.grade),
      readBytesOf(shot, grade, positions),
    );
    if (bytes > allowedBytes) return this.#showNothing({ awaitsBytes: bytes });
    for (const look of read) this.#session.windows.get(look);

    const target = stackOf(state, shot, grade, looks);
    const hasAll = (stack: Stack) => visible.every((look) => this.#whole(stack.jobs[look.channel]));
    const hasAny = (stack: Stack) =>
      stack.entry === shot.entry && visible.some((look) => this.#whole(stack.jobs[look.channel]));
    if (hasAll(target)) this.#held = target;
    else if (this.#held && !hasAny(this.#held)) this.#held = undefined;
    const coarse = this.#held ? undefined : previewOf(shot, grade, limits);
    const preview = coarse && stackOf(state, shot, coarse, looks);
    const shown = this.#held ?? (preview && hasAll(preview) ? preview : target);

    const [next] = framesAhead(state, 1);
    const later = next && { ...state, view: mergeView(state.view, next) };
    const upcoming = later
      ? [
          ...jobsOf(stackOf(later, shot, grade, looks), visible),
          ...labelStacksOf(later, shot, limits).map(({ job }) => job),
        ]
      : [];
    // Playback would otherwise wait for channels that it does not show.
    const needed = [...jobsOf(target, next ? visible : read), ...labels.map(({ job }) => job)];
    const wanting = (jobs: Job[], priority: number): Want[] => jobs.map((job) => ({ job, priority }));
    this.#tiles.want(
      [
        ...wanting(preview ? jobsOf(preview, visible) : [], PRIORITY.first),
        ...wanting(jobsOf(target, visible), PRIORITY.visible),
        ...wanting(needed, PRIORITY.aside),
        ...wanting(upcoming, PRIORITY.prefetch),
      ],
      jobsOf(shown, read).map(({ key }) => key),
    );

    // The labels of one moment are never drawn over the image of another.
    const picture = { shot, stack: shown, visible, labels: shown === target ? labels : [] };
    const finish = shown === preview ? "rough" : state.view.playback?.playing ? "whole" : "gradual";
    const buffering = upcoming.some((job) => !this.#tiles.isSettled(job));
    return {
      frame: this.#frameOf(state, picture, finish),
      progress: { ...this.#progressOf(state, picture, needed), buffering },
    };
  }

  #whole(job: Job | undefined): Loaded | undefined {
    const tile = job && this.#tiles.peek(job.key);
    return tile?.complete ? tile : undefined;
  }

  #drawable(job: Job | undefined): Loaded | undefined {
    const tile = this.#whole(job);
    return tile && isVoxels(tile.raster) ? tile : undefined;
  }

  #frameOf({ view }: State, { shot, stack, visible, labels }: Picture, finish: VolumeFrame["finish"]) {
    const channels = visible.flatMap((look) => {
      const [tile, window] = [this.#drawable(stack.jobs[look.channel]), this.#session.windows.peek(look)];
      const { color, colormap, invert, gamma } = look;
      return tile && window ? [{ tile, shading: { color, colormap, invert, gamma, window } }] : [];
    });
    const casts = [
      channelCastOf(shot, view, stack.grade, channels),
      ...labels.map((each) => {
        const tile = this.#drawable(each.job);
        return tile && labelCastOf(each.shot, view, each.grade, tile);
      }),
    ].filter((cast) => cast !== undefined);
    return casts.length > 0 ? { casts, finish } : undefined;
  }

  /** In level-0 pixels of the grade's image. */
  #failedIn(grade: VolumeGrade, job: Job): Box[] {
    const raster = this.#whole(job)?.raster;
    return (raster ? (isVoxels(raster) ? raster.failed : [grade.box]) : []).map((box) => inBasePixels(grade, box));
  }

  #progressOf(state: State, { shot, stack, visible, labels }: Picture, needed: Job[]): Progress {
    const jobs = jobsOf(stack, visible);
    const tiles = [...jobs, ...labels.map(({ job }) => job)].flatMap((job) => this.#whole(job) ?? []);
    const failed = [
      ...jobs.flatMap((job) => this.#failedIn(stack.grade, job)),
      ...labels.flatMap((each) => this.#failedIn(each.grade, each.job).map(each.shot.inImage)),
    ];
    const pending = needed.filter((job) => !this.#tiles.isSettled(job)).length;
    const arrived = needed.reduce((sum, { key }) => sum + (this.#tiles.peek(key)?.share ?? 0), 0);
    const { grade } = stack;
    return {
      ...NO_PROGRESS,
      pending,
      share: pending > 0 ? Math.floor((100 * arrived) / needed.length) / 100 : 1,
      problems: summarize(tiles.flatMap(({ failures }) => failures.map(({ problem }) => problem))),
      empty: tiles.length > 0 && failed.length === 0 && tiles.every(({ stored }) => !stored),
      clamped: momentOf(state, shot).clamped,
      volume: { level: shot.image.levels.indexOf(grade.level), step: grade.step, size: voxelsIn(grade), failed },
    };
  }
}

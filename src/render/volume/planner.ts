/** The Director's part in 3D: asks the workers for the voxels that the View needs, and makes a frame of those at hand. */

import { indexInLevel } from "../../model/image.ts";
import { MIB } from "../../model/limits.ts";
import { nth } from "../../model/numbers.ts";
import { levelKey } from "../../model/raster.ts";
import { isVoxels, type VolumeRequest, voxelsIn } from "../../model/volume.ts";
import { type Entry, KNOWN } from "../../view/entry.ts";
import { type Look, looksOf } from "../../view/looks.ts";
import { planeIn, type ShownPlane } from "../../view/planes.ts";
import type { Session } from "../../view/session.ts";
import { NO_PROGRESS, type Progress, type State } from "../../view/state.ts";
import { framesAhead } from "../../view/stepping.ts";
import { mergeView } from "../../view/view.ts";
import { volumeSettingsOf } from "../../view/volume/settings.ts";
import { nameOn, type Shot, shotOf, subjectOf } from "../../view/volume/shot.ts";
import { PRIORITY } from "../../workers/demand.ts";
import { summarize } from "../progress.ts";
import type { Job } from "../sheet.ts";
import type { Surface, VolumeLimits } from "../surface.ts";
import { type Loaded, Tiles, type Want } from "../tiles.ts";
import { sameVolumeFrame, type VolumeFrame, volumeFrameOf } from "./frame.ts";
import { gradeOf, inBasePixels, previewOf, readBytesOf, type VolumeGrade } from "./grade.ts";

/** Until there is a surface to ask. */
const ASSUMED_LIMITS: VolumeLimits = { side: 2048, bytes: 128 * MIB };

/**
 * An image with no more channels than this has all of them read, so that switching one costs nothing. With more, those
 * that are shown are read, and room is made for them this many at a time, so that the level seldom changes.
 */
const CHANNEL_GROUP = 4;

/** One moment of an image at one grade, with a job for each of its channels. */
interface Stack {
  entry: Entry;
  grade: VolumeGrade;
  jobs: Job[];
}

export interface VolumePlan {
  frame: VolumeFrame | undefined;
  progress: Progress;
}

/** The image's position on the axes that have sliders. */
function momentOf({ layout, view }: State, shot: Shot): ShownPlane {
  const index = Object.fromEntries(Object.entries(view.index).filter(([axis]) => axis !== nameOn(shot, 2)));
  return planeIn(layout, { ...view, index, projection: null }, shot.entry, shot.image);
}

function stackOf(state: State, shot: Shot, grade: VolumeGrade, looks: Look[]): Stack {
  const { entry, image, axes } = shot;
  const { level, box, step } = grade;
  const plane = momentOf(state, shot).index;
  const jobs = looks.map(({ at }): Job => {
    const index = indexInLevel(image, level, { ...plane, ...at }).map((i, axis) => (axes.includes(axis) ? 0 : i));
    const request: VolumeRequest = { reader: image.reader, url: image.url, level, axes, index, box, step };
    return {
      key: `${levelKey(request)} ${JSON.stringify([axes, index, box, step])}`,
      start: (loader, priority, onProgress) => ({
        call: loader.call("volume", request, priority, onProgress),
        owners: [entry],
      }),
    };
  });
  return { entry, grade, jobs };
}

function jobsOf({ jobs }: Stack, looks: Look[]): Job[] {
  return looks.map(({ channel }) => nth(jobs, channel));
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
    const looks = shot ? looksOf(scene, state.view, shot.entry, shot.image) : [];
    // Shared limits are measured on a guess at first, and again if the sampled members turn out to differ.
    const sample = looks.some(({ low, high }) => low === undefined || high === undefined) ? scene.sample : [];
    const needs = [
      ...(subject ? [{ entry: subject, known: KNOWN.fully, priority: PRIORITY.first }] : []),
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
    const room = Math.min(looks.length, CHANNEL_GROUP * Math.ceil(Math.max(1, read.length) / CHANNEL_GROUP));
    const limits = this.#surface?.volumeLimits ?? ASSUMED_LIMITS;
    const grade = gradeOf(shot, room, limits, volumeSettingsOf(state.view).level);
    const chunkOf = ({ at }: Look) =>
      `${indexInLevel(shot.image, grade.level, at).map((i, axis) => Math.floor(i / nth(grade.level.chunks, axis)))}`;
    const bytes = new Set(read.map(chunkOf)).size * readBytesOf(shot, grade);
    if (bytes > allowedBytes) return this.#showNothing({ awaitsBytes: bytes });
    for (const look of read) this.#session.windows.get(look);

    const target = stackOf(state, shot, grade, looks);
    const hasAll = (stack: Stack) => visible.every((look) => this.#tileOf(stack, look));
    const hasAny = (stack: Stack) => stack.entry === shot.entry && visible.some((look) => this.#tileOf(stack, look));
    if (hasAll(target)) this.#held = target;
    else if (this.#held && !hasAny(this.#held)) this.#held = undefined;
    const coarse = this.#held ? undefined : previewOf(shot, grade, limits);
    const preview = coarse && stackOf(state, shot, coarse, looks);
    const shown = this.#held ?? (preview && hasAll(preview) ? preview : undefined);

    const [next] = framesAhead(state, 1);
    const upcoming = next
      ? jobsOf(stackOf({ ...state, view: mergeView(state.view, next) }, shot, grade, looks), visible)
      : [];
    const wanting = (jobs: Job[], priority: number): Want[] => jobs.map((job) => ({ job, priority }));
    // Playback would otherwise wait for channels that it does not show.
    const needed = jobsOf(target, next ? visible : read);
    this.#tiles.want(
      [
        ...wanting(preview ? jobsOf(preview, visible) : [], PRIORITY.first),
        ...wanting(jobsOf(target, visible), PRIORITY.visible),
        ...wanting(needed, PRIORITY.aside),
        ...wanting(upcoming, PRIORITY.prefetch),
      ],
      shown ? jobsOf(shown, read).map(({ key }) => key) : [],
    );
    return {
      frame: shown && this.#frameOf(state, shot, shown, visible, shown === preview),
      progress: {
        ...this.#progressOf(state, shot, needed, shown ?? target, visible),
        buffering: upcoming.some((job) => !this.#tiles.isSettled(job)),
      },
    };
  }

  #tileOf({ jobs }: Stack, { channel }: Look): Loaded | undefined {
    const tile = this.#tiles.peek(jobs[channel]?.key ?? "");
    return tile?.complete ? tile : undefined;
  }

  #frameOf({ view }: State, shot: Shot, stack: Stack, visible: Look[], isPreview: boolean): VolumeFrame | undefined {
    const channels = visible.flatMap((look) => {
      const [tile, window] = [this.#tileOf(stack, look), this.#session.windows.peek(look)];
      const { color, colormap, invert, gamma } = look;
      return tile && window && isVoxels(tile.raster)
        ? [{ tile, shading: { color, colormap, invert, gamma, window } }]
        : [];
    });
    const finish = isPreview ? "rough" : view.playback?.playing ? "whole" : "gradual";
    return channels.length > 0 ? volumeFrameOf(shot, view, stack.grade, channels, finish) : undefined;
  }

  #progressOf(state: State, shot: Shot, needed: Job[], shown: Stack, visible: Look[]): Progress {
    const { grade } = shown;
    const tiles = visible.flatMap((look) => this.#tileOf(shown, look) ?? []);
    const failed = tiles.flatMap(({ raster }) => (isVoxels(raster) ? raster.failed : [grade.box]));
    const pending = needed.filter((job) => !this.#tiles.isSettled(job)).length;
    const arrived = needed.reduce((sum, { key }) => sum + (this.#tiles.peek(key)?.share ?? 0), 0);
    return {
      ...NO_PROGRESS,
      pending,
      share: pending > 0 ? Math.floor((100 * arrived) / needed.length) / 100 : 1,
      problems: summarize(tiles.flatMap(({ failures }) => failures.map(({ problem }) => problem))),
      empty: tiles.length > 0 && failed.length === 0 && tiles.every(({ stored }) => !stored),
      clamped: momentOf(state, shot).clamped,
      volume: {
        level: shot.image.levels.indexOf(grade.level),
        step: grade.step,
        size: voxelsIn(grade),
        failed: failed.map((box) => inBasePixels(grade, box)),
      },
    };
  }
}

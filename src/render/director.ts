import { toProblem, ViewerError } from "../model/problem.ts";
import { worldToScreen } from "../view/navigation/camera.ts";
import { KNOWN } from "../view/scene/entry.ts";
import type { Session } from "../view/session.ts";
import { cameraOf, NO_PROGRESS, type Progress, type State } from "../view/state.ts";
import { throttle } from "../view/throttle.ts";
import type { Camera, View } from "../view/view.ts";
import { PRIORITY } from "../workers/queue/demand.ts";
import { unplacedIn } from "./census.ts";
import { Contents } from "./contents.ts";
import type { Covering } from "./cover.ts";
import { LookAhead } from "./look-ahead.ts";
import { backdropWantsOf, coveringsOf, NOTHING_RECENT, planFor, remember, wantsOf } from "./plan.ts";
import { progressOf } from "./progress.ts";
import { rehearsalOf } from "./rehearsal.ts";
import { type Frame, type Surface, sameFrame, showsTiles } from "./surface.ts";
import { Tiles } from "./tiles.ts";
import type { VolumeFrame } from "./volume/frame.ts";
import type { VolumePlanner } from "./volume/planner.ts";

/** Tiles that arrive close together share a frame. The last of a picture has no other to wait for. */
const ARRIVAL_MS = 30;

/** A view that needs more decoded bytes than this is not read until the user agrees. */
const UNASKED_BYTES = 2e9;

/** The fields whose change leaves the last picture up for a while. */
const HELD_FIELDS = ["index", "projection", "channels", "channelSets", "images"] as const;

const INPUTS = ["view", "layout", "revision", "canvas", "pixelRatio", "glide", "allowedBytes"] as const;

const keysOf = (coverings: Covering[]) => coverings.flatMap(({ draws }) => draws.flatMap(({ keys }) => keys));
const isWhole = (coverings: Covering[]) => coverings.every(({ holes }) => holes.length === 0);
const isBlank = (coverings: Covering[]) => coverings.every(({ draws }) => draws.length === 0);

/** Keeps the canvas in step with the state: plans, asks the workers for what is missing, and draws what is there. */
export class Director {
  readonly #session: Session;
  readonly #tiles: Tiles;
  readonly #lookAhead: LookAhead;
  readonly #onArrival = throttle(() => this.#update(), ARRIVAL_MS);
  #surface: Surface | undefined;
  #isDue = false;
  #last: { frame: Frame; view: View; isWaiting: boolean } | undefined;
  #drawing: Promise<void> = Promise.resolve();
  /** For each part of the plan, the last View whose plane and channels were on screen there. */
  #shown: View[] = [];
  #recent = NOTHING_RECENT;
  #samples = false;
  #isRehearsed = false;
  #rehearsal: Covering[] | undefined;
  #isPlaying = false;
  #volumes: VolumePlanner | "loading" | undefined;
  #waiters: (() => void)[] = [];

  constructor(session: Session) {
    this.#session = session;
    this.#lookAhead = new LookAhead(session.windows);
    this.#tiles = new Tiles(
      session.loader,
      (isLast) => (isLast ? this.#schedule() : this.#onArrival()),
      async (tile, demand) => this.#surface?.upload?.(tile, demand),
    );
    session.store.subscribe((state, before) => {
      if (state.scene !== before.scene) this.#forget();
      if (state.layout.key !== before.layout.key) this.#recent = NOTHING_RECENT;
      if (state.view.mode !== before.view.mode) this.#shown = this.#shown.slice(0, 1);
      if (state.view.playback?.playing && !this.#isPlaying) void this.#play();
      if (INPUTS.some((input) => state[input] !== before[input])) this.#schedule();
    });
  }

  /** Draws on this surface from now on. Textures die with the one before, so its tiles are read again. */
  attach(surface: Surface): void {
    if (this.#surface) this.#tiles.clear();
    this.#surface?.close();
    this.#surface = surface;
    this.#last = undefined;
    this.#schedule();
  }

  /** Tries again whatever has failed. */
  retry(): void {
    const { scene } = this.#session.state;
    if (!scene.lead) {
      void this.#session.opener.reopen();
      return;
    }
    this.#session.connection.resume();
    scene.retry();
    this.#tiles.retry();
    this.#session.windows.clear();
    this.#session.store.setState(({ retries }) => ({ retries: retries + 1 }));
    this.#schedule();
  }

  /** Resolves once all that the view needs is on screen or has failed for good. */
  async idle(): Promise<void> {
    for (;;) {
      if (this.#isDue) this.#onArrival.now();
      if (!this.#isSettled) await new Promise<void>((resolve) => this.#waiters.push(resolve));
      else {
        await this.#drawn();
        if (this.#isSettled) return;
      }
    }
  }

  /** Resolves once the present frame is on screen, and the one that playback shows next has loaded. */
  async nextFrame(): Promise<void> {
    for (;;) {
      await this.idle();
      const { progress, view } = this.#session.state;
      if (!view.playback?.playing || (!progress.buffering && progress.awaitsBytes === undefined)) return;
      await new Promise<void>((resolve) => this.#waiters.push(resolve));
    }
  }

  /** A PNG data URL of the present state, as far as that has loaded. */
  async snapshot(): Promise<string> {
    await this.#drawn();
    if (this.#surface) return this.#surface.snapshot();
    throw new ViewerError("no-webgl2", "There is no picture to take, because this browser cannot draw one.");
  }

  async #play(): Promise<void> {
    const session = this.#session;
    this.#isPlaying = true;
    try {
      const { play } = await import("./player.ts");
      while (session.state.view.playback?.playing) await play(session, this);
    } catch (error) {
      session.setView({ playback: null });
      session.notify(toProblem(error));
    }
    this.#isPlaying = false;
  }

  async #drawn(): Promise<void> {
    for (let drawing: Promise<void> | undefined; drawing !== this.#drawing; await drawing) {
      if (!drawing || this.#isDue) this.#onArrival.now();
      drawing = this.#drawing;
    }
  }

  get #isSettled(): boolean {
    const { progress, glide } = this.#session.state;
    return !this.#isDue && !this.#session.isBusy && progress.pending === 0 && !glide;
  }

  #forget(): void {
    this.#tiles.clear();
    this.#shown = [];
    this.#recent = NOTHING_RECENT;
    this.#lookAhead.forget();
    this.#samples = false;
  }

  #schedule(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => this.#isDue && this.#onArrival.now());
  }

  #update(): void {
    this.#isDue = false;
    const { state } = this.#session;
    const camera = cameraOf(state);
    if (camera && state.view.mode === "volume") this.#showVolume(state);
    else if (camera) this.#show(state, camera);
    else {
      state.scene.want(unplacedIn(state.layout));
      this.#present(state, undefined, [], { ...NO_PROGRESS, pending: state.scene.backlog });
    }
    for (const wake of this.#waiters.splice(0)) wake();
  }

  /** The plane stays up while the code for 3D loads. */
  #showVolume(state: State): void {
    this.#tiles.want([], []);
    if (typeof this.#volumes === "object") {
      const { frame, progress } = this.#volumes.plan(state, this.#surface, Math.max(UNASKED_BYTES, state.allowedBytes));
      this.#present(state, undefined, [], progress, true, frame);
    } else if (!this.#volumes) this.#drawing = this.#session.track(this.#loadVolumes());
  }

  async #loadVolumes(): Promise<void> {
    this.#volumes = "loading";
    try {
      const { VolumePlanner } = await import("./volume/planner.ts");
      this.#volumes = new VolumePlanner(this.#session, this.#onArrival);
    } catch (error) {
      this.#volumes = undefined;
      this.#session.setView({ mode: "plane" });
      this.#session.notify(toProblem(error));
    }
    this.#schedule();
  }

  #show(state: State, camera: Camera): void {
    const { windows } = this.#session;
    const peek = (key: string) => this.#tiles.peek(key);
    const contents = new Contents(state, windows);
    const plan = planFor(state, camera, contents, this.#recent);
    const fresh = plan.parts.map((part) => coveringsOf(part, peek));
    let coverings = fresh.flat();
    if (plan.bytes > Math.max(UNASKED_BYTES, state.allowedBytes)) {
      this.#tiles.want([], keysOf(coverings));
      state.scene.want([]);
      this.#present(state, camera, coverings, { ...NO_PROGRESS, awaitsBytes: plan.bytes });
      return;
    }
    for (const look of contents.unmeasured) windows.get(look);
    // Shared limits are measured on a guess at first, and again if the sampled members turn out to differ.
    this.#samples ||= contents.unmeasured.length > 0;
    const sample = this.#samples ? state.scene.sample.filter(({ known }) => known < KNOWN.glanced) : [];
    const old = fresh.map((part, i) => this.#hold(state, camera, i, part));
    coverings = fresh.flatMap((part, i) => old[i] ?? part);
    // Tiles are asked for where the camera is going; on the way, whatever is at hand is drawn.
    if (state.glide)
      coverings = coveringsOf(planFor(state, state.glide, new Contents(state, windows), this.#recent).strata, peek);

    const visible = wantsOf(plan, PRIORITY.visible);
    const needed = [...visible, ...backdropWantsOf(plan, !old.some(Boolean) && !isWhole(coverings))];
    const ahead = state.view.playback?.playing ? this.#lookAhead.framesToPlay(state, camera, plan) : undefined;
    this.#tiles.want([...needed, ...(ahead?.flat() ?? this.#lookAhead.nextPlane(state, camera))], keysOf(coverings));

    const { doubted, ...progress } = progressOf(plan, needed, this.#tiles);
    const checks = doubted.map((entry) => ({ entry, known: KNOWN.fully, priority: PRIORITY.first }));
    const needs = [
      ...plan.needs,
      ...checks,
      ...sample.map((entry) => ({ entry, known: KNOWN.glanced, priority: PRIORITY.visible })),
    ];
    state.scene.want(needs);
    this.#recent = remember(this.#recent, plan, progress.pending > 0);
    const reads = state.scene.backlog + windows.backlog;
    const isComplete = windows.backlog === 0 && visible.every(({ job }) => this.#tiles.isSettled(job));
    const buffering = ahead?.[0]?.some(({ job }) => !this.#tiles.isSettled(job));
    const checking = isComplete && progress.pending === 0 && needs.every(({ priority }) => priority >= PRIORITY.check);
    const overall = {
      ...progress,
      buffering,
      checking,
      share: isComplete ? 1 : progress.share,
      pending: progress.pending + reads,
    };
    if (this.#surface && !this.#isRehearsed) {
      this.#isRehearsed = true;
      const speck = isBlank(coverings) ? rehearsalOf(plan) : undefined;
      this.#rehearsal = speck && [{ draws: [speck], holes: [] }];
    }
    if (!isBlank(coverings) || isComplete) this.#rehearsal = undefined;
    this.#present(state, state.glide ?? camera, this.#rehearsal ?? coverings, overall, isComplete);
  }

  /**
   * The last plane of a part, which stays up until the present one covers it. Another kind of projection may take long,
   * and is shown as it grows.
   */
  #hold(state: State, camera: Camera, part: number, fresh: Covering[]): Covering[] | undefined {
    const [{ view }, held] = [state, this.#shown[part]];
    const kindOf = ({ projection }: View) => `${projection?.axis} ${projection?.mode}`;
    const differs = held && HELD_FIELDS.some((field) => view[field] !== held[field]);
    if (differs && !isWhole(fresh) && (kindOf(view) === kindOf(held) || isBlank(fresh))) {
      const plan = planFor(state, camera, new Contents(state, this.#session.windows, held), this.#recent);
      const old = coveringsOf(plan.parts[part] ?? [], (key) => this.#tiles.peek(key));
      if (!isBlank(old)) return old;
    }
    this.#shown[part] = view;
    return undefined;
  }

  #present(
    state: State,
    camera: Camera | undefined,
    coverings: Covering[],
    progress: Progress,
    isComplete = true,
    volume?: VolumeFrame,
  ): void {
    const { canvas, pixelRatio } = state;
    const groups = coverings.map(({ draws }) => draws).filter((draws) => draws.length > 0);
    const frame = {
      groups,
      volume,
      canvas,
      pixelRatio,
      worldToScreen: worldToScreen(camera ?? { center: [0, 0], size: [1, 1] }, canvas),
    };
    // What the user did, the first pixels and the finished picture are shown at once; the steps between need not be.
    const last = this.#last;
    const isUrgent =
      !last ||
      !showsTiles(last.frame) ||
      last.view !== state.view ||
      last.frame.canvas !== canvas ||
      state.glide !== undefined ||
      isComplete;
    const isNew = !last || !sameFrame(frame, last.frame);
    if (this.#surface && (isNew || (isUrgent && last?.isWaiting))) {
      const sent = { frame, view: state.view, isWaiting: !isUrgent };
      this.#last = sent;
      this.#drawing = this.#surface.draw(frame, isUrgent).then(() => {
        sent.isWaiting = false;
      });
    }
    if (progress.pending === 0) void this.#drawing.then(() => this.#surface?.rest?.());
    if (JSON.stringify(progress) !== JSON.stringify(state.progress)) this.#session.store.setState({ progress });
  }
}

import { clamp } from "../model/numbers.ts";
import type { Windows } from "../view/channels/windows.ts";
import { sliderIndex } from "../view/layout/planes.ts";
import { framesAhead } from "../view/navigation/stepping.ts";
import type { State } from "../view/state.ts";
import { type Camera, mergeView, type ViewChange } from "../view/view.ts";
import { PRIORITY } from "../workers/queue/demand.ts";
import { Contents } from "./contents.ts";
import { backdropWantsOf, NOTHING_RECENT, type Plan, planFor, wantsOf } from "./plan.ts";
import type { Want } from "./tiles.ts";

/** The next plane is fetched ahead only where that is cheap. */
const PREFETCH_BYTES = 256e6;

const MOST_FRAMES_AHEAD = 8;

/** All that a view to come needs, in two bands. */
function wantsAhead(plan: Plan, band: number): Want[] {
  return [...wantsOf(plan, band), ...backdropWantsOf(plan, false).map(({ job }) => ({ job, priority: band + 1 }))];
}

/** Chooses the tiles to fetch for planes that are not on screen yet. */
export class LookAhead {
  readonly #windows: Windows;
  #index = new Map<string, number>();
  /** The last move through the planes. */
  #step: { axis: string; by: number } | undefined;

  constructor(windows: Windows) {
    this.#windows = windows;
  }

  /** Playback always asks for its next frame, and for up to a second's worth where frames are cheap. */
  framesToPlay(state: State, camera: Camera, { bytes, mosaicUpTo }: Plan): Want[][] {
    const affordable = mosaicUpTo === undefined ? Math.floor(PREFETCH_BYTES / 2 / Math.max(1, bytes)) : 1;
    const count = clamp(Math.min(affordable, Math.ceil(state.view.playback?.rate ?? 1)), 1, MOST_FRAMES_AHEAD);
    return framesAhead(state, count).map((change, i) =>
      wantsAhead(this.#planAfter(state, camera, change), PRIORITY.prefetch + 2 * i),
    );
  }

  /** The plane that would continue the last move, which it learns from the states that it is given. */
  nextPlane(state: State, camera: Camera): Want[] {
    const index = sliderIndex(state.layout, state.view);
    for (const [axis, at] of Object.entries(index)) {
      const before = this.#index.get(axis) ?? at;
      if (at !== before) this.#step = { axis, by: Math.sign(at - before) };
    }
    this.#index = new Map(Object.entries(index));
    if (!this.#step) return [];
    const { axis, by } = this.#step;
    const plan = this.#planAfter(state, camera, { index: { [axis]: (index[axis] ?? 0) + by } });
    return plan.mosaicUpTo !== undefined || plan.bytes > PREFETCH_BYTES ? [] : wantsAhead(plan, PRIORITY.prefetch);
  }

  forget(): void {
    this.#index.clear();
    this.#step = undefined;
  }

  #planAfter(state: State, camera: Camera, change: ViewChange): Plan {
    const later = { ...state, view: mergeView(state.view, change) };
    return planFor(later, camera, new Contents(later, this.#windows), NOTHING_RECENT);
  }
}

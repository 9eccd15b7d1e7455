/** Undo and redo of changes to the View. Opening other sources starts afresh; Back is what undoes that. */

import type { StoreApi } from "zustand/vanilla";
import { createStore } from "zustand/vanilla";
import type { State } from "./state.ts";
import { isRecord, type View } from "./view.ts";

const MOST_STEPS = 200;
/** Changes to one setting that follow each other this closely are one step, as the notches of a wheel are. */
const PAUSE_MS = 600;

/** The paths of the settings that differ. A camera is one setting, and so is a list of numbers. */
function differences(a: unknown, b: unknown, path = ""): string[] {
  const isWhole = (value: unknown) =>
    value !== undefined && !isRecord(value) && !(Array.isArray(value) && value.every(isRecord));
  if (a === b) return [];
  if (path === "/camera" || isWhole(a) || isWhole(b))
    return JSON.stringify(a ?? null) === JSON.stringify(b ?? null) ? [] : [path];
  const [before, after] = [new Map(Object.entries(a ?? {})), new Map(Object.entries(b ?? {}))];
  const keys = new Set([...before.keys(), ...after.keys()]);
  return [...keys].flatMap((key) => differences(before.get(key), after.get(key), `${path}/${key}`));
}

/** The fields that undo leaves as they are. */
const asideIn = ({ panel, playback }: View) => ({ panel, playback });

/** The part of a session that history needs. */
interface Viewing {
  store: StoreApi<State>;
  state: State;
  opener: { isFollowing: boolean };
  replaceView(view: View): void;
}

export class History {
  readonly store = createStore<{ past: View[]; future: View[] }>(() => ({ past: [], future: [] }));
  readonly #session: Viewing;
  /** The step that the next change may still join. */
  #open: { topic: string; time: number } | undefined;
  #isHeld = false;
  #releasing: ReturnType<typeof setTimeout> | undefined;
  #isUnrecorded = false;

  constructor(session: Viewing) {
    this.#session = session;
    session.store.subscribe((state, before) => {
      if (state.scene !== before.scene && `${state.scene.sources}` !== `${before.scene.sources}`) return this.#forget();
      // What a link says on opening, and a camera that follows the size of the canvas, are not the user's doing.
      const isOpening = session.opener.isFollowing && this.store.getState().past.length === 0;
      if (state.view !== before.view && state.canvas === before.canvas && !isOpening)
        this.#record(before.view, state.view);
    });
  }

  /** Begins a step, which takes all changes until the release. */
  hold(): void {
    clearTimeout(this.#releasing);
    this.#open = undefined;
    this.#isHeld = true;
  }

  /** A click comes just after the release of its button, and still belongs to the step. */
  release(): void {
    this.#releasing = setTimeout(() => {
      this.#open = undefined;
      this.#isHeld = false;
    });
  }

  /** Makes changes that are no step of the user's, such as those of playback. */
  unrecorded(change: () => void): void {
    this.#isUnrecorded = true;
    try {
      change();
    } finally {
      this.#isUnrecorded = false;
    }
  }

  undo(): void {
    const { past, future } = this.store.getState();
    const view = past.at(-1);
    if (view) this.#restore(view, past.slice(0, -1), [...future, this.#session.state.view]);
  }

  redo(): void {
    const { past, future } = this.store.getState();
    const view = future.at(-1);
    if (view) this.#restore(view, [...past, this.#session.state.view], future.slice(0, -1));
  }

  #forget(): void {
    this.#open = undefined;
    this.store.setState({ past: [], future: [] });
  }

  #record(before: View, after: View): void {
    if (this.#isUnrecorded) return;
    const topic = differences(before, { ...after, ...asideIn(before) }).join();
    if (topic === "") return;
    const [open, time] = [this.#open, performance.now()];
    this.#open = { topic, time };
    if (open && (this.#isHeld || (open.topic === topic && time - open.time < PAUSE_MS))) return;
    this.store.setState(({ past }) => ({ past: [...past.slice(1 - MOST_STEPS), before], future: [] }));
  }

  #restore(view: View, past: View[], future: View[]): void {
    this.#open = undefined;
    this.store.setState({ past, future });
    this.#session.store.setState({ glide: undefined });
    this.unrecorded(() => this.#session.replaceView({ ...view, ...asideIn(this.#session.state.view) }));
  }
}

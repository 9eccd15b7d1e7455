import type { Windows } from "../channels/windows.ts";
import { Session } from "../session.ts";

/**
 * A session that starts as a copy of another, and shares its scene and its measured limits. Its View is its own, so a
 * movie can be stepped through while the user's View, address and history stay as they are.
 */
export class Understudy extends Session {
  override readonly windows: Windows;
  readonly #original: Session;
  readonly #unsubscribe: () => void;

  constructor(original: Session, pixelRatio: number) {
    const { state } = original;
    super(original.loader, "about:blank", state.canvas);
    this.#original = original;
    this.windows = original.windows;
    this.store.setState({
      ...state,
      view: { ...state.view, playback: null },
      pixelRatio,
      glide: undefined,
      pointer: undefined,
    });
    this.#unsubscribe = original.store.subscribe(({ revision }, before) => {
      if (revision !== before.revision) this.store.setState((own) => ({ revision: own.revision + 1 }));
    });
  }

  override get isBusy(): boolean {
    return super.isBusy || this.#original.isBusy;
  }

  /** Goes back to an empty scene, which ends all that was being read for it. */
  dismiss(): void {
    this.#unsubscribe();
    this.store.setState(this.store.getInitialState());
  }
}

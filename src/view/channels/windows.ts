import type { Window } from "../../model/image.ts";
import { completeWindow } from "../../model/statistics.ts";
import type { Loader } from "../../workers/loader.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import type { Look } from "./looks.ts";

/** Display limits for channels whose file gives none, measured once each and when first asked for. */
export class Windows {
  readonly #loader: Loader;
  readonly #onChange: () => void;
  readonly #measured = new Map<string, Window>();
  readonly #versions = new Map<string, number>();
  readonly #pending = new Map<string, () => void>();

  constructor(loader: Loader, onChange: () => void) {
    this.#loader = loader;
    this.#onChange = onChange;
  }

  get backlog(): number {
    return this.#pending.size;
  }

  /** The look's limits as far as they are known. */
  peek(look: Look): Window | undefined {
    if (look.low !== undefined && look.high !== undefined) return [look.low, look.high];
    const measured = this.#measured.get(look.surveyKey);
    return measured && completeWindow(look, measured);
  }

  /** Whether the look needs a measurement that has not been made, or was made of members that have since changed. */
  isDue({ low, high, surveyKey, surveyVersion }: Look): boolean {
    return (low === undefined || high === undefined) && this.#versions.get(surveyKey) !== surveyVersion;
  }

  /** The limits as far as they are known, and starts measuring if that is due. */
  get(look: Look): Window | undefined {
    const key = look.surveyKey;
    if (!this.isDue(look) || this.#pending.has(key)) return this.peek(look);
    const note = (measured: Window) => {
      this.#measured.set(key, measured);
      this.#onChange();
    };
    const call = this.#loader.call("window", look.survey(), PRIORITY.first, note);
    this.#pending.set(key, call.cancel);
    // What keeps this from being measured fails the tiles too, and they say why.
    void call.result
      .catch((): Window => [0, 1])
      .then((measured) => {
        this.#pending.delete(key);
        this.#versions.set(key, look.surveyVersion);
        note(measured);
      });
    return this.peek(look);
  }

  /** Stops measuring, and forgets what was measured. */
  clear(): void {
    for (const cancel of this.#pending.values()) cancel();
    this.#pending.clear();
    this.#measured.clear();
    this.#versions.clear();
  }
}

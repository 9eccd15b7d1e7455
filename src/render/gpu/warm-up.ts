/**
 * Linking a program waits for all that the GPU has queued, which in the midst of a zoom holds up the main thread for
 * long. So those that a picture may come to need are linked while nothing else goes on.
 */

import { pause } from "../../view/throttle.ts";
import { gpuFinished } from "./fence.ts";
import type { PlaneLayers } from "./plane-layers.ts";

const QUIET_MS = 400;
const BETWEEN_MS = 50;
/** A GPU that answers more slowly than this is busy, with the rest of the page if not with us. */
const PROMPT_MS = 20;
const MOST_TRIES = 10;

export class WarmUp {
  readonly #gl: WebGL2RenderingContext;
  readonly #layers: PlaneLayers;
  readonly #prepare: () => void;
  #run = 0;

  /** `prepare` has deck.gl make the layers that were added. */
  constructor(gl: WebGL2RenderingContext, layers: PlaneLayers, prepare: () => void) {
    this.#gl = gl;
    this.#layers = layers;
    this.#prepare = prepare;
  }

  /** One program at a time, until `stop`. */
  async start(): Promise<void> {
    const run = ++this.#run;
    for (let waitMs = QUIET_MS; ; waitMs = BETWEEN_MS) {
      const program = this.#layers.foreseen;
      if (!program || !(await this.#lull(run, waitMs)) || this.#gl.isContextLost()) return;
      this.#layers.add(program);
      this.#prepare();
    }
  }

  stop(): void {
    this.#run++;
  }

  /** Waits for a moment when the GPU is free. Gives false if none comes while this is the present run. */
  async #lull(run: number, afterMs: number): Promise<boolean> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      await pause(tries === 0 ? afterMs : QUIET_MS);
      if (run !== this.#run) return false;
      const start = performance.now();
      await gpuFinished(this.#gl);
      if (performance.now() - start < PROMPT_MS) return run === this.#run;
    }
    return false;
  }
}

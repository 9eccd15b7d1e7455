/**
 * Linking a program waits for all that the GPU has queued, which in the midst of a zoom holds up the main thread for
 * long. So those that a picture may come to need are linked while nothing else goes on.
 */

import type { Pass } from "./passes.ts";
import { programName } from "./passes.ts";

const QUIET_MS = 400;
const BETWEEN_MS = 50;

/** Averaged tiles are floats whatever the image's type, and a gamma or a colormap is one click away. */
function relativesOf(pass: Pass): Pass[] {
  return (["Uint16", "Float32"] as const).flatMap((sampler) =>
    [false, true].map((curved) => ({ ...pass, program: { ...pass.program, sampler, curved } })),
  );
}

export class WarmUp {
  readonly #link: (pass: Pass) => void;
  readonly #linked = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(link: (pass: Pass) => void) {
    this.#link = link;
  }

  /** One program at a time, until `stop`. */
  start(drawn: Pass[], afterMs = QUIET_MS): void {
    this.stop();
    const next = drawn
      .filter(({ paint }) => paint.kind === "channels")
      .flatMap(relativesOf)
      .find((pass) => !this.#linked.has(programName(pass)));
    if (!next) return;
    this.#timer = setTimeout(() => {
      this.#linked.add(programName(next));
      this.#link(next);
      this.start(drawn, BETWEEN_MS);
    }, afterMs);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}

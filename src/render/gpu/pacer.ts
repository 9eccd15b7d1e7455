/** When frames are drawn. Only the latest one asked for is, and never while the GPU is busy with the one before. */

import { gpuFinished } from "./fence.ts";

/** Browsers give no animation frames to a hidden tab or an iframe out of sight; callers still get their answer. */
const FRAME_TIMEOUT_MS = 100;

/** A frame that only shows more of a picture that is still loading waits this many times as long as the last one took. */
const REST_FACTOR = 6;

const LONGEST_REST_MS = 2000;

/** An animation frame that has been under way for this long has missed its turn on the screen. */
const LATE_MS = 16;

/**
 * Browsers handle the pointer in the task of the animation frame. Where that has made the frame late, drawing gets a
 * task of its own, so that the two do not add up to one long task.
 */
function nextAnimationFrame(run: () => void): Promise<void> {
  return new Promise((resolve) => {
    const once = () => {
      cancelAnimationFrame(request);
      clearTimeout(timer);
      resolve();
      run();
    };
    const request = requestAnimationFrame((start) => {
      if (performance.now() - start < LATE_MS) return once();
      clearTimeout(timer);
      timer = setTimeout(once);
    });
    let timer = setTimeout(once, FRAME_TIMEOUT_MS);
  });
}

/**
 * Where WebGL runs in software a frame takes the same cores as decoding does, and frames that queue up block the
 * main thread. On a real GPU a frame costs so little that this changes nothing.
 */
export function pace(gl: WebGL2RenderingContext) {
  let next: { work: () => void; isUrgent: boolean } | undefined;
  let running: Promise<void> | undefined;
  let upcoming: Promise<void> | undefined;
  let restUntil = 0;
  let endRest = () => {};

  async function run(before: Promise<void> | undefined): Promise<void> {
    await before;
    if (!next?.isUrgent) {
      await new Promise<void>((resolve) => {
        endRest = resolve;
        setTimeout(resolve, restUntil - performance.now());
      });
    }
    let start = 0;
    await nextAnimationFrame(() => {
      const due = next;
      [next, upcoming, start] = [undefined, undefined, performance.now()];
      due?.work();
    });
    await gpuFinished(gl);
    const now = performance.now();
    restUntil = now + Math.min(LONGEST_REST_MS, REST_FACTOR * (now - start));
  }

  return (work: () => void, isUrgent: boolean): Promise<void> => {
    next = { work, isUrgent: isUrgent || next?.isUrgent === true };
    if (isUrgent) endRest();
    if (!upcoming) running = upcoming = run(running);
    return upcoming;
  };
}

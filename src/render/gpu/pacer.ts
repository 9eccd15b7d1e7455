/** When frames are drawn. Only the latest one asked for is, and never while the GPU is busy with the one before. */

import { pause } from "../../view/throttle.ts";

/** Browsers give no animation frames to a hidden tab or an iframe out of sight; callers still get their answer. */
const FRAME_TIMEOUT_MS = 100;
const POLL_MS = 8;
const LONGEST_WAIT_MS = 3000;

/** A frame that only shows more of a picture that is still loading waits this many times as long as the last one took. */
const REST_FACTOR = 6;

const LONGEST_REST_MS = 2000;

/** The drawing of one frame. It may be prepared and then dropped for a later one, or run without being prepared. */
interface Work {
  prepare?(): Promise<void>;
  run(): void;
}

function nextAnimationFrame(run: () => void): Promise<void> {
  return new Promise((resolve) => {
    const once = () => {
      cancelAnimationFrame(request);
      clearTimeout(timer);
      resolve();
      run();
    };
    const request = requestAnimationFrame(once);
    const timer = setTimeout(once, FRAME_TIMEOUT_MS);
  });
}

async function gpuFinished(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  gl.flush();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED && performance.now() < deadline)
    await pause(POLL_MS);
  gl.deleteSync(fence);
}

/**
 * Where WebGL runs in software a frame takes the same cores as decoding does, and frames that queue up block the
 * main thread. On a real GPU a frame costs so little that this changes nothing.
 */
export function pace(gl: WebGL2RenderingContext) {
  let next: { work: Work; isUrgent: boolean } | undefined;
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
    await next?.work.prepare?.();
    let start = 0;
    await nextAnimationFrame(() => {
      const due = next;
      [next, upcoming, start] = [undefined, undefined, performance.now()];
      due?.work.run();
    });
    await gpuFinished(gl);
    const now = performance.now();
    restUntil = now + Math.min(LONGEST_REST_MS, REST_FACTOR * (now - start));
  }

  return (work: Work, isUrgent: boolean): Promise<void> => {
    next = { work, isUrgent: isUrgent || next?.isUrgent === true };
    if (isUrgent) endRest();
    if (!upcoming) running = upcoming = run(running);
    return upcoming;
  };
}

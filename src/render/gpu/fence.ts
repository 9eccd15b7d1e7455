import { pause } from "../../view/throttle.ts";

const LONGEST_POLL_MS = 8;
const LONGEST_WAIT_MS = 3000;

/** Resolves once the GPU has done all that it has been given, without holding up this thread. */
export async function gpuFinished(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!fence) return;
  gl.flush();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  const isBusy = () => gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED;
  for (let ms = 1; isBusy() && performance.now() < deadline; ms = Math.min(2 * ms, LONGEST_POLL_MS)) await pause(ms);
  gl.deleteSync(fence);
}

import type { Point } from "../../model/geometry.ts";
import { cameraAt, zoomOf } from "../../view/navigation/camera.ts";
import type { Session } from "../../view/session.ts";
import { cameraOf } from "../../view/state.ts";
import type { Camera } from "../../view/view.ts";

const GLIDE_MS = 320;

/** Carries the state's `glide` camera to the View's, and then clears it. */
export function attachGlide(session: Session): void {
  const stillness = matchMedia("(prefers-reduced-motion: reduce)");
  let reached: Camera | undefined;

  function start(from: Camera): void {
    const began = performance.now();
    const advance = () => {
      const { canvas, glide } = session.state;
      if (glide !== mine) return;
      const to = cameraOf(session.state);
      const time = stillness.matches ? 1 : (performance.now() - began) / GLIDE_MS;
      reached = mine = to && time < 1 ? between(from, to, 1 - (1 - time) ** 3, canvas) : undefined;
      session.store.setState({ glide: mine });
      // A timer rather than an animation frame, which a hidden page would never get.
      if (mine) setTimeout(advance, 16);
    };
    let mine: Camera | undefined = from;
    queueMicrotask(advance);
  }

  session.store.subscribe(({ glide }, before) => {
    if (glide && glide !== before.glide && glide !== reached) start(glide);
  });
}

/** The zoom changes by equal factors, and the centre keeps pace with the size so that the target does not swing. */
function between(from: Camera, to: Camera, share: number, canvas: Point): Camera {
  const [start, end] = [zoomOf(from, canvas), zoomOf(to, canvas)];
  const zoom = start * (end / start) ** share;
  const along = Math.abs(Math.log(end / start)) < 0.01 ? share : (1 / zoom - 1 / start) / (1 / end - 1 / start);
  const mix = (axis: 0 | 1) => from.center[axis] + along * (to.center[axis] - from.center[axis]);
  return cameraAt([mix(0), mix(1)], zoom, canvas);
}

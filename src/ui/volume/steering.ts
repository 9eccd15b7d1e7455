/** Mouse, touch and keys in the 3D view. They take their events before those of the plane can. */

import { distance, type Point } from "../../model/geometry.ts";
import type { Session } from "../../view/session.ts";
import { dragVolume, resetPose, turnBy, zoomVolume } from "../../view/volume/orbit.ts";
import { DIRECTIONS, isSpokenFor, ZOOM_STEP } from "../page/keys.ts";
import { gripOf, pointOn, wheelZoomOf } from "../page/pointing.ts";

/** For a drag across the shorter side of the canvas, and for a key. */
const DEGREES = { drag: 180, key: 15 };
const PAN_SHARE = 0.125;
const LEFT_BUTTON = 1;
const LABEL = "Volume. Arrow keys turn it, or with Shift move it; plus and minus zoom.";

/** Whether the key has a meaning of its own in 3D. */
function press(session: Session, { key, shiftKey }: KeyboardEvent): boolean {
  const [direction, [width, height]] = [DIRECTIONS[key], session.state.canvas];
  if (direction && shiftKey)
    dragVolume(session, [direction[0] * PAN_SHARE * width, direction[1] * PAN_SHARE * height], [0, 0]);
  else if (direction) turnBy(session, { azimuth: direction[0] * DEGREES.key, elevation: direction[1] * DEGREES.key });
  else if (/^[-_+=]$/.test(key)) zoomVolume(session, "+=".includes(key) ? ZOOM_STEP : 1 / ZOOM_STEP);
  else if (/^([fo0]|Home)$/i.test(key)) resetPose(session);
  else if (key === "Escape") session.setView({ mode: "plane" });
  else return false;
  return true;
}

/** Until the signal is aborted. */
export function steerVolume(stage: HTMLElement, session: Session, signal: AbortSignal): void {
  const pointers = new Map<number, Point>();
  const pointOf = (event: MouseEvent) => pointOn(stage, event);
  const onCanvas = <K extends keyof HTMLElementEventMap>(type: K, handle: (event: HTMLElementEventMap[K]) => void) => {
    const listener = (event: HTMLElementEventMap[K]) => {
      const { target } = event;
      if (target === stage || target === stage.querySelector("canvas")) handle(event);
    };
    stage.addEventListener(type, listener, { capture: true, passive: false, signal });
  };

  onCanvas("pointerdown", (event) => {
    event.stopImmediatePropagation();
    if (event.isTrusted) stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    stage.toggleAttribute("data-dragging", true);
  });

  onCanvas("pointermove", (event) => {
    event.stopImmediatePropagation();
    if (!pointers.has(event.pointerId)) return;
    const before = gripOf(pointers);
    pointers.set(event.pointerId, pointOf(event));
    const after = gripOf(pointers);
    const [from, to] = [before.center, after.center];
    if (pointers.size > 1 || event.shiftKey || event.buttons > LEFT_BUTTON) {
      dragVolume(session, from, to, before.span > 0 && after.span > 0 ? after.span / before.span : 1);
    } else if (distance(from, to) > 0) {
      const perPixel = DEGREES.drag / Math.min(...session.state.canvas);
      turnBy(session, { azimuth: (to[0] - from[0]) * perPixel, elevation: (to[1] - from[1]) * perPixel });
    }
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    onCanvas(type, ({ pointerId }) => {
      pointers.delete(pointerId);
      stage.toggleAttribute("data-dragging", pointers.size > 0);
    });
  }

  onCanvas("contextmenu", (event) => event.preventDefault());
  onCanvas("dblclick", (event) => zoomVolume(session, event.shiftKey ? 1 / 2 : 2, pointOf(event)));

  const onWheel = (event: WheelEvent) => {
    // With Shift the wheel steps through time, and a list over the canvas scrolls, as they do for a plane.
    if (event.shiftKey || (event.target instanceof Element && event.target.closest(".scrolls"))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    zoomVolume(session, wheelZoomOf(event), pointOf(event));
  };
  stage.addEventListener("wheel", onWheel, { capture: true, passive: false, signal });

  const onKey = (event: KeyboardEvent) => isSpokenFor(event) || (press(session, event) && event.preventDefault());
  document.addEventListener("keydown", onKey, { signal });

  const relabel = (label: string) => stage.querySelector("canvas")?.setAttribute("aria-label", label);
  const labelBefore = stage.querySelector("canvas")?.getAttribute("aria-label") ?? "";
  relabel(LABEL);
  stage.style.cursor = "grab";
  session.store.setState({ pointer: undefined });
  signal.addEventListener("abort", () => {
    relabel(labelBefore);
    stage.style.cursor = "";
    stage.removeAttribute("data-dragging");
  });
}

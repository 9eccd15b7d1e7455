/** Mouse, pen and touch on the stage. */

import { distance, type Point } from "../../model/geometry.ts";
import { highlightAt } from "../../render/probe.ts";
import { grabCrosshair } from "../../view/layout/orthogonal.ts";
import { dragCamera, zoomBy } from "../../view/navigation/navigation.ts";
import { goTo, targetAt } from "../../view/navigation/places.ts";
import { stepAxis } from "../../view/navigation/stepping.ts";
import type { Session } from "../../view/session.ts";
import { sliderAxes } from "../../view/state.ts";
import { gripOf, pointOn, wheelTravelOf, wheelZoomOf } from "./pointing.ts";

const WHEEL_PX_PER_PLANE = 50;
const MIDDLE_BUTTON = 4;
const TAP = { slopPx: 5, doubleMs: 350, doublePx: 30 };

/** What a tool does with one pointer, from when it starts to move. */
export interface Drag {
  move(point: Point): void;
  end(): void;
  cancel(): void;
}

/** Has the first say on taps and on drags of one pointer. Two fingers, the middle button and the wheel still navigate. */
export interface Tool {
  /** Gives nothing if the picture is to be dragged instead. */
  drag(from: Point, isFinger: boolean): Drag | undefined;
  /** Whether it took the tap. */
  tap(point: Point, isFinger: boolean, isSecond: boolean): boolean;
}

const tools = new WeakMap<Session, Tool>();

/** Until the returned function is called. */
export function takeGestures(session: Session, tool: Tool): () => void {
  tools.set(session, tool);
  return () => tools.delete(session);
}

export function attachGestures(stage: HTMLElement, session: Session): void {
  const pointers = new Map<number, Point>();
  let tapStart: Point | undefined;
  let drag: Drag | undefined;
  let lastTap: { point: Point; time: number } | undefined;
  let wheelTravel = 0;
  const isOnCanvas = ({ target }: Event) =>
    target === stage || (target instanceof Node && target.parentNode === stage && target.nodeName === "CANVAS");

  function tap(point: Point, event: PointerEvent): void {
    const isSecond =
      lastTap && event.timeStamp - lastTap.time < TAP.doubleMs && distance(point, lastTap.point) < TAP.doublePx;
    lastTap = isSecond ? undefined : { point, time: event.timeStamp };
    // The second tap of a pair comes while the picture is still gliding to where the first one led.
    if (session.state.glide) return;
    if (event.button === 0 && tools.get(session)?.tap(point, event.pointerType === "touch", isSecond === true)) return;
    const target = targetAt(session.state, point);
    const moveCrosshair = target ? undefined : grabCrosshair(session, point);
    moveCrosshair?.(point);
    if (target) goTo(session, target.entry);
    else if (isSecond) zoomBy(session, event.shiftKey ? 1 / 2 : 2, point);
    if (!target && !moveCrosshair) void highlightAt(session, point);
  }

  /** With Shift, and on a plate until a field fills the view, a drag pans instead. */
  function dragCrosshair(from: Point, { shiftKey }: PointerEvent): Drag | undefined {
    const move = shiftKey || targetAt(session.state, from) ? undefined : grabCrosshair(session, from);
    return move && { move, end() {}, cancel() {} };
  }

  stage.addEventListener("pointerdown", (event) => {
    if (event.button > 1 || !isOnCanvas(event)) return;
    const point = pointOn(stage, event);
    if (event.isTrusted) stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, point);
    drag?.cancel();
    drag = undefined;
    tapStart = pointers.size === 1 ? point : undefined;
    session.store.setState({ pointer: point });
  });

  stage.addEventListener("pointermove", (event) => {
    const point = pointOn(stage, event);
    if (!pointers.has(event.pointerId)) {
      session.store.setState({ pointer: isOnCanvas(event) ? point : undefined });
      return;
    }
    if (tapStart && distance(point, tapStart) < TAP.slopPx) return;
    if (tapStart && event.buttons !== MIDDLE_BUTTON)
      drag = tools.get(session)?.drag(tapStart, event.pointerType === "touch") ?? dragCrosshair(tapStart, event);
    tapStart = undefined;
    if (drag) {
      pointers.set(event.pointerId, point);
      session.store.setState({ pointer: point });
      return drag.move(point);
    }
    stage.toggleAttribute("data-dragging", true);
    const before = gripOf(pointers);
    pointers.set(event.pointerId, point);
    const after = gripOf(pointers);
    session.store.setState({ pointer: undefined });
    dragCamera(session, before.center, after.center, before.span > 0 && after.span > 0 ? after.span / before.span : 1);
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    stage.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId)) return;
      if (tapStart && type === "pointerup") tap(tapStart, event);
      drag?.[type === "pointerup" ? "end" : "cancel"]();
      drag = undefined;
      tapStart = undefined;
      stage.toggleAttribute("data-dragging", pointers.size > 0);
    });
  }

  // A finger leaves the stage whenever it lifts; the values that it tapped on stay.
  stage.addEventListener("pointerleave", ({ pointerType }) => {
    if (pointerType !== "touch") session.store.setState({ pointer: undefined });
  });

  stage.addEventListener(
    "wheel",
    (event) => {
      if (event.target instanceof Element && event.target.closest(".scrolls")) return;
      event.preventDefault();
      const [axis] = event.shiftKey ? sliderAxes(session.state) : [];
      if (axis) {
        wheelTravel += wheelTravelOf(event);
        if (Math.abs(wheelTravel) < WHEEL_PX_PER_PLANE) return;
        stepAxis(session, axis.name, Math.sign(wheelTravel));
        wheelTravel = 0;
        return;
      }
      zoomBy(session, wheelZoomOf(event), pointOn(stage, event));
    },
    { passive: false },
  );
}

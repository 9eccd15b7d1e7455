/** What pointers and the wheel say, whatever they steer. */

import { distance, type Point } from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";

const WHEEL_PX_PER_DOUBLING = 350;
/** Browsers report a pinch on a trackpad as a wheel with Control held, in much smaller steps. */
const PINCH_PX_PER_DOUBLING = 70;
const WHEEL_LINE_PX = 32;

export function pointOn(stage: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = stage.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** The midpoint of the pointers that are down, and how far apart they are. */
export function gripOf(pointers: Map<number, Point>): { center: Point; span: number } {
  const [first = [0, 0], second = first] = pointers.values();
  return { center: [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2], span: distance(first, second) };
}

/** In CSS pixels. Shift turns a wheel's vertical travel into horizontal on some systems. */
export function wheelTravelOf({ deltaX, deltaY, deltaMode, shiftKey }: WheelEvent): number {
  return (deltaY || (shiftKey ? deltaX : 0)) * (deltaMode === 0 ? 1 : WHEEL_LINE_PX);
}

export function wheelZoomOf(event: WheelEvent): number {
  const travel = wheelTravelOf(event);
  const doublings = -travel / (event.ctrlKey && Math.abs(travel) < 50 ? PINCH_PX_PER_DOUBLING : WHEEL_PX_PER_DOUBLING);
  return 2 ** clamp(doublings, -3, 3);
}

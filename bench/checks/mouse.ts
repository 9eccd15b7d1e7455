import { setTimeout as sleep } from "node:timers/promises";
import type { Tab } from "../browser/tab.ts";

export interface Point {
  x: number;
  y: number;
}

const EVENT_MS = 16;

async function dispatch(tab: Tab, type: string, at: Point, details: object = {}): Promise<void> {
  await Promise.all([tab.send("Input.dispatchMouseEvent", { type, ...at, ...details }), sleep(EVENT_MS)]);
}

/** The centre of the first element that matches. */
export async function pointOn(tab: Tab, selector: string): Promise<Point> {
  const [bounds] = await tab.boundsOf(selector);
  if (!bounds) throw new Error(`the page has no ${selector}`);
  return { x: (bounds.left + bounds.right) / 2, y: (bounds.top + bounds.bottom) / 2 };
}

/** With no steps, this is a click. */
export async function drag(tab: Tab, from: Point, by: Point, steps: number): Promise<void> {
  const held = { button: "left", buttons: 1, clickCount: 1 };
  let at = from;
  await dispatch(tab, "mouseMoved", at);
  await dispatch(tab, "mousePressed", at, held);
  for (let step = 1; step <= steps; step++) {
    at = { x: from.x + (by.x * step) / steps, y: from.y + (by.y * step) / steps };
    await dispatch(tab, "mouseMoved", at, held);
  }
  await dispatch(tab, "mouseReleased", at, { ...held, buttons: 0 });
}

export async function click(tab: Tab, selector: string): Promise<void> {
  await drag(tab, await pointOn(tab, selector), { x: 0, y: 0 }, 0);
}

/** Positive notches zoom in. */
export async function wheel(tab: Tab, at: Point, notches: number): Promise<void> {
  for (let notch = 0; notch < Math.abs(notches); notch++) {
    await dispatch(tab, "mouseWheel", at, { deltaX: 0, deltaY: -100 * Math.sign(notches) });
  }
}

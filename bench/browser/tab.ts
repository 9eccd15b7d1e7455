import * as v from "valibot";
import type { Rect } from "../../src/model/geometry.ts";
import { SCREEN, THUMBNAIL_STEP } from "../screen/picture.ts";
import type { DevTools } from "./devtools.ts";

/** What the screen showed from `time` on: a small PNG in base64, left undecoded while the clock runs. */
export interface Shot {
  time: number;
  png: string;
}

const Task = v.object({ start: v.number(), duration: v.number() });
export type Task = v.InferOutput<typeof Task>;

/** The browser reports each task of 50 ms or more. */
const WATCH_TASKS = `
  window.benchTasks = [];
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) {
      benchTasks.push({ start: performance.timeOrigin + startTime, duration });
    }
  }).observe({ type: "longtask" });`;

const ScreencastFrame = v.object({
  data: v.string(),
  sessionId: v.number(),
  metadata: v.object({ timestamp: v.number() }),
});
const Evaluation = v.object({
  result: v.object({ value: v.optional(v.unknown()), description: v.optional(v.string()) }),
  exceptionDetails: v.optional(v.unknown()),
});
const Bounds = v.object({ left: v.number(), top: v.number(), right: v.number(), bottom: v.number() });

/** The one page of a browser. */
export class Tab {
  /** A shot for each change of the screen. */
  readonly shots: Shot[] = [];
  hasCrashed = false;
  readonly #devtools: DevTools;
  readonly #session: string;

  private constructor(devtools: DevTools, session: string) {
    this.#devtools = devtools;
    this.#session = session;
    devtools.on("Inspector.targetCrashed", () => {
      this.hasCrashed = true;
    });
    devtools.on("Page.screencastFrame", (event) => {
      const { data, sessionId, metadata } = v.parse(ScreencastFrame, event);
      // Only a browser that is closing refuses this.
      this.send("Page.screencastFrameAck", { sessionId }).catch(() => {});
      if (data !== this.shots.at(-1)?.png) this.shots.push({ time: 1000 * metadata.timestamp, png: data });
    });
  }

  /** Opens a blank page. `script` runs in each later one, before the page's own. */
  static async open(devtools: DevTools, script = ""): Promise<Tab> {
    const created = await devtools.send("Target.createTarget", { url: "about:blank", newWindow: true, ...SCREEN });
    const { targetId } = v.parse(v.object({ targetId: v.string() }), created);
    const attached = await devtools.send("Target.attachToTarget", { targetId, flatten: true });
    const tab = new Tab(devtools, v.parse(v.object({ sessionId: v.string() }), attached).sessionId);
    await tab.send("Emulation.setDeviceMetricsOverride", { ...SCREEN, deviceScaleFactor: 1, mobile: false });
    await tab.send("Page.enable");
    await tab.send("Page.addScriptToEvaluateOnNewDocument", { source: WATCH_TASKS + script });
    const [maxWidth, maxHeight] = [SCREEN.width / THUMBNAIL_STEP, SCREEN.height / THUMBNAIL_STEP];
    await tab.send("Page.startScreencast", { format: "png", maxWidth, maxHeight });
    return tab;
  }

  send(method: string, params?: object): Promise<unknown> {
    return this.#devtools.send(method, params, this.#session);
  }

  async evaluate(expression: string): Promise<unknown> {
    const answer = await this.send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    const { result, exceptionDetails } = v.parse(Evaluation, answer);
    if (exceptionDetails) throw new Error(result.description ?? `The page failed to run ${expression}`);
    return result.value;
  }

  async longTasks(): Promise<Task[]> {
    return v.parse(v.array(Task), await this.evaluate("benchTasks"));
  }

  async boundsOf(selector: string): Promise<Rect[]> {
    const elements = `[...document.querySelectorAll(${JSON.stringify(selector)})]`;
    return v.parse(v.array(Bounds), await this.evaluate(`${elements}.map((e) => e.getBoundingClientRect().toJSON())`));
  }

  /** A PNG of the screen at its full size. */
  async screenshot(): Promise<Buffer> {
    const answer = await this.send("Page.captureScreenshot", { format: "png", optimizeForSpeed: true });
    return Buffer.from(v.parse(v.object({ data: v.string() }), answer).data, "base64");
  }
}

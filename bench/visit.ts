/** One viewer on one scene, in a fresh browser. */

import { launch } from "./browser/launch.ts";
import { Tab } from "./browser/tab.ts";
import { cpuBetween, type Sample } from "./browser/usage.ts";
import { type Area, decodePicture } from "./screen/picture.ts";
import type { Frame } from "./screen/timeline.ts";
import { faultOf } from "./screen/verify.ts";
import type { DataServer, Exchange } from "./servers/data.ts";
import type { Site } from "./servers/site.ts";
import { now, until } from "./time.ts";
import type { Viewer } from "./viewers.ts";
import type { Scene } from "./workloads.ts";

export interface Setup {
  viewer: Viewer;
  scene: Scene;
  site: Site;
  data: DataServer;
  /** Runs in the page before the viewer does. */
  script?: string;
}

const QUIET_MS = 1500;
/** A viewer that has been quiet for this long with a wrong picture has failed. */
const PATIENCE_MS = 30_000;
const TIMEOUT_MS = 180_000;

/** Whether the browser has taken less than a fifth of a core lately. Without samples, whether `span` has passed. */
function isResting(samples: Sample[], since: number, span: number): boolean {
  const spent = Object.values(cpuBetween(samples, now() - span, now()) ?? {}).reduce((sum, each) => sum + each, 0);
  return now() - since > span && 1000 * spent < span / 5;
}

export async function withVisit<T>(setup: Setup, use: (visit: Visit) => Promise<T>): Promise<T> {
  const browser = await launch();
  try {
    const tab = await Tab.open(browser.devtools, setup.script);
    // The browser's own start is not the viewer's to pay for.
    const opened = now();
    await until(() => isResting(browser.samples, opened, 600), 15_000);
    await setup.data.poll();
    const visit = new Visit(setup, tab, browser.samples);
    const { viewer, scene, site, data } = setup;
    await tab.send("Page.navigate", { url: site.page + viewer.link(data.urlOf(scene.dataset), scene) });
    return await use(visit);
  } finally {
    await browser.close();
  }
}

export class Visit {
  readonly start = now();
  /** What the data server has answered, as of the last wait. */
  readonly exchanges: Exchange[] = [];
  /** The screenshot that was last checked against the data. */
  screenshot: Buffer | undefined;
  readonly tab: Tab;
  readonly samples: Sample[];
  readonly #setup: Setup;

  constructor(setup: Setup, tab: Tab, samples: Sample[]) {
    this.#setup = setup;
    this.tab = tab;
    this.samples = samples;
  }

  /** For how long neither the network nor the screen has done anything. */
  async #quietFor(since: number): Promise<number> {
    if (this.tab.hasCrashed) throw new Error("the page crashed");
    const { open, finished } = await this.#setup.data.poll();
    this.exchanges.push(...finished);
    const latest = Math.max(since, this.exchanges.at(-1)?.end ?? 0, this.tab.shots.at(-1)?.time ?? 0);
    return open > 0 ? 0 : now() - latest;
  }

  async quiet(): Promise<void> {
    const since = now();
    if (!(await until(async () => (await this.#quietFor(since)) > QUIET_MS, TIMEOUT_MS))) {
      throw new Error(`still busy after ${TIMEOUT_MS / 1000} s`);
    }
  }

  /** Waits until all is quiet and the screen shows the scene. Throws if it never does. */
  async showing(scene = this.#setup.scene): Promise<void> {
    const since = now();
    let [fault, checked]: [string | undefined, number] = ["no picture", 0];
    const isShown = await until(async () => {
      const quiet = await this.#quietFor(since);
      if (quiet < QUIET_MS) return false;
      // A check takes CPU from a viewer that may be silently at work.
      if (checked !== this.tab.shots.length && (isResting(this.samples, since, 600) || quiet > PATIENCE_MS / 3)) {
        checked = this.tab.shots.length;
        this.screenshot = await this.tab.screenshot();
        fault = faultOf(decodePicture(this.screenshot), await this.area(), scene);
        return !fault;
      }
      if (quiet > PATIENCE_MS) throw new Error(fault);
      return false;
    }, TIMEOUT_MS);
    if (!isShown) throw new Error(`timed out after ${TIMEOUT_MS / 1000} s`);
  }

  async area(): Promise<Area> {
    const { overlays } = this.#setup.viewer;
    const canvases = await this.tab.boundsOf("canvas");
    const [canvas = { left: 0, top: 0, right: 0, bottom: 0 }] = canvases.sort(
      (a, b) => b.right - b.left - (a.right - a.left),
    );
    return { canvas, covered: overlays ? await this.tab.boundsOf(overlays) : [] };
  }

  /** The frames from `since` on. */
  frames(since = this.start): Frame[] {
    return this.tab.shots
      .filter(({ time }) => time >= since)
      .map(({ time, png }) => ({ time, picture: decodePicture(Buffer.from(png, "base64")) }));
  }
}

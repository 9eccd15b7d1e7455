/** Memory over a long tour of a slide, and of one ten times as large. */

import { setTimeout as sleep } from "node:timers/promises";
import { peakMemory } from "../browser/usage.ts";
import { type Dataset, LARGE_SLIDE, SLIDE } from "../data/datasets.ts";
import { decimal, type Finding, megabytes } from "../markdown.ts";
import { trafficOf } from "../measure.ts";
import { SCREEN } from "../screen/picture.ts";
import { now } from "../time.ts";
import { COVERSLIP_UI } from "../viewers.ts";
import { type Visit, withVisit } from "../visit.ts";
import { sceneOf } from "../workloads.ts";
import type { Check } from "./check.ts";

const MOVE_MS = 250;
/** Garbage that has not yet been collected makes peaks differ by about this much. */
const FLAT = 1.1;

/** Zooms between 1:1 and 1:32, while panning a quarter of the screen at each move along a path that never closes. */
function* cameras({ width, height }: Dataset) {
  const bounce = (at: number, size: number) => size - Math.abs((at % (2 * size)) - size);
  for (let move = 0, travelled = 0; ; move++) {
    const scale = 2 ** (2.5 - 2.5 * Math.cos(move / 10));
    travelled += (scale * SCREEN.width) / 4;
    const center = [bounce(width / 2 + travelled, width), bounce(height / 2 + travelled / Math.PI, height)];
    yield { center, size: [scale * SCREEN.width, scale * SCREEN.height] };
  }
}

/** The peak of each third. Caches fill during the first. */
async function tour(visit: Visit, dataset: Dataset, duration: number) {
  await visit.showing();
  await visit.tab.send("Page.stopScreencast");
  const start = now();
  for (const camera of cameras(dataset)) {
    if (now() > start + duration) break;
    await Promise.all([visit.tab.evaluate(`coverslip.setView(${JSON.stringify({ camera })})`), sleep(MOVE_MS)]);
  }
  await visit.quiet();
  const third = duration / 3;
  const peaks = [0, 1, 2].map((i) => peakMemory(visit.samples, start + i * third, start + (i + 1) * third) ?? 0);
  if (peaks.includes(0)) throw new Error("memory is read from /proc, which this system lacks");
  return { peaks, bytes: trafficOf(visit.exchanges).bytes };
}

export function tourCheck(seconds: number): Check {
  const datasets = [SLIDE, LARGE_SLIDE];
  return {
    name: "tour",
    datasets,
    async run(servers) {
      const findings: Finding[] = [];
      const highest: number[] = [];
      const flat = { most: FLAT, format: decimal };
      for (const dataset of datasets) {
        const setup = { ...servers, viewer: COVERSLIP_UI, scene: sceneOf(dataset) };
        const { peaks, bytes } = await withVisit(setup, (visit) => tour(visit, dataset, 1000 * seconds));
        const [, middle = 0, last = 0] = peaks;
        const what = `${dataset.name}: peak memory in the last third of a ${seconds} s tour, over the middle third's`;
        const note = `${peaks.map(megabytes).join(", ")}; ${megabytes(bytes)} fetched`;
        findings.push({ what, value: last / middle, note, ...flat });
        highest.push(Math.max(...peaks));
      }
      const [small = 0, large = 0] = highest;
      return [
        ...findings,
        { what: "peak memory on ten times the data, over the slide's", value: large / small, ...flat },
      ];
    },
  };
}

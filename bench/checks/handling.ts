/** The full interface under the mouse, once the picture is there. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Dataset } from "../data/datasets.ts";
import { type Finding, taskLength, whole } from "../markdown.ts";
import { longestOf, measureLoad } from "../measure.ts";
import { finalPicture } from "../screen/timeline.ts";
import { now } from "../time.ts";
import { COVERSLIP_UI } from "../viewers.ts";
import { type Visit, withVisit } from "../visit.ts";
import { sceneOf } from "../workloads.ts";
import type { Check } from "./check.ts";
import { click, drag, pointOn, wheel } from "./mouse.ts";
import { WATCH_WEBGL, webglBetween } from "./webgl.ts";

const IDLE_MS = 3000;

/** What an action and its aftermath cost. One that leaves the picture as it was has missed its control. */
async function costOf(visit: Visit, name: string, act: () => Promise<void>) {
  const { tab, exchanges } = visit;
  const [start, before] = [now(), tab.shots.at(-1)?.time ?? 0];
  await act();
  await visit.quiet();
  if (finalPicture(visit.frames(before), await visit.area()) === before) throw new Error(`${name} changed nothing`);
  return {
    name,
    ...(await webglBetween(tab, start, now())),
    longest: longestOf(await tab.longTasks(), start),
    requests: exchanges.filter((exchange) => exchange.start >= start).length,
  };
}

async function handle(visit: Visit): Promise<Finding[]> {
  const { tab } = visit;
  const loading = await measureLoad(visit);
  const idleStart = now();
  await sleep(IDLE_MS);
  const idle = await webglBetween(tab, idleStart, now());

  const centre = await pointOn(tab, "#stage");
  const handle = await pointOn(tab, '.histogram-handle[data-index="1"]');
  const contrast = await costOf(visit, "dragging contrast", () => drag(tab, handle, { x: -80, y: 0 }, 40));
  const colour = await costOf(visit, "changing colour", async () => {
    await click(tab, ".tint-button");
    await visit.quiet();
    await click(tab, ".colors .swatch:nth-child(4)");
    await click(tab, ".colormaps button");
    await click(tab, ".tint-button");
  });
  const zooming = await costOf(visit, "zooming", async () => {
    for (const notches of [-10, 20]) await wheel(tab, centre, notches);
  });
  const panning = await costOf(visit, "panning", async () => {
    for (let stroke = 0; stroke < 3; stroke++) await drag(tab, centre, { x: -450, y: -200 }, 20);
  });

  const task = { most: 100, format: taskLength };
  const none = { most: 0, format: whole };
  return [
    { what: "longest task while loading, after the first pixels", value: loading.longestTask, ...task },
    ...[panning, zooming, contrast, colour].map(({ name, longest, frames }) => ({
      what: `longest task while ${name}`,
      value: longest,
      note: `${frames} frames`,
      ...task,
    })),
    ...[contrast, colour].flatMap(({ name, requests, uploads }) => [
      { what: `requests while ${name}`, value: requests, ...none },
      { what: `texture uploads while ${name}`, value: uploads, ...none },
    ]),
    { what: `frames drawn in ${IDLE_MS / 1000} idle seconds`, value: idle.frames, ...none },
  ];
}

export function handlingCheck(dataset: Dataset): Check {
  return {
    name: dataset.name,
    datasets: [dataset],
    async run(servers) {
      const setup = { ...servers, viewer: COVERSLIP_UI, scene: sceneOf(dataset), script: WATCH_WEBGL };
      const findings = await withVisit(setup, handle);
      return findings.map((finding) => ({ ...finding, what: `${dataset.name}: ${finding.what}` }));
    },
  };
}

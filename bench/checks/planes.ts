/** Stepping and scrubbing through z. */

import { STACK } from "../data/datasets.ts";
import { placeOf } from "../data/keys.ts";
import { type Finding, milliseconds, whole } from "../markdown.ts";
import { finalPicture } from "../screen/timeline.ts";
import type { Exchange } from "../servers/data.ts";
import { now } from "../time.ts";
import { COVERSLIP_UI } from "../viewers.ts";
import { type Visit, withVisit } from "../visit.ts";
import { sceneOf } from "../workloads.ts";
import type { Check } from "./check.ts";
import { WATCH_WEBGL, webglBetween } from "./webgl.ts";

const SCENE = sceneOf(STACK);
const SCRUBBED_PLANES = 200;
const PLANE_MS = 16;
/** Planes this near the one shown may be wanted ahead of time. */
const NEARBY = 4;

const planeOf = ({ key }: Exchange) => placeOf(STACK, key)?.slab;

/** Moves through the planes after `from` up to `to`, and waits until that one is shown. */
async function move(visit: Visit, from: number, to: number) {
  const start = now();
  await visit.tab.evaluate(`(async () => {
    for (let z = ${from + 1}; z <= ${to}; z++) {
      if (z > ${from + 1}) await new Promise((resolve) => setTimeout(resolve, ${PLANE_MS}));
      await coverslip.setView({ index: { z } });
    }
  })()`);
  const end = now();
  await visit.showing({ ...SCENE, plane: to });
  const shown = finalPicture(visit.frames(start), await visit.area());
  if (shown === undefined) throw new Error(`no frame of plane ${to} was recorded`);
  return { start, end, shown, exchanges: visit.exchanges.filter((exchange) => exchange.start >= start) };
}

async function stepAndScrub(visit: Visit): Promise<Finding[]> {
  const { plane } = SCENE;
  await visit.showing();
  // The first step tells the viewer which way to prefetch.
  await move(visit, plane, plane + 1);
  const perPlane = visit.exchanges.filter((exchange) => planeOf(exchange) === plane + 1).length;
  const step = await move(visit, plane + 1, plane + 2);
  const last = plane + 2 + SCRUBBED_PLANES;
  const scrub = await move(visit, plane + 2, last);
  const stale = scrub.exchanges.filter((each) => each.start > scrub.end && (planeOf(each) ?? last) < last - NEARBY);
  return [
    {
      what: "step in z: requests for the prefetched plane",
      value: step.exchanges.filter((exchange) => planeOf(exchange) === plane + 2).length,
      most: 0,
      format: whole,
      note: `${step.exchanges.length} for any plane`,
    },
    {
      what: "step in z: frames drawn until it is shown",
      value: (await webglBetween(visit.tab, step.start, step.shown)).frames,
      most: 2,
      format: whole,
      note: `shown after ${milliseconds(step.shown - step.start)}`,
    },
    {
      what: `scrubbing ${SCRUBBED_PLANES} planes: requests for planes left behind, once it stops`,
      value: stale.length,
      most: perPlane,
      format: whole,
      note: [
        `${scrub.exchanges.length} requests in ${milliseconds(scrub.end - scrub.start)}`,
        `all planes would take ${perPlane * SCRUBBED_PLANES}`,
        `the last is shown after ${milliseconds(scrub.shown - scrub.end)}`,
      ].join("; "),
    },
  ];
}

export const planesCheck: Check = {
  name: "planes",
  datasets: [STACK],
  run: (servers) => withVisit({ ...servers, viewer: COVERSLIP_UI, scene: SCENE, script: WATCH_WEBGL }, stepAndScrub),
};

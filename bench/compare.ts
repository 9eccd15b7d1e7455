import { join } from "node:path";
import { Pool } from "./data/pool.ts";
import { measureFloor } from "./floor.ts";
import { seconds } from "./markdown.ts";
import { measure } from "./measure.ts";
import type { Options } from "./options.ts";
import type { Result } from "./report.ts";
import { startDataServer } from "./servers/data.ts";
import type { Site } from "./servers/site.ts";
import type { Viewer } from "./viewers.ts";
import type { Workload } from "./workloads.ts";

export interface Entrant {
  viewer: Viewer;
  site: Site;
}

/** Viewers take turns, and each round starts with another, so that a drift in the machine's speed favours none. */
export async function compare(workload: Workload, entrants: Entrant[], { runs, frames }: Options): Promise<Result> {
  const { name, dataset } = workload;
  const pool = await Pool.load(dataset);
  const result: Result = { workload, compression: pool.compression, floors: [], series: [] };
  const turns = entrants
    .filter(({ viewer }) => viewer.showsPlates || !dataset.plate)
    .map(({ viewer, site }) => {
      const series: Result["series"][0] = { viewer: viewer.name, isPeer: viewer.site !== "coverslip", runs: [] };
      result.series.push(series);
      return { viewer, site, outcomes: series.runs };
    });

  const data = await startDataServer([dataset]);
  try {
    for (let run = 1; run <= runs; run++) {
      // Going first, this also warms the server. A plate's floor takes long and hardly varies.
      if (run === 1 || !dataset.plate) result.floors.push(await measureFloor(data.urlOf(dataset), workload, pool));
      for (const { viewer, site, outcomes } of turns) {
        const folder = frames && join(frames, `${name}-${viewer.name}-${run}`);
        const outcome = await measure({ viewer, site, data, scene: workload }, folder);
        outcomes.push(outcome);
        const summary = "failure" in outcome ? outcome.failure : `${seconds(outcome.first)}, ${seconds(outcome.final)}`;
        console.error(`${name}, ${viewer.name}, run ${run} of ${runs}: ${summary}`);
      }
      turns.push(...turns.splice(0, 1));
    }
  } finally {
    data.close();
  }
  return result;
}

import { messageOf } from "../../src/model/problem.ts";
import { PLATE_384, PLATE_1536, SLIDE } from "../data/datasets.ts";
import { type Finding, whole } from "../markdown.ts";
import { startDataServer } from "../servers/data.ts";
import type { Site } from "../servers/site.ts";
import type { Check } from "./check.ts";
import { handlingCheck } from "./handling.ts";
import { planesCheck } from "./planes.ts";
import { sizeCheck } from "./size.ts";

export const CHECKS = [...[SLIDE, PLATE_384, PLATE_1536].map(handlingCheck), planesCheck, sizeCheck];

/** A check that cannot be carried out is a missed target, and does not stop the others. */
export async function runChecks(checks: Check[], site: Site): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name, datasets, run } of checks) {
    console.error(`Checking ${name}`);
    const data = await startDataServer(datasets);
    try {
      findings.push(...(await run({ site, data })));
    } catch (error) {
      findings.push({ what: `${name}: failures`, value: 1, most: 0, format: whole, note: messageOf(error) });
    } finally {
      data.close();
    }
  }
  return findings;
}

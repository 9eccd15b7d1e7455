/** `npm run bench`. Progress goes to stderr, and the report, in Markdown, to stdout. */

import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { builtSite } from "../scripts/serve.ts";
import { messageOf } from "../src/model/problem.ts";
import { CHECKS, runChecks } from "./checks/table.ts";
import { tourCheck } from "./checks/tour.ts";
import { compare, type Entrant } from "./compare.ts";
import { describeMachine } from "./machine.ts";
import { findingsTable } from "./markdown.ts";
import { chosen, type Options, parseOptions } from "./options.ts";
import { mediansTable, type Result, targetFindings } from "./report.ts";
import { type Site, serveSite } from "./servers/site.ts";
import type { Viewer } from "./viewers.ts";
import { WORKLOADS } from "./workloads.ts";

const served = new Map<Viewer["site"], Site>();

function build(): string {
  execSync("npm run --silent build -- --logLevel error", { stdio: ["ignore", process.stderr, process.stderr] });
  return builtSite();
}

async function siteOf(name: Viewer["site"], { sites }: Options): Promise<Site> {
  const site = served.get(name) ?? (await serveSite(sites[name] ?? build()));
  served.set(name, site);
  return site;
}

async function comparison(options: Options): Promise<object> {
  const workloads = options.only.length > 0 ? chosen(WORKLOADS, options.only) : WORKLOADS;
  const entrants: Entrant[] = [];
  for (const viewer of options.viewers) entrants.push({ viewer, site: await siteOf(viewer.site, options) });
  const results: Result[] = [];
  for (const workload of workloads) results.push(await compare(workload, entrants, options));
  console.log(`${mediansTable(results)}\n\n${findingsTable(targetFindings(results))}\n`);
  console.log(
    `Medians of interleaved runs (${options.runs} each). Requests, bytes and CPU are up to the final picture.`,
  );
  return { results };
}

async function checking(options: Options): Promise<object> {
  const { checks, only, tourSeconds } = options;
  const wanted = !checks ? [] : only.length > 0 ? chosen(CHECKS, only) : CHECKS;
  const tour = tourSeconds ? [tourCheck(tourSeconds)] : [];
  const findings = await runChecks([...wanted, ...tour], await siteOf("coverslip", options));
  console.log(`${findingsTable(findings)}\n`);
  return { findings };
}

try {
  const options = parseOptions(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  const figures = await (options.checks || options.tourSeconds ? checking(options) : comparison(options));
  const machine = await describeMachine();
  console.log(machine);
  if (options.json) writeFileSync(options.json, JSON.stringify({ machine, ...figures }, null, 1));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  for (const site of served.values()) await site.close();
}

import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { VIEWERS, type Viewer } from "./viewers.ts";
import { WORKLOADS } from "./workloads.ts";

export interface Options {
  /** The folders of built viewers. Without one for Coverslip, it is built first. */
  sites: Partial<Record<Viewer["site"], string>>;
  viewers: Viewer[];
  /** Workloads or checks, by name. Empty means all. */
  only: string[];
  runs: number;
  checks: boolean;
  tourSeconds?: number;
  frames?: string;
  json?: string;
}

const namesOf = (items: { name: string }[]) => items.map(({ name }) => name).join(", ");

const USAGE = `Usage: npm run bench -- [options]

  --vizarr <folder>        A built vizarr to compare with
  --neuroglancer <folder>  The built client from Neuroglancer's Python wheel
  --only <name> ...        Workloads (${namesOf(WORKLOADS)}), or checks
  --viewers <name> ...     ${namesOf(VIEWERS)}; coverslip and the peers given, by default
  --runs <count>           Runs of each viewer on each workload; 5 by default
  --site <folder>          A built Coverslip; without it, dist/ is built and used
  --frames <folder>        Save the frames of each run
  --json <file>            Save every figure and request of each run
  --checks                 Check Coverslip's responsiveness and size instead
  --tour <seconds>         Check Coverslip's memory over a tour of this length instead, or as well`;

/** The items with these names. */
export function chosen<Item extends { name: string }>(items: Item[], names: string[]): Item[] {
  const unknown = names.find((name) => !items.some((item) => item.name === name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose among ${namesOf(items)}.`);
  return items.filter(({ name }) => names.includes(name));
}

function count(option: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option} takes a whole number above 0, not "${text}".`);
  return Number(text);
}

/** Relative paths start from `cwd`. */
export function parseOptions(args: string[], cwd: string): Options {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const folders = { vizarr: text, neuroglancer: text, site: text, frames: text, json: text };
  const { tokens, values } = parseArgs({
    args,
    options: { ...folders, only: text, viewers: text, runs: text, tour: text, checks: flag, help: flag },
    allowPositionals: true,
    tokens: true,
  });
  if (values.help) throw new Error(USAGE);

  const [only, names]: [string[], string[]] = [[], []];
  let list: string[] | undefined;
  for (const token of tokens) {
    if (token.kind === "option-terminator") continue;
    if (token.kind === "option") list = token.name === "only" ? only : token.name === "viewers" ? names : undefined;
    else if (!list) throw new Error(USAGE);
    if (token.value) list?.push(token.value);
  }

  const path = (given: string | undefined) => given && resolve(cwd, given);
  const sites = { coverslip: path(values.site), vizarr: path(values.vizarr), neuroglancer: path(values.neuroglancer) };
  const peers = (["vizarr", "neuroglancer"] as const).filter((peer) => sites[peer]);
  const viewers = chosen(VIEWERS, names.length > 0 ? names : ["coverslip", ...peers]);
  const absent = viewers.find(({ site }) => site !== "coverslip" && !sites[site]);
  if (absent) throw new Error(`${absent.name} needs its built files. Give them with --${absent.site} <folder>.`);
  return {
    sites,
    viewers,
    only,
    runs: count("runs", values.runs ?? "5"),
    checks: values.checks ?? false,
    tourSeconds: values.tour === undefined ? undefined : count("tour", values.tour),
    frames: path(values.frames),
    json: path(values.json),
  };
}

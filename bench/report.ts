/** The medians of a comparison, and how they stand against the targets. */

import type { Floor } from "./floor.ts";
import { decimal, type Finding, megabytes, milliseconds, seconds, table, taskLength, whole } from "./markdown.ts";
import type { Measurement, Outcome } from "./measure.ts";
import type { Workload } from "./workloads.ts";

export interface Result {
  workload: Workload;
  compression: number;
  floors: Floor[];
  series: Series[];
}

/** The runs of one viewer on one workload. */
export interface Series {
  viewer: string;
  isPeer: boolean;
  runs: Outcome[];
}

type Figure = (run: Measurement) => number | undefined;

function median(values: number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? undefined : (low + high) / 2;
}

/** Over the runs that succeeded. */
function medianOf({ runs }: Series, figure: Figure): number | undefined {
  return median(runs.flatMap((run) => ("failure" in run ? [] : (figure(run) ?? []))));
}

function failuresOf({ runs }: Series): string | undefined {
  const failures = runs.flatMap((run) => ("failure" in run ? [run.failure] : []));
  if (failures.length === 0) return undefined;
  return `${failures.length} of ${runs.length} failed: ${[...new Set(failures)].join("; ")}`;
}

function rowOf(series: Series): string[] {
  const of = (figure: Figure) => medianOf(series, figure);
  const kinds = ["renderer", "gpu", "network", "other"] as const;
  return [
    series.viewer,
    seconds(of((run) => run.first)),
    seconds(of((run) => run.final)),
    milliseconds(of((run) => run.blocking)),
    taskLength(of((run) => run.longestTask)),
    `${whole(of((run) => run.untilFinal.requests))} (${whole(of((run) => run.inAll.requests))})`,
    `${megabytes(of((run) => run.untilFinal.bytes))} (${megabytes(of((run) => run.inAll.bytes))})`,
    megabytes(of((run) => run.memory)),
    kinds.map((kind) => decimal(of((run) => run.cpu?.[kind]))).join(" / "),
    failuresOf(series) ?? "",
  ];
}

export function mediansTable(results: Result[]): string {
  const times = ["First pixels", "Final picture", "Blocking", "Longest task"];
  const costs = ["Requests (in all)", "Bytes (in all)", "Peak memory", "CPU s: renderer / GPU / network / other"];
  const rows = results.flatMap(({ workload, compression, floors, series }) => {
    const floor = (figure: keyof Floor) => median(floors.map((each) => each[figure]));
    const traffic = [whole(floor("requests")), megabytes(floor("bytes"))];
    const note = `compresses ${decimal(compression)}:1`;
    const network = ["network alone", "", seconds(floor("time")), "", "", ...traffic, "", "", note];
    return [...series.map(rowOf), network].map((row) => [workload.name, ...row]);
  });
  return table(["Workload", "Viewer", ...times, ...costs, "Note"], rows);
}

/** A failure of ours in any run misses the target: it is not left out of the median. */
export function targetFindings(results: Result[]): Finding[] {
  return results.flatMap(({ workload: { name, target }, series }) =>
    series
      .filter(({ isPeer }) => !isPeer)
      .flatMap((ours): Finding[] => {
        const label = `${name}, ${ours.viewer}`;
        const note = failuresOf(ours);
        if (note) return [{ what: `${label}: failed runs`, value: 1, most: 0, format: whole, note }];

        const ratio = (what: string, figure: Figure, most: number | undefined, others: Series[]): Finding[] => {
          const best = Math.min(...others.flatMap((other) => medianOf(other, figure) ?? []));
          const own = medianOf(ours, figure);
          if (most === undefined || own === undefined || best === Infinity) return [];
          return [{ what: `${label}: ${what}`, value: own / best, most, format: decimal }];
        };
        const peers = series.filter(({ isPeer }) => isPeer);
        const earlier = results.find(({ workload }) => workload.name === target.over)?.series ?? [];
        const rivals = target.over ? earlier.filter(({ viewer }) => viewer === ours.viewer) : peers;
        const longest = medianOf(ours, (run) => run.longestTask);
        return [
          ...ratio(`final picture over ${target.over ?? "the best peer"}'s`, (run) => run.final, target.final, rivals),
          ...ratio("first pixels over the best peer's", (run) => run.first, target.first, peers),
          ...ratio("peak memory over the best peer's", (run) => run.memory, 1, peers),
          { what: `${label}: longest task after the first pixels`, value: longest, most: 100, format: taskLength },
        ];
      }),
  );
}

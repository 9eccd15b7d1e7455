/** The memory and CPU time of a group of processes, from /proc. Where there is none, nothing is sampled. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { now } from "../time.ts";

export type CpuSeconds = Record<"renderer" | "gpu" | "network" | "other", number>;

export interface Sample {
  time: number;
  /** Resident bytes, but for mapped files such as the browser's own code. PSS is too costly to read this often. */
  memory: number;
  /** Since the processes started. Workers count towards the renderer, and software WebGL towards the GPU. */
  cpu: CpuSeconds;
}

const SAMPLE_MS = 100;
const SAMPLES_PER_SEARCH = 10;
const TICKS_PER_SECOND = 100;

/** Empty if the process has gone. */
function read(pid: string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}

function statOf(pid: string) {
  const text = read(pid, "stat");
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  return { group: Number(fields[2]), seconds: (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND };
}

function memoryOf(pid: string): number {
  const sizes = [...read(pid, "status").matchAll(/^Rss(?:Anon|Shmem):\s*(\d+)/gm)];
  return 1024 * sizes.reduce((sum, [, kibibytes]) => sum + Number(kibibytes), 0);
}

function kindOf(pid: string): keyof CpuSeconds {
  const command = read(pid, "cmdline");
  if (command.includes("--type=renderer")) return "renderer";
  if (command.includes("--type=gpu-process")) return "gpu";
  return command.includes("NetworkService") ? "network" : "other";
}

export function watchUsage(group: number): { samples: Sample[]; stop(): void } {
  const samples: Sample[] = [];
  const processes = new Map<string, { kind: keyof CpuSeconds; seconds: number }>();

  function sample(): void {
    if (samples.length % SAMPLES_PER_SEARCH === 0) {
      const members = readdirSync("/proc").filter((pid) => /^\d+$/.test(pid) && statOf(pid).group === group);
      for (const pid of members) processes.set(pid, { kind: kindOf(pid), seconds: 0 });
    }
    const taken: Sample = { time: now(), memory: 0, cpu: { renderer: 0, gpu: 0, network: 0, other: 0 } };
    for (const [pid, process] of processes) {
      // A process that has gone keeps the time that it took.
      process.seconds = statOf(pid).seconds || process.seconds;
      taken.cpu[process.kind] += process.seconds;
      taken.memory += memoryOf(pid);
    }
    samples.push(taken);
  }

  const timer = existsSync("/proc/self/stat") ? setInterval(sample, SAMPLE_MS) : undefined;
  return { samples, stop: () => clearInterval(timer) };
}

export function peakMemory(samples: Sample[], from: number, to: number): number | undefined {
  const sizes = samples.filter(({ time }) => time >= from && time <= to).map(({ memory }) => memory);
  return sizes.length > 0 ? Math.max(...sizes) : undefined;
}

/** Between the samples on either side of the span. */
export function cpuBetween(samples: Sample[], from: number, to: number): CpuSeconds | undefined {
  const before = samples.findLast(({ time }) => time <= from);
  const after = samples.find(({ time }) => time >= to) ?? samples.at(-1);
  if (!before || !after) return undefined;
  const spent = (kind: keyof CpuSeconds) => after.cpu[kind] - before.cpu[kind];
  return { renderer: spent("renderer"), gpu: spent("gpu"), network: spent("network"), other: spent("other") };
}

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../src/model/problem.ts";
import type { Task } from "./browser/tab.ts";
import { type CpuSeconds, cpuBetween, peakMemory } from "./browser/usage.ts";
import { finalPicture, firstPixels } from "./screen/timeline.ts";
import type { Exchange } from "./servers/data.ts";
import { now } from "./time.ts";
import { type Setup, type Visit, withVisit } from "./visit.ts";

export interface Traffic {
  requests: number;
  bytes: number;
}

/** Times are in milliseconds from the start of navigation. */
export interface Measurement {
  first: number;
  final: number;
  /** The sum of what tasks on the main thread took beyond 50 ms each. */
  blocking: number;
  /** Of the tasks that start after the first pixels; 0 if none took 50 ms. */
  longestTask: number;
  /** Begun before the final picture, and in all. */
  untilFinal: Traffic;
  inAll: Traffic;
  memory?: number;
  /** Up to the final picture. */
  cpu?: CpuSeconds;
  exchanges: Exchange[];
}

export type Outcome = Measurement | { failure: string };

export function trafficOf(exchanges: Exchange[]): Traffic {
  return { requests: exchanges.length, bytes: exchanges.reduce((sum, { bytes }) => sum + bytes, 0) };
}

export function longestOf(tasks: Task[], from: number, to = Infinity): number {
  return Math.max(0, ...tasks.filter(({ start }) => start >= from && start < to).map(({ duration }) => duration));
}

/** Waits for the scene's final picture, and says what it took. */
export async function measureLoad(visit: Visit): Promise<Measurement> {
  await visit.showing();
  const { start, tab, samples } = visit;
  const memory = peakMemory(samples, start, now());
  const [area, tasks, frames] = [await visit.area(), await tab.longTasks(), visit.frames()];
  const [first, final] = [firstPixels(frames, area), finalPicture(frames, area)];
  if (first === undefined || final === undefined) throw new Error("no frame of the picture was recorded");
  return {
    first: first - start,
    final: final - start,
    blocking: tasks.reduce((sum, { duration }) => sum + duration - 50, 0),
    longestTask: longestOf(tasks, first),
    untilFinal: trafficOf(visit.exchanges.filter((exchange) => exchange.start < final)),
    inAll: trafficOf(visit.exchanges),
    memory,
    cpu: cpuBetween(samples, start, final),
    exchanges: visit.exchanges.map((each) => ({ ...each, start: each.start - start, end: each.end - start })),
  };
}

/** One run. Its frames are saved, named by their times, if a folder is given. */
export function measure(setup: Setup, framesFolder?: string): Promise<Outcome> {
  return withVisit(setup, async (visit) => {
    const outcome = await measureLoad(visit).catch((error) => ({ failure: messageOf(error) }));
    if (framesFolder) saveFrames(visit, framesFolder);
    return outcome;
  });
}

function saveFrames({ start, tab, screenshot }: Visit, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const { time, png } of tab.shots.filter(({ time }) => time >= start)) {
    writeFileSync(join(folder, `${(time - start).toFixed(0).padStart(6, "0")}.png`), png, "base64");
  }
  if (screenshot) writeFileSync(join(folder, "final.png"), screenshot);
}

import { useEffect, useRef, useState } from "react";
import { type Problem, toProblem } from "../../model/problem.ts";
import { formatBytes } from "../../model/units.ts";
import type { Product, Watch } from "../../view/export/watch.ts";
import { download } from "../page/download.ts";
import { INCOMPLETE } from "./studio.ts";

/** Gives what to tell the user. */
export type Work = (watch: Watch, allowsFailures: boolean) => Promise<string>;

export type JobState =
  | { phase: "idle"; message?: string }
  | { phase: "running"; share: number }
  | { phase: "failed"; problem: Problem; insist?(): void };

export interface Job {
  state: JobState;
  start(work: Work): void;
  cancel(): void;
  /** Forgets how the last one ended. */
  reset(): void;
}

export function save({ file, caution }: Product, name: string, { signal }: Watch): string {
  signal.throwIfAborted();
  download(file, name);
  return `Saved ${name} (${formatBytes(file.size)}). ${caution ?? ""}`;
}

/** One long job at a time. It is cancelled when its component goes, and leaving the page asks first. */
export function useJob(): Job {
  const [state, setState] = useState<JobState>({ phase: "idle" });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  async function run(work: Work, allowsFailures: boolean): Promise<void> {
    running.current?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    running.current = controller;
    addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
    let shown = 0;
    const onProgress = (share: number) => {
      const rounded = Math.floor(100 * share) / 100;
      if (signal.aborted || rounded <= shown) return;
      shown = rounded;
      setState({ phase: "running", share: shown });
    };
    setState({ phase: "running", share: 0 });
    const outcome = await work({ signal, onProgress }, allowsFailures).then(
      (message): JobState => ({ phase: "idle", message }),
      (error: unknown): JobState => {
        const problem = toProblem(error);
        return {
          phase: "failed",
          problem,
          insist: problem.code === INCOMPLETE ? () => void run(work, true) : undefined,
        };
      },
    );
    if (!signal.aborted) setState(outcome);
    controller.abort();
  }

  return {
    state,
    start: (work) => void run(work, false),
    reset: () => setState({ phase: "idle" }),
    cancel() {
      running.current?.abort();
      setState({ phase: "idle", message: "Cancelled. No file was made." });
    },
  };
}

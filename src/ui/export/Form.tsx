import type { ReactNode } from "react";
import type { Job, Work } from "./use-job.ts";

interface Props {
  job: Job;
  /** How large the job is. */
  summary?: string;
  cautions?: string[];
  /** Why it cannot be done. */
  refusal?: string;
  /** The last is the main one. */
  actions: (readonly [label: string, work: Work])[];
  children: ReactNode;
}

/** The settings of an export, over its size, its progress and its buttons. */
export function Form({ job: { state, start, cancel }, summary, cautions = [], refusal, actions, children }: Props) {
  const isRunning = state.phase === "running";
  return (
    <>
      <div className="export-settings" inert={isRunning}>
        {children}
      </div>
      {cautions.map((caution) => (
        <p key={caution} className="caution">
          {caution}
        </p>
      ))}
      {(refusal || state.phase === "failed") && (
        <p className="export-fault" role="alert">
          {refusal ?? (state.phase === "failed" && state.problem.message)}
        </p>
      )}
      <div className="export-footer">
        <div className="export-status">
          <p className="note">{summary}</p>
          {isRunning && <progress aria-label="Export" value={state.share} />}
          <p role="status">{state.phase === "idle" && state.message}</p>
        </div>
        {state.phase === "failed" && state.insist && (
          <button type="button" className="button" onClick={state.insist}>
            Hatch those parts
          </button>
        )}
        {/* The button that started a job is the one that cancels it, so the focus is never lost. */}
        {actions.map(([label, work], i) => {
          const isMain = i === actions.length - 1;
          const cancels = isRunning && isMain;
          return (
            <button
              key={label}
              type="button"
              className={isMain && !isRunning ? "button primary" : "button"}
              disabled={refusal !== undefined && !isRunning}
              aria-disabled={isRunning && !isMain}
              onClick={() => (cancels ? cancel() : isRunning || start(work))}
            >
              {cancels ? "Cancel" : label}
            </button>
          );
        })}
      </div>
    </>
  );
}

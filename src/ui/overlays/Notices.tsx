import { Info, TriangleAlert, X } from "lucide-react";
import { useState } from "react";
import type { Problem } from "../../model/problem.ts";
import { problemsOf } from "../../view/state.ts";
import { useFields, useServices } from "../context.ts";
import { titleOf } from "./titles.ts";

const MOST_SHOWN = 3;
/** The first has a card of its own; the second changes nothing on screen, and is listed in the info panel. */
const SHOWN_ELSEWHERE = ["cost", "nonconforming"];

/** Problems that leave the rest of the viewer working: one card for each kind, until it is dismissed. */
export function Notices() {
  const { session, director } = useServices();
  const { scene, chrome, notices } = useFields("scene", "chrome", "progress", "notices");
  const [dismissed, setDismissed] = useState({ scene, codes: new Set<string>() });
  const codes = dismissed.scene === scene ? dismissed.codes : new Set<string>();
  const kinds = new Map<string, { first: Problem; count: number }>();
  for (const problem of problemsOf(session.state)) {
    if (
      SHOWN_ELSEWHERE.includes(problem.code) ||
      codes.has(problem.code) ||
      (chrome === "none" && problem.severity !== "error")
    )
      continue;
    const { first = problem, count = 0 } = kinds.get(problem.code) ?? {};
    kinds.set(problem.code, { first, count: count + 1 });
  }
  const worstFirst = [...kinds.values()].sort((a, b) => a.first.severity.localeCompare(b.first.severity));
  return (
    <div className="notices scrolls">
      {worstFirst.slice(0, MOST_SHOWN).map(({ first, count }) => {
        const isError = first.severity === "error";
        return (
          <div
            key={first.code}
            className="card notice"
            data-severity={first.severity}
            role={isError ? "alert" : "status"}
          >
            {isError ? <TriangleAlert /> : <Info />}
            <div>
              {isError && <strong>{titleOf(first.code)}</strong>}
              <p>
                {first.message}
                {count > 1 && ` (${count - 1} more like this.)`}
              </p>
              {isError && !notices.includes(first) && (
                <button type="button" className="button" onClick={() => director.retry()}>
                  Try again
                </button>
              )}
            </div>
            <button
              type="button"
              className="icon-button small"
              aria-label="Dismiss"
              onClick={() => setDismissed({ scene, codes: new Set([...codes, first.code]) })}
            >
              <X />
            </button>
          </div>
        );
      })}
    </div>
  );
}

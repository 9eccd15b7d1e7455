import { looksIn, scopeOf } from "../../view/channel-edits.ts";
import type { State } from "../../view/state.ts";
import { useDerived } from "../context.ts";

/** Why the canvas may be dark although nothing has failed. */
function explanationOf(state: State): string | undefined {
  const { scene, layout, progress } = state;
  if (scene.lead && !layout.bounds) return "Nothing matches the filter";
  if (progress.specks) return "Zoom in to see the images";
  const scope = scopeOf(state);
  if (scope && !scope.entry && looksIn(state, scope).every(({ visible }) => !visible)) return "All channels are hidden";
  return progress.empty ? "No data is stored for this part of the image" : undefined;
}

export function Status() {
  const { isReady, total, pending } = useDerived(({ scene, progress }) => ({
    isReady: scene.isReady,
    total: progress.total,
    pending: progress.pending,
  }));
  const explanation = useDerived(explanationOf);
  const percent = isReady && total > 0 ? Math.floor((100 * (total - pending)) / total) : undefined;
  if (isReady && pending === 0)
    return <div role="status">{explanation && <p className="chip status">{explanation}</p>}</div>;
  return (
    <div className="loading">
      <div
        className="progress"
        role="progressbar"
        aria-label="Loading"
        aria-valuenow={percent}
        style={{ width: `${Math.max(4, percent ?? 0)}%` }}
      />
      <p className="chip status">{percent === undefined ? "Reading metadata…" : `Loading ${percent}%`}</p>
    </div>
  );
}

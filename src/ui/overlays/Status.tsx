import { looksIn, scopeOf } from "../../view/channels/channel-edits.ts";
import type { State } from "../../view/state.ts";
import { useDerived } from "../context.ts";

/** Why the canvas may be dark although nothing has failed. */
function explanationOf(state: State): string | undefined {
  const { scene, layout, progress } = state;
  if (scene.lead && !layout.bounds)
    return layout.arranged(layout.principal).slots.length > 0
      ? "This member could not be read"
      : "Nothing matches the filter";
  if (progress.specks) return "Zoom in to see the images";
  if (progress.vacant)
    return state.view.camera ? "There is no image here. Press F to see everything" : "Nothing matches the filter";
  if (progress.clamped) return "Some images do not have this plane, and show their nearest";
  const scope = scopeOf(state);
  if (scope && !scope.entry && looksIn(state, scope).every(({ visible }) => !visible)) return "All channels are hidden";
  return progress.empty ? "No data is stored for this part of the image" : undefined;
}

export function Status() {
  const { isReady, isLoading, share } = useDerived(({ scene, progress }) => ({
    isReady: scene.isReady,
    isLoading: progress.pending > 0 && !progress.checking,
    share: progress.share,
  }));
  const explanation = useDerived(explanationOf);
  const percent = isReady && share < 1 ? Math.round(100 * share) : undefined;
  if (isReady && !isLoading)
    return <div role="status">{explanation && <p className="chip status">{explanation}</p>}</div>;
  return (
    <div className="loading">
      <div
        className="progress"
        role="progressbar"
        aria-label="Loading"
        aria-valuenow={percent}
        style={{ width: `${Math.max(4, percent ?? (isReady ? 100 : 0))}%` }}
      />
      <p className="chip status">{percent === undefined ? "Reading metadata…" : `Loading ${percent}%`}</p>
    </div>
  );
}

import { formatBytes } from "../../model/units.ts";
import { actualSize } from "../../view/navigation/navigation.ts";
import { costAdviceOf } from "../../view/state.ts";
import { useDerived, useSession } from "../context.ts";

/** An answer holds for views that cost up to this much more, so that panning does not ask again. */
const LEEWAY = 1.5;

export function CostQuestion() {
  const session = useSession();
  const bytes = useDerived(({ progress }) => progress.awaitsBytes);
  const advice = useDerived(costAdviceOf);
  const isVolume = useDerived(({ view }) => view.mode === "volume");
  if (bytes === undefined) return null;
  return (
    <div className="card open-failure" role="alert">
      <h2>This view needs up to {formatBytes(bytes)}</h2>
      <p>{advice} The download is smaller if the data is compressed.</p>
      <div className="row">
        <button
          type="button"
          className="button primary"
          onClick={() => (isVolume ? session.setView({ mode: "plane" }) : actualSize(session))}
        >
          {isVolume ? "Back to the plane" : "Zoom in to 1:1"}
        </button>
        <button
          type="button"
          className="button"
          onClick={() => session.store.setState({ allowedBytes: LEEWAY * bytes })}
        >
          Load it anyway
        </button>
      </div>
    </div>
  );
}

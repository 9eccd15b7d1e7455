import { type AxisPair, namesOnPlane } from "../../model/facing.ts";
import { timeStamp } from "../../model/time-stamp.ts";
import { panesOf } from "../../view/layout/orthogonal.ts";
import { splitOf } from "../../view/layout/panes.ts";
import { axisNamed } from "../../view/layout/planes.ts";
import { trackOf } from "../../view/navigation/stepping.ts";
import { SIGHT, type State } from "../../view/state.ts";
import { useDerived, useFields } from "../context.ts";

function stampOf(state: State): string | undefined {
  const { playback } = state.view;
  const [axis, track] = playback?.playing ? [axisNamed(state.scene, playback.axis), trackOf(state, playback.axis)] : [];
  return axis && track && timeStamp(axis, track.at);
}

const titleOf = (names: AxisPair) => names.join(names.every((name) => name.length === 1) ? "" : ", ");

/** The names of the orthogonal panes, and the time stamp of playback. */
export default function Captions() {
  const sight = useFields(...SIGHT);
  const [panes, below] = [panesOf(sight), splitOf(sight)?.below];
  const stamp = useDerived(stampOf);
  const isBuffering = useDerived(({ progress }) => progress.buffering);
  return (
    <>
      {below && !panes && (
        <span className="chip pane-name" style={{ left: below.left, top: below.top }}>
          The image in the middle has only one plane
        </span>
      )}
      {panes?.map(({ rect, placed }) => (
        <span key={`${placed.image.plane}`} className="chip pane-name" style={{ left: rect.left, top: rect.top }}>
          {titleOf(namesOnPlane(placed.image))}
        </span>
      ))}
      {stamp && (
        <span className="chip time-stamp" role="timer" aria-label="Time stamp">
          {stamp}
          {isBuffering && (
            <small key={stamp} className="chip buffering">
              Waiting for the next frame…
            </small>
          )}
        </span>
      )}
    </>
  );
}

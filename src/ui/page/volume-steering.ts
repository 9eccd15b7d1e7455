import { toProblem } from "../../model/problem.ts";
import type { Session } from "../../view/session.ts";

/** Hands the pointer and the keys to the 3D view for as long as that is shown. Its code loads on first use. */
export function attachVolumeSteering(stage: HTMLElement, session: Session): void {
  let steering: AbortController | undefined;
  const follow = () => {
    const isWanted = session.state.view.mode === "volume";
    if (isWanted === (steering !== undefined)) return;
    steering?.abort();
    steering = isWanted ? new AbortController() : undefined;
    const signal = steering?.signal;
    if (!signal) return;
    session
      .track(import("../volume/steering.ts"))
      .then(({ steerVolume }) => signal.aborted || steerVolume(stage, session, signal))
      .catch((error: unknown) => session.notify(toProblem(error)));
  };
  session.store.subscribe(follow);
  follow();
}

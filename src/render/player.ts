/** Playback. It moves on only to a frame that has loaded whole, so on a slow link it waits and skips none. */

import { framesAhead } from "../view/navigation/stepping.ts";
import type { Session } from "../view/session.ts";
import type { Director } from "./director.ts";

/** Plays for as long as the View says so. */
export async function play(session: Session, director: Director): Promise<void> {
  await director.idle();
  for (let due = performance.now(); ; ) {
    const { playback } = session.state.view;
    if (!playback?.playing) return;
    const period = 1000 / playback.rate;
    // A timer that fires late is made up for, but time spent waiting for data is not.
    due = Math.max(due, performance.now() - period / 2) + period;
    await pause(session, due - performance.now());
    await director.nextFrame();
    if (session.state.view.playback !== playback) {
      due = performance.now();
      continue;
    }
    const [next] = framesAhead(session.state, 1);
    session.history.unrecorded(() => session.setView(next ?? { playback: { ...playback, playing: false } }));
  }
}

/** Ends early if the settings of playback change. */
function pause(session: Session, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      unsubscribe();
      resolve();
    };
    const timer = setTimeout(end, ms);
    const unsubscribe = session.store.subscribe(({ view }, before) => view.playback !== before.view.playback && end());
  });
}

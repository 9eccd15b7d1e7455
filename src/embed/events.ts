import { plainValue } from "../model/pixels.ts";
import { watchPointer } from "../render/probe.ts";
import { trailOf } from "../view/navigation/trail.ts";
import type { Session } from "../view/session.ts";
import { problemsOf } from "../view/state.ts";
import { wholeView } from "../view/whole-view.ts";
import type { EventDetails, ViewerEvent } from "./contract.ts";

type Listener<E extends ViewerEvent> = (detail: EventDetails[E]) => void;

const SOURCES: { [E in ViewerEvent]: (session: Session, emit: Listener<E>) => () => void } = {
  view(session, emit) {
    let told = session.state.scene.isReady ? session.state.view : undefined;
    return session.store.subscribe(({ view, scene }) => {
      if (!scene.isReady || view === told) return;
      told = view;
      emit(wholeView(session));
    });
  },

  select(session, emit) {
    let told = session.state.scene.isReady ? trailOf(session.state).at(-1) : undefined;
    return session.store.subscribe((state, before) => {
      if (!state.scene.lead || (state.view === before.view && told?.lineage[0] === state.scene.root)) return;
      const entry = trailOf(state).at(-1);
      if (entry && entry !== told)
        emit({ source: entry.source, id: entry.id, name: entry.name, kind: entry.node?.kind });
      told = entry;
    });
  },

  hover: (session, emit) =>
    watchPointer(session, (reading) => {
      if (!reading) return emit(null);
      const { placed, at, exact } = reading;
      const values = reading.values.map(({ look, value }) => ({
        channel: look.channel,
        name: look.name,
        value: value === undefined ? null : plainValue(value),
      }));
      const labels = reading.labels.map(({ entry, id }) => ({ image: entry.id, id: plainValue(id) }));
      emit({ source: placed.entry.source, image: placed.entry.id, at, values, labels, exact });
    }),

  problem(session, emit) {
    let known = new Set<string>();
    return session.store.subscribe((state, before) => {
      if (state.scene !== before.scene) known = new Set();
      for (const problem of problemsOf(state)) {
        if (known.has(problem.message)) continue;
        known.add(problem.message);
        emit({ ...problem });
      }
    });
  },
};

/** Listeners are called outside the viewer's own updates, so one that throws or changes the View harms nothing. */
export function listen<E extends ViewerEvent>(session: Session, event: E, listener: Listener<E>): () => void {
  return SOURCES[event](session, (detail) => queueMicrotask(() => listener(detail)));
}

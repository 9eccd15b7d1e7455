import { autoContrast } from "../../view/channels/auto-contrast.ts";
import { editChannel, looksIn, scopeOf } from "../../view/channels/channel-edits.ts";
import { areLabelsOn } from "../../view/channels/labels.ts";
import { actualSize, fitAll, panBy, zoomBy } from "../../view/navigation/navigation.ts";
import { goUp, stepPlace } from "../../view/navigation/places.ts";
import { stepAxis, togglePlayback } from "../../view/navigation/stepping.ts";
import type { Session } from "../../view/session.ts";
import { isPanelOpen, sliderAxes } from "../../view/state.ts";

export interface Shortcut {
  /** Values of `KeyboardEvent.key`. */
  keys: string[];
  /** The keys as the shortcut list shows them. */
  shown: string[];
  does: string;
  run(session: Session, event: KeyboardEvent): void;
}

const OWN_KEYS = "input:not([type=range], [type=checkbox]), textarea, select, [role=dialog]";
const PAN_SHARE = 0.125;
export const ZOOM_STEP = Math.SQRT2;

export const DIRECTIONS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function axisFor({ state }: Session, isTime: boolean): string | undefined {
  const axes = sliderAxes(state);
  const [first] = axes;
  return (
    axes.find(({ type }) => (type === "time") === isTime) ??
    (isTime && state.view.mode !== "orthogonal" ? axes.at(-1) : first)
  )?.name;
}

function step(session: Session, isTime: boolean, by: number): void {
  const axis = axisFor(session, isTime);
  if (axis !== undefined) stepAxis(session, axis, by);
}

export function togglePanel(session: Session): void {
  session.setView({ panel: !isPanelOpen(session.state, innerWidth) });
}

export const SHORTCUTS: Shortcut[] = [
  {
    keys: Object.keys(DIRECTIONS),
    shown: ["←", "↑", "↓", "→"],
    does: "Pan; on a plate or collection, go to a neighbour (with Shift, pan)",
    run(session, { key, shiftKey }) {
      const [right, down] = DIRECTIONS[key] ?? [0, 0];
      if (shiftKey || !stepPlace(session, [right, down])) panBy(session, right * PAN_SHARE, down * PAN_SHARE);
    },
  },
  {
    keys: ["+", "=", "-", "_"],
    shown: ["+", "−"],
    does: "Zoom in, out",
    run: (session, { key }) => zoomBy(session, "+=".includes(key) ? ZOOM_STEP : 1 / ZOOM_STEP),
  },
  { keys: ["f", "0", "Home"], shown: ["F"], does: "Fit everything", run: fitAll },
  { keys: ["o"], shown: ["O"], does: "Original size (1:1)", run: actualSize },
  {
    keys: [",", "."],
    shown: [",", "."],
    does: "Previous, next plane",
    run: (session, { key }) => step(session, false, key === "." ? 1 : -1),
  },
  {
    keys: ["[", "]"],
    shown: ["[", "]"],
    does: "Previous, next time point",
    run: (session, { key }) => step(session, true, key === "]" ? 1 : -1),
  },
  {
    keys: ["k"],
    shown: ["K"],
    does: "Play or pause",
    run(session) {
      const axis = session.state.view.playback?.axis ?? axisFor(session, true);
      if (axis !== undefined) togglePlayback(session, axis);
    },
  },
  {
    keys: [..."123456789"],
    shown: ["1 to 9"],
    does: "Show or hide a channel",
    run(session, { key }) {
      const scope = scopeOf(session.state);
      const look = scope && looksIn(session.state, scope)[Number(key) - 1];
      if (look) editChannel(session, scope, look.channel, { visible: !look.visible });
    },
  },
  {
    keys: ["a"],
    shown: ["A"],
    does: "Auto contrast",
    run(session) {
      const scope = scopeOf(session.state);
      if (scope) void autoContrast(session, scope);
    },
  },
  {
    keys: ["Escape", "u"],
    shown: ["Esc"],
    does: "Go up: from field to well to plate",
    run: (session) => session.state.layout.principal.group && goUp(session),
  },
  {
    keys: ["l"],
    shown: ["L"],
    does: "Show or hide labels",
    run: (session) => session.setView({ labels: { visible: !areLabelsOn(session.state.scene, session.state.view) } }),
  },
  { keys: ["p"], shown: ["P"], does: "Fold or unfold the panel", run: togglePanel },
];

/** Whether a key belongs to the control that has the focus, or to the browser. */
export function isSpokenFor({ target, key, ctrlKey, metaKey, altKey, defaultPrevented }: KeyboardEvent): boolean {
  // Many layouts type brackets with AltGr, which shows as Control and Alt together, or on a Mac with Option.
  const isModified = ctrlKey !== altKey && (ctrlKey || !"[]".includes(key));
  if (defaultPrevented || metaKey || isModified) return true;
  if (!(target instanceof Element)) return false;
  if (target.closest(OWN_KEYS)) return true;
  return key.length > 1 && target.closest("input, [role=tablist], [role=group], .scrolls") !== null;
}

/** Text fields keep their own undo, and what is behind a modal dialog stays as it is. */
const OWN_UNDO = "input:not([type=range], [type=checkbox], [type=radio], [type=color]), textarea, .dialog";

function historyKey(event: KeyboardEvent): "undo" | "redo" | undefined {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey, target } = event;
  if (!(ctrlKey || metaKey) || altKey || (target instanceof Element && target.closest(OWN_UNDO))) return undefined;
  // On a layout without Latin letters, the place of the key counts.
  const letter = (/^[ -~]$/.test(key) ? key : code.replace("Key", "")).toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return ctrlKey && letter === "y" ? "redo" : undefined;
}

export function attachKeys(session: Session): void {
  // All that happens from a press to its release, be it of a key or a pointer, is one step to undo.
  const { history } = session;
  // Letters that are typed into a field are no steps of their own.
  let isTyping = false;
  const press = ({ target, key, repeat }: KeyboardEvent) => {
    isTyping = target instanceof HTMLInputElement && target.type === "text" && key !== "Enter";
    if (!repeat && !isTyping) history.hold();
  };
  addEventListener("keydown", press, true);
  addEventListener("keyup", () => isTyping || history.release(), true);
  addEventListener("pointerdown", () => history.hold(), true);
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    addEventListener(type, ({ target }) => (type === "blur" && target !== window) || history.release(), true);
  }

  addEventListener("keydown", (event) => {
    const travel = historyKey(event);
    if (travel) {
      event.preventDefault();
      return history[travel]();
    }
    if (isSpokenFor(event) || !session.state.scene.lead) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run(session, event);
  });
}

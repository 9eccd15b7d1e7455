/** Drawing and editing with the keyboard alone. These keys come before the viewer's own, while the tools are out. */

import { centerOf, type Point } from "../../model/geometry.ts";
import { clamp } from "../../model/numbers.ts";
import { editorOf } from "../../view/annotations/editor.ts";
import { mainPaneOf } from "../../view/layout/panes.ts";
import { dragCamera } from "../../view/navigation/navigation.ts";
import type { Session } from "../../view/session.ts";
import { DIRECTIONS, isSpokenFor } from "../page/keys.ts";

/** With Shift, and without. The cursor's are CSS pixels, and an annotation's are pixels of its image. */
const STEPS = { cursor: [1, 10], annotation: [10, 1] } as const;
const MARGIN_PX = 8;

export function focusCanvas(): void {
  document.querySelector<HTMLElement>("#stage > canvas")?.focus();
}

export function middleOf(session: Session): Point {
  return centerOf(mainPaneOf(session.state));
}

/** At the edge of the pane the picture moves instead. */
function moveCursor(session: Session, [right, down]: Point): void {
  const editor = editorOf(session);
  const [[x, y], pane] = [editor.work.cursor ?? middleOf(session), mainPaneOf(session.state)];
  const wished: Point = [x + right, y + down];
  const cursor: Point = [
    clamp(wished[0], MARGIN_PX, pane.right - MARGIN_PX),
    clamp(wished[1], MARGIN_PX, pane.bottom - MARGIN_PX),
  ];
  if (`${cursor}` !== `${wished}`) dragCamera(session, wished, cursor);
  editor.store.setState({ cursor });
  session.store.setState({ pointer: cursor });
}

/** Whether it took the key. */
function press(session: Session, { key, shiftKey }: KeyboardEvent, isOnCanvas: boolean): boolean {
  const editor = editorOf(session);
  const { tool, draft, cursor, selected } = editor.work;
  const direction = isOnCanvas ? DIRECTIONS[key] : undefined;
  if (key === "Escape") return editor.escape();
  if (direction) {
    const step = STEPS[tool === "select" ? "annotation" : "cursor"][shiftKey ? 0 : 1];
    const by: Point = [step * direction[0], step * direction[1]];
    if (tool === "select") return editor.nudge(by);
    moveCursor(session, by);
  } else if ((key === "Delete" || key === "Backspace") && (draft || selected !== undefined)) editor.remove();
  else if (key.toLowerCase() === "v" && selected !== undefined) editor.stepHandle(shiftKey ? -1 : 1);
  else if ((key === "Enter" || key === " ") && isOnCanvas && tool !== "select") {
    if (cursor) editor.place(cursor);
    else if (draft) editor.finish();
    else moveCursor(session, [0, 0]);
  } else return false;
  return true;
}

/** Until the returned function is called. */
export function takeKeys(session: Session): () => void {
  const listener = (event: KeyboardEvent) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const isOnButton = target.matches(".measure button") && !(event.ctrlKey || event.metaKey || event.altKey);
    if (!isOnButton && isSpokenFor(event)) return;
    if (press(session, event, target.matches("body, #stage > canvas"))) event.preventDefault();
  };
  // On the document it hears a key after the controls have, and before the viewer's shortcuts do.
  document.addEventListener("keydown", listener);
  return () => document.removeEventListener("keydown", listener);
}

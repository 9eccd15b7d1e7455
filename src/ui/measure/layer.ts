/** The canvases over the image: one for the annotations, and one for what is being worked on, which changes oftener. */

import { shallow } from "zustand/shallow";
import { apply, type Point } from "../../model/geometry.ts";
import { warning } from "../../model/problem.ts";
import { fitsItsKind } from "../../model/shape-kinds.ts";
import { count } from "../../model/text.ts";
import { editorOf } from "../../view/annotations/editor.ts";
import { handlesOf } from "../../view/annotations/handles.ts";
import { annotationOf } from "../../view/annotations/items.ts";
import { sheetShowing, shownAnnotations } from "../../view/annotations/sheets.ts";
import type { Session } from "../../view/session.ts";
import type { State } from "../../view/state.ts";
import { OverlayCanvas } from "./overlay-canvas.ts";
import { DARK, type Pen, paintAnnotations, paintBold, stroke, within } from "./paint.ts";

const HANDLE_PX = 7;
/** More handles than this would hide the outline, so only the chosen one is drawn. */
const MOST_HANDLES = 400;
const CURSOR_PX = { gap: 3, arm: 12 };
const ACCENT = "#6cc7f5";
const OMITTED = "annotations-omitted";

function paintHandle(pen: Pen, [x, y]: Point, isChosen: boolean): void {
  const side = isChosen ? HANDLE_PX + 4 : HANDLE_PX;
  Object.assign(pen, { fillStyle: isChosen ? ACCENT : "#fff", strokeStyle: DARK, lineWidth: 2 });
  pen.strokeRect(x - side / 2, y - side / 2, side, side);
  pen.fillRect(x - side / 2, y - side / 2, side, side);
}

function paintCursor(pen: Pen, [x, y]: Point): void {
  pen.beginPath();
  for (const side of [-1, 1]) {
    pen.moveTo(x + side * CURSOR_PX.gap, y);
    pen.lineTo(x + side * CURSOR_PX.arm, y);
    pen.moveTo(x, y + side * CURSOR_PX.gap);
    pen.lineTo(x, y + side * CURSOR_PX.arm);
  }
  stroke(pen, "#fff", 2);
}

function paintWork(pen: Pen, session: Session): void {
  const [{ state }, editor] = [session, editorOf(session)];
  const { selected, handle, dragged, draft, cursor } = editor.work;
  const held = state.view.annotations?.visible === false ? undefined : annotationOf(state.view, selected);
  const annotation = editor.draftTo(cursor ?? state.pointer) ?? dragged ?? held;
  const sheet = annotation && sheetShowing(state, annotation, state.glide);
  if (annotation && sheet) {
    within(pen, sheet, () => {
      if (fitsItsKind(annotation)) paintBold(pen, annotation, sheet);
      else if (annotation.points.length > 1) paintBold(pen, { ...annotation, kind: "line" }, sheet);
      const handles = draft?.points ?? handlesOf(annotation);
      for (const [i, point] of handles.entries()) {
        const [x, y] = apply(sheet.toScreen, point);
        const aside = annotation.kind === "text" ? HANDLE_PX : 0;
        if (i === handle || handles.length <= MOST_HANDLES) paintHandle(pen, [x - aside, y], i === handle);
      }
    });
  }
  if (cursor) paintCursor(pen, cursor);
}

/** All that decides where annotations lie, but for the camera. Contrast and colours do not. */
function groundsOf({ view, layout, canvas, chrome, revision, pixelRatio }: State): unknown[] {
  const { annotations, index, mode, projection, depthCenter, images } = view;
  return [annotations, index, mode, projection, depthCenter, images, layout, canvas, chrome, revision, pixelRatio];
}

function tellOfOmitted(session: Session): void {
  const omitted = session.state.view.annotations?.omitted;
  const told = `This view had ${count(omitted ?? 0, "annotation")}, too large to travel in a link.`;
  if (omitted) session.notify(warning(OMITTED, `${told} Ask for the GeoJSON file, and drop it here.`));
  else session.withdraw(OMITTED);
}

const attached = new WeakSet<Session>();

export function attachLayer(session: Session): void {
  if (attached.has(session)) return;
  attached.add(session);
  const editor = editorOf(session);
  const working = new OverlayCanvas(
    session,
    () => (editor.work.selected ?? editor.work.draft ?? editor.work.cursor) === undefined,
    (pen) => paintWork(pen, session),
  );
  const settled = new OverlayCanvas(
    session,
    () => shownAnnotations(session.state, session.state.glide).every(({ items }) => items.length === 0),
    (pen) => paintAnnotations(pen, session.state, { camera: session.state.glide, skipped: editor.work.selected }),
  );
  editor.store.subscribe((work, before) => {
    working.invalidate();
    if (work.selected !== before.selected) settled.invalidate();
  });
  session.store.subscribe((state, before) => {
    const hasChanged = !shallow(groundsOf(state), groundsOf(before));
    const hasMoved = state.view.camera !== before.view.camera || state.glide !== before.glide;
    if (hasChanged) settled.invalidate();
    else if (hasMoved) settled.follow();
    if (hasChanged || hasMoved || (state.pointer !== before.pointer && editor.work.draft)) working.invalidate();
    const isNew = state.view.annotations?.omitted !== before.view.annotations?.omitted || state.scene !== before.scene;
    if (isNew) tellOfOmitted(session);
  });
  tellOfOmitted(session);
}

/** Drawing, selecting and reshaping annotations. It touches no DOM; points are CSS pixels of the canvas. */

import { createStore } from "zustand/vanilla";
import { apply, contains, distance, invert, type Point, stretchOf } from "../../model/geometry.ts";
import { pixelBounds } from "../../model/image.ts";
import { fitsItsKind, POINTS_OF_KIND, type ShapeKind } from "../../model/shape-kinds.ts";
import { areaOf, isRegion } from "../../model/shapes.ts";
import type { Session } from "../session.ts";
import type { Annotation } from "../view.ts";
import {
  canGrow,
  edgeAt,
  handleAt,
  handlesOf,
  itemAt,
  movedBy,
  settle,
  tidy,
  withHandleAfter,
  withoutHandle,
} from "./handles.ts";
import { addAnnotations, annotationOf, removeAnnotations, replaceAnnotation } from "./items.ts";
import { anchorOn, type Sheet, sheetAt, sheetShowing, shownAnnotations } from "./sheets.ts";

export type ToolName = "select" | ShapeKind;

/** What is not worth a place in the View. */
export interface Work {
  /** None while the tools are put away. */
  tool: ToolName | undefined;
  selected: string | undefined;
  /** The handle of the selected annotation that keys move, rather than all of it. */
  handle: number | undefined;
  /** An annotation that is being drawn, with the points that are set so far. */
  draft: Annotation | undefined;
  /** The selected annotation as it is while it is dragged. */
  dragged: Annotation | undefined;
  /** Where the keyboard draws. */
  cursor: Point | undefined;
}

export const NEW_TEXT = "Text";

const AT_REST = { selected: undefined, handle: undefined, draft: undefined, dragged: undefined, cursor: undefined };
const REACH_PX = { fine: 7, finger: 18 };

const reachOf = (isFinger: boolean) => (isFinger ? REACH_PX.finger : REACH_PX.fine);

function pixelOf(kind: ShapeKind, { image, toScreen }: Sheet, point: Point): Point {
  return settle(kind, apply(invert(toScreen), point), pixelBounds(image));
}

/** Whether it is more than a slip of the hand. */
function hasExtent(annotation: Annotation): boolean {
  if (isRegion(annotation)) return areaOf(annotation) > 0;
  return annotation.kind !== "line" || new Set(annotation.points.map(String)).size > 1;
}

export class Editor {
  readonly store = createStore<Work>(() => ({ tool: undefined, ...AT_REST }));
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
    session.store.subscribe((state, before) => {
      if (state.scene !== before.scene) return this.store.setState(AT_REST);
      if (state.view === before.view) return;
      if (state.view.mode === "volume" && this.work.tool) this.choose("select");
      const { selected, handle, draft } = this.work;
      const annotation = annotationOf(state.view, selected);
      if (selected !== undefined && !annotation) this.select(undefined);
      else if (annotation && handle !== undefined && handle >= handlesOf(annotation).length) this.select(selected);
      if (draft && !sheetShowing(state, draft)) this.store.setState({ draft: undefined });
    });
  }

  get work(): Work {
    return this.store.getState();
  }

  /** The selected annotation with the sheet that shows it, if one does. */
  get #held(): { id: string; annotation: Annotation; sheet: Sheet } | undefined {
    const [{ state }, id] = [this.#session, this.work.selected];
    const annotation = state.view.annotations?.visible === false ? undefined : annotationOf(state.view, id);
    const sheet = annotation && sheetShowing(state, annotation);
    return id !== undefined && annotation && sheet ? { id, annotation, sheet } : undefined;
  }

  choose(tool: ToolName | undefined, cursor?: Point): void {
    this.store.setState({ ...AT_REST, tool, cursor, selected: tool === "select" ? this.work.selected : undefined });
  }

  select(selected: string | undefined, handle?: number): void {
    this.store.setState({ selected, handle, dragged: undefined });
  }

  /** The draft as it would be with a further point here. */
  draftTo(point: Point | undefined): Annotation | undefined {
    const { draft } = this.work;
    const sheet = draft && point && sheetShowing(this.#session.state, draft);
    return sheet ? { ...draft, points: [...draft.points, pixelOf(draft.kind, sheet, point)] } : draft;
  }

  /** Sets a point with a drawing tool. One on the first or the last point of a polygon closes it. */
  place(point: Point, reach = 0.5): void {
    const { tool, draft } = this.work;
    if (!tool || tool === "select") return;
    const sheet = draft ? sheetShowing(this.#session.state, draft) : sheetAt(this.#session.state, point);
    if (!sheet) return;
    const isAt = (end: Point | undefined) => end && distance(apply(sheet.toScreen, end), point) <= reach;
    if (draft && (isAt(draft.points[0]) || isAt(draft.points.at(-1)))) {
      if (fitsItsKind(draft)) this.finish();
      return;
    }
    const next = this.draftTo(point) ?? { kind: tool, points: [pixelOf(tool, sheet, point)], ...anchorOn(sheet) };
    this.store.setState({ draft: next, selected: undefined });
    if (tool !== "polygon" && next.points.length === POINTS_OF_KIND[tool][0]) this.finish();
  }

  /** Keeps the draft if it is a shape. Points are counted off one after another; any other tool is then put down. */
  finish(): void {
    const { draft } = this.work;
    this.store.setState({ draft: undefined });
    if (!draft || !fitsItsKind(draft) || !hasExtent(draft)) return;
    const [id] = addAnnotations(this.#session, [{ ...tidy(draft), ...(draft.kind === "text" && { name: NEW_TEXT }) }]);
    if (draft.kind !== "point") this.choose("select");
    this.select(id);
  }

  /** Backs out of one thing: the draft, the tool, the handle or the selection. Whether there was any. */
  escape(): boolean {
    const { draft, tool, selected, handle } = this.work;
    if (draft) this.store.setState({ draft: undefined });
    else if (tool !== "select") this.choose("select");
    else if (selected !== undefined) this.select(handle === undefined ? undefined : selected);
    else return false;
    return true;
  }

  /** Takes away the last point of the draft, or the chosen handle if it can be spared, or the selected annotation. */
  remove(): void {
    const { draft, selected, handle } = this.work;
    const annotation = annotationOf(this.#session.state.view, selected);
    if (draft) {
      const points = draft.points.slice(0, -1);
      this.store.setState({ draft: points.length > 0 ? { ...draft, points } : undefined });
    } else if (annotation && selected !== undefined) {
      const smaller = handle === undefined ? undefined : withoutHandle(annotation, handle);
      if (smaller) replaceAnnotation(this.#session, selected, smaller);
      else removeAnnotations(this.#session, [selected]);
    }
  }

  /** Goes through the handles of the selected annotation, and after the last to all of it. */
  stepHandle(by: number): void {
    const { selected, handle = -1 } = this.work;
    const annotation = annotationOf(this.#session.state.view, selected);
    const stops = annotation ? handlesOf(annotation).length + 1 : 1;
    const next = ((handle + 1 + by + stops) % stops) - 1;
    this.select(selected, next < 0 ? undefined : next);
  }

  /** Moves the handle or the annotation in a direction on screen, by whole pixels that can be seen. Whether it could. */
  nudge([right, down]: Point): boolean {
    const [held, { handle }] = [this.#held, this.work];
    if (!held) return false;
    const { id, annotation, sheet } = held;
    const [a, b, c, d] = invert(sheet.toScreen);
    const toward = apply([a, b, c, d, 0, 0], [right, down]);
    const axis = Math.abs(toward[0]) >= Math.abs(toward[1]) ? 0 : 1;
    const step =
      Math.sign(toward[axis]) * Math.hypot(right, down) * Math.ceil(1 / stretchOf(sheet.toScreen)[axis] - 1e-9);
    const by: Point = axis === 0 ? [step, 0] : [0, step];
    const moved = movedBy(annotation, handle, by, pixelBounds(sheet.image));
    if (hasExtent(moved)) replaceAnnotation(this.#session, id, moved);
    return true;
  }

  /** Whether it took the tap. A second one on an edge of the selected line or polygon gives that a vertex. */
  tap(point: Point, isFinger: boolean, isSecond: boolean): boolean {
    const [held, reach] = [this.#held, reachOf(isFinger)];
    this.store.setState({ cursor: undefined });
    if (this.work.tool !== "select") {
      this.place(point, reach);
      return true;
    }
    const handle = held && handleAt(held.annotation, held.sheet, point, reach);
    if (held && handle !== undefined) {
      this.select(held.id, isSecond || held.annotation.points.length === 1 ? undefined : handle);
      return true;
    }
    const edge =
      held && isSecond && canGrow(held.annotation) ? edgeAt(held.annotation, held.sheet, point, reach) : undefined;
    if (held && edge !== undefined) {
      const vertex = pixelOf(held.annotation.kind, held.sheet, point);
      replaceAnnotation(this.#session, held.id, withHandleAfter(held.annotation, edge, vertex));
      this.select(held.id, edge + 1);
      return true;
    }
    const hits = shownAnnotations(this.#session.state).map(({ sheet, items }) =>
      contains(sheet.pane, point) ? itemAt(items, sheet, point, reach) : undefined,
    );
    const hit = hits.findLast(Boolean);
    this.select(hit?.[0]);
    return hit !== undefined || held !== undefined;
  }

  /** Draws a shape of two points, or moves what is selected. Any other drag is left to pan the picture. */
  drag(from: Point, isFinger: boolean) {
    const { tool, draft } = this.work;
    if (tool === "select") return this.#reshape(from, reachOf(isFinger));
    if (!tool || POINTS_OF_KIND[tool][0] !== 2 || draft) return undefined;
    this.store.setState({ cursor: undefined });
    this.place(from);
    if (!this.work.draft) return undefined;
    let last = from;
    return {
      move: (point: Point) => {
        last = point;
      },
      end: () => {
        if (!this.work.draft) return;
        this.store.setState({ draft: this.draftTo(last) });
        this.finish();
      },
      cancel: () => this.store.setState({ draft: undefined }),
    };
  }

  #reshape(from: Point, reach: number) {
    const held = this.#held;
    if (!held) return undefined;
    const { id, annotation, sheet } = held;
    const handle = annotation.kind === "text" ? undefined : handleAt(annotation, sheet, from, reach);
    if (handle === undefined && !itemAt([[id, annotation]], sheet, from, reach)) return undefined;
    const start = apply(invert(sheet.toScreen), from);
    return {
      move: (point: Point) => {
        // The wheel may zoom during a drag.
        const [x, y] = apply(invert((this.#held?.sheet ?? sheet).toScreen), point);
        const dragged = movedBy(annotation, handle, [x - start[0], y - start[1]], pixelBounds(sheet.image));
        if (this.work.selected === id) this.store.setState({ dragged });
      },
      end: () => {
        const { dragged } = this.work;
        if (dragged && hasExtent(dragged)) replaceAnnotation(this.#session, id, dragged);
        this.store.setState({ dragged: undefined, handle: undefined });
      },
      cancel: () => this.store.setState({ dragged: undefined }),
    };
  }
}

const editors = new WeakMap<Session, Editor>();

export function editorOf(session: Session): Editor {
  const editor = editors.get(session) ?? new Editor(session);
  editors.set(session, editor);
  return editor;
}

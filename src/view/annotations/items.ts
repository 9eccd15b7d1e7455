/** Adding, changing and finding annotations. Every change goes through the View, and so can be undone. */

import { facing, namesOnPlane } from "../../model/facing.ts";
import { centerOf, mapRect, sizeOf } from "../../model/geometry.ts";
import type { Image } from "../../model/image.ts";
import { ViewerError } from "../../model/problem.ts";
import { boundsOf } from "../../model/shapes.ts";
import { placedAt } from "../layout/layout.ts";
import { cameraCentring, mainPaneOf } from "../layout/panes.ts";
import { worldToScreen, zoomOf } from "../navigation/camera.ts";
import { reveal } from "../navigation/reveal.ts";
import type { Entry } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import type { Session } from "../session.ts";
import { cameraOf } from "../state.ts";
import type { Annotation, View } from "../view.ts";
import { type Item, keyOf, leadsTo, sheetShowing } from "./sheets.ts";

export const DEFAULT_COLOR = "#ffd23f";

const NONE: Record<string, Annotation> = {};

export function itemsOf({ annotations }: View): Record<string, Annotation> {
  return annotations?.items ?? NONE;
}

export function annotationOf(view: View, id: string | undefined): Annotation | undefined {
  return id !== undefined && Object.hasOwn(itemsOf(view), id) ? itemsOf(view)[id] : undefined;
}

export function titleOfKind(kind: string): string {
  return kind.charAt(0).toUpperCase() + kind.slice(1);
}

export function titleOf([id, { name, class: group, kind }]: Item): string {
  return name || `${group || titleOfKind(kind)} ${id}`;
}

/** Gives their ids, which count on from the highest. */
export function addAnnotations(session: Session, annotations: Annotation[]): string[] {
  const items = { ...itemsOf(session.state.view) };
  let last = Object.keys(items).reduce((most, id) => (/^\d{1,9}$/.test(id) ? Math.max(most, Number(id)) : most), 0);
  const ids = annotations.map((annotation) => {
    while (Object.hasOwn(items, last + 1)) last++;
    items[++last] = annotation;
    return String(last);
  });
  session.setView({ annotations: { items, visible: true } });
  return ids;
}

export function replaceAnnotation(session: Session, id: string, annotation: Annotation): void {
  session.setView({ annotations: { items: { ...itemsOf(session.state.view), [id]: annotation } } });
}

export function removeAnnotations(session: Session, ids: string[]): void {
  const gone = new Set(ids);
  const kept = Object.entries(itemsOf(session.state.view)).filter(([id]) => !gone.has(id));
  session.setView({ annotations: { items: Object.fromEntries(kept) } });
}

/** The entry of an image, read in full. Only what lies on the way to it is read. */
export async function entryWith(scene: Scene, key: string, from: Entry = scene.root): Promise<Entry | undefined> {
  await scene.read(from);
  if (from.failure) throw new ViewerError(from.failure.code, from.failure.message);
  if (from.key === key && from.image) return from;
  for (const child of from.children) {
    const found = leadsTo(child.key, key) && (await entryWith(scene, key, child));
    if (found) return found;
  }
  return undefined;
}

/** An image with the axes of an annotation across and down, if it has them. */
export function turnedFor(annotation: Annotation, image: Image): Image | undefined {
  return annotation.plane ? facing(image, annotation.plane) : image;
}

/** The share of the canvas that an annotation is kept within, and the least that it is enlarged to. */
const SHOWN = { most: 0.8, least: 0.01, enlarged: 0.1 };

/** Goes to an annotation's image and plane. The camera moves if it is out of view, or too small and to be enlarged. */
export async function goToAnnotation(session: Session, annotation: Annotation, enlarges = true): Promise<void> {
  const { scene } = session.state;
  const entry = await session.track(entryWith(scene, keyOf(scene, annotation))).catch(() => undefined);
  if (!entry?.image || session.state.scene !== scene) return;
  if (!sheetShowing(session.state, annotation)) {
    const { view } = session.state;
    const own = namesOnPlane(entry.image);
    const plane = annotation.plane ?? own;
    const turns = view.mode === "volume" || `${view.plane ?? own}` !== `${plane}`;
    session.setView({
      index: annotation.index ?? {},
      ...(turns && { mode: null, plane: `${plane}` === `${own}` ? null : plane, camera: null }),
    });
    if (!sheetShowing(session.state, annotation) && !scene.isLone) await reveal(session, entry, 0.1);
    if (view.projection?.range && !sheetShowing(session.state, annotation)) session.setView({ projection: null });
  }
  const site = session.state.layout.locate(entry);
  const [placed, camera] = [site && placedAt(site), cameraOf(session.state)];
  if (!placed || !camera || placed.image !== turnedFor(annotation, entry.image)) return;
  const [zoom, pane] = [zoomOf(camera, session.state.canvas), mainPaneOf(session.state)];
  const rect = mapRect(placed.toWorld, boundsOf(annotation));
  const shown = mapRect(worldToScreen(camera, session.state.canvas), rect);
  const share = Math.max(sizeOf(shown)[0] / sizeOf(pane)[0], sizeOf(shown)[1] / sizeOf(pane)[1]);
  const isInView = shown.left > -1 && shown.top > -1 && shown.right < pane.right + 1 && shown.bottom < pane.bottom + 1;
  const isTiny = enlarges && share > 0 && share < SHOWN.least;
  if (isInView && !isTiny) return;
  const factor = isTiny ? SHOWN.enlarged / share : Math.min(1, SHOWN.most / share);
  session.setCamera(cameraCentring(session.state, centerOf(rect), zoom * factor));
}

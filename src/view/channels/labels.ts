/** Label images: where they lie on their image, and how the View shows them. */

import { facing } from "../../model/facing.ts";
import { chain, mapRect, scaling } from "../../model/geometry.ts";
import { hashText } from "../../model/hash.ts";
import { baseLevel, edgeOf, type Image, onPlane, pixelBounds } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { conversion, isUncalibrated } from "../../model/units.ts";
import type { Layout, Placed } from "../layout/layout.ts";
import { planeIn, type ShownPlane } from "../layout/planes.ts";
import type { Entry } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import type { Session } from "../session.ts";
import type { LabelChange, View } from "../view.ts";

/** The name of the layer of label images that stand alone, rather than lie over an image. */
export const STANDALONE = "";

/** Ids have no mean, and their least is the background, so any projection shows the highest. */
const LABEL_PROJECTION = "max" as const;

/** The plane of a label image that goes with the plane of its image. */
type LabelPlane = Pick<ShownPlane, "index" | "projection">;

export interface PlacedLabels extends Placed, LabelPlane {
  layer: string;
}

export function areLabelsOn(scene: Scene, view: View): boolean {
  return view.labels?.visible ?? scene.isLone;
}

/** Over an image labels start as outlines, which hide little of it. */
export function labelLookOf(view: View, layer: string): Required<LabelChange> {
  const layers = view.labels?.layers ?? {};
  const {
    visible = true,
    outline = layer !== STANDALONE,
    opacity,
  } = (Object.hasOwn(layers, layer) && layers[layer]) || {};
  return { visible, outline, opacity: opacity ?? (outline || layer === STANDALONE ? 1 : 0.5) };
}

export function editLabels(session: Session, layer: string, change: LabelChange): void {
  const layers = session.state.view.labels?.layers;
  session.setView({ labels: { layers: { ...layers, [layer]: { ...layers?.[layer], ...change } } } });
}

export function saltOf(labels: Entry): number {
  return hashText(labels.key);
}

/** Whether the label image's own transforms say nothing true: it has none, or those of a writer's defaults. */
function isUnplaced(labels: Image, image: Image): boolean {
  const [own, base] = [baseLevel(labels), baseLevel(image)];
  const isDefault = `${onPlane(labels, own.scale)}` === "1,1" && isUncalibrated(labels.axes[labels.plane[0]]?.unit);
  const sameSize = `${onPlane(labels, own.shape)}` === `${onPlane(image, base.shape)}`;
  return !labels.scaled || !image.scaled || (isDefault && sameSize);
}

/** Along a pair of matching axes, the label's pixel i covers `[offset + factor * i, ...)` of the image's pixel space. */
export function spanOf(labels: Image, own: number, image: Image, axis: number): { factor: number; offset: number } {
  const [from, to] = [baseLevel(labels), baseLevel(image)];
  const [size, length] = [nth(from.shape, own), nth(to.shape, axis)];
  if (isUnplaced(labels, image)) return { factor: length / size, offset: 0 };
  const unit = conversion(labels.axes[own]?.unit, image.axes[axis]?.unit);
  const factor = (unit * nth(from.scale, own)) / nth(to.scale, axis);
  const offset = (unit * edgeOf(from, own) - edgeOf(to, axis)) / nth(to.scale, axis);
  const translation = unit * nth(from.translation, own);
  // As between levels, equal translations mean a shared corner. So does none at all, where it would miss the image.
  const misses = Math.min(offset + factor * size, length) - Math.max(offset, 0) < Math.min(factor * size, length) / 4;
  const sharesCorner = translation === nth(to.translation, axis) || (translation === 0 && misses);
  return { factor, offset: sharesCorner ? 0 : offset };
}

/** The label image's axis that goes with one of its image's, or -1. Those across and down match whatever their names. */
export function counterpartOf(labels: Image, image: Image, axis: number): number {
  const name = nth(image.axes, axis).name.toLowerCase();
  return labels.plane[image.plane.indexOf(axis)] ?? labels.axes.findIndex((own) => own.name.toLowerCase() === name);
}

/** Absent where the label image does not reach the plane shown. An axis of length 1 applies to every plane. */
export function planeOver(image: Image, { index, projection }: ShownPlane, labels: Image): LabelPlane | undefined {
  const found: LabelPlane = { index: {}, projection: undefined };
  for (const [name, at] of Object.entries(index)) {
    const axis = image.axes.findIndex((other) => other.name === name);
    const own = counterpartOf(labels, image, axis);
    const size = baseLevel(labels).shape[own] ?? 1;
    if (size === 1) continue;
    const { factor, offset } = spanOf(labels, own, image, axis);
    const isProjected = projection?.axis === axis;
    const ends = (isProjected ? [projection.from, projection.to - 1] : [at]).map((end) =>
      Math.floor((end + 0.5 - offset) / factor),
    );
    const [first, last] = [Math.min(...ends), Math.max(...ends)];
    // A coarser label image may end up to one of its planes short, where its size was rounded down.
    if (last < 0 || first > size - (factor > 1.001 ? 0 : 1)) return undefined;
    found.index[nth(labels.axes, own).name] = first;
    if (isProjected) found.projection = { axis: own, mode: LABEL_PROJECTION, from: first, to: last + 1 };
  }
  return found;
}

/** The label images to draw in the place of an image: itself if it is one, else those over it that are switched on. */
export function labelsShownAt(layout: Layout, view: View, placed: Placed): PlacedLabels[] {
  const { image: shown } = placed;
  const image = placed.entry.image ?? shown;
  const isStandalone = image.role === "labels";
  if (!isStandalone && !areLabelsOn(layout.scene, view)) return [];
  const plane = planeIn(layout, view, placed.entry, shown);
  if (isStandalone) {
    const projection = plane.projection && { ...plane.projection, mode: LABEL_PROJECTION };
    return [{ ...placed, layer: STANDALONE, index: plane.index, projection }];
  }
  return placed.entry.labels.flatMap((entry) => {
    const labels = labelLookOf(view, entry.name).visible ? entry.image : undefined;
    if (!labels) return [];
    const [first, second] = shown.plane.map((axis) => labels.axes[counterpartOf(labels, image, axis)]?.name);
    const turned = first !== undefined && second !== undefined && facing(labels, [first, second]);
    const over = turned && planeOver(image, plane, labels);
    if (!over) return [];
    const along = (side: 0 | 1) => {
      const [own, axis] = [turned.plane[side], shown.plane[side]];
      const coversAll = !image.plane.includes(axis) && baseLevel(labels).shape[own] === 1;
      return coversAll ? { factor: nth(baseLevel(image).shape, axis), offset: 0 } : spanOf(labels, own, image, axis);
    };
    const [across, down] = [along(0), along(1)];
    const toWorld = chain(scaling(across.factor, down.factor, [across.offset, down.offset]), placed.toWorld);
    return [{ entry, image: turned, toWorld, rect: mapRect(toWorld, pixelBounds(turned)), layer: entry.name, ...over }];
  });
}

/** Which plane of each image is shown. Images of one scene may differ in depth, spacing and their own choice of plane. */

import { depthAxisOf, facing, namesOnPlane, planeAxes } from "../../model/facing.ts";
import { type FreeAxis, freeAxes, type Image, type Index, openingIndex } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import type { Projection } from "../../model/raster.ts";
import { conversion, isUncalibrated } from "../../model/units.ts";
import type { Entry } from "../scene/entry.ts";
import { placedAxesOf, type Scene } from "../scene/scene.ts";
import type { View } from "../view.ts";
import { isLayer } from "./layers.ts";
import type { Layout } from "./layout.ts";

function chosenOn(view: View, axis: string): number | undefined {
  return Object.hasOwn(view.index, axis) ? view.index[axis] : undefined;
}

/** Any axis but those of channels, as long as it is in the deepest image. */
export function axisNamed({ axes, planeAxes }: Scene, name: string): FreeAxis | undefined {
  const [free, flat] = [axes.get(name), planeAxes.get(name)];
  return free && !(flat && flat.size > free.size) ? free : flat;
}

function openingOn({ openingIndex: opening }: Scene, { name, size }: FreeAxis): number {
  return (Object.hasOwn(opening, name) ? opening[name] : undefined) ?? Math.floor(size / 2);
}

/** The axis that the side panes are sized for, if the View has any: the first image's, or if that is flat, another's. */
export function sideAxisOf(layout: Layout, view: View): FreeAxis | undefined {
  const lead = view.mode === "orthogonal" && layout.scene.lead && layout.imageOf(layout.scene.lead);
  if (!lead) return undefined;
  const onScreen = namesOnPlane(lead);
  return (
    depthAxisOf(lead) ??
    [...layout.scene.axes.values()].findLast(({ name, size }) => size > 1 && !onScreen.includes(name))
  );
}

/** The axes on which the View has a position, outermost first: those off the screen, and those of the crosshair. */
export function indexedAxes(layout: Layout, view: View): FreeAxis[] {
  const { scene, plane } = layout;
  const hasCrosshair = sideAxisOf(layout, view) !== undefined;
  const isTurned = view.mode !== "volume" && plane?.every((name) => axisNamed(scene, name));
  if (!hasCrosshair && !isTurned) return [...scene.axes.values()];
  const names = new Set([...scene.axes.keys(), ...[...scene.planeAxes.keys()].reverse()]);
  return [...names].flatMap((name) => (hasCrosshair || !plane?.includes(name) ? (axisNamed(scene, name) ?? []) : []));
}

/** How an image's own axis goes with its slider. The layers of an overlay share a physical position, others an index. */
export function gearingOf(layout: Layout, entry: Entry, own: FreeAxis) {
  const slider = axisNamed(layout.scene, own.name);
  if (!slider) return undefined;
  const isPhysical =
    !isUncalibrated(own.unit) && !isUncalibrated(slider.unit) && entry.lineage.some((above) => isLayer(layout, above));
  const placed = (isPhysical && placedAxesOf(entry).find(({ name }) => name === own.name)) || own;
  const carry = (from: FreeAxis, to: FreeAxis) => (at: number) => {
    if (!isPhysical) return at;
    const position = (from.scale * at + from.translation) * conversion(from.unit, to.unit);
    return Math.floor((position - to.translation) / to.scale + 0.5 - 1e-9);
  };
  return { slider, isPhysical, toOwn: carry(slider, placed), toSlider: carry(placed, slider) };
}

export interface ShownPlane {
  index: Index;
  /** In the image's level-0 pixels. */
  projection: Projection | undefined;
  /** The image has no such plane, and shows its nearest. */
  clamped: boolean;
}

/** An image's position on each of its free axes. Until the View chooses one, that is its own opening plane. */
export function planeIn(layout: Layout, view: View, entry: Entry, image: Image): ShownPlane {
  const lacksPlane = layout.plane !== undefined && !layout.scene.isLone && !facing(entry.image ?? image, layout.plane);
  const shown: ShownPlane = { index: openingIndex(image), projection: undefined, clamped: lacksPlane };
  for (const own of freeAxes(image)) {
    const gearing = own.size > 1 && gearingOf(layout, entry, own);
    if (!gearing) continue;
    const { slider, isPhysical, toOwn } = gearing;
    const ownAt = (at: number) => toOwn(clamp(at, 0, slider.size - 1));
    const inside = (at: number) => clamp(at, 0, own.size - 1);
    const chosen = chosenOn(view, own.name) ?? (isPhysical ? openingOn(layout.scene, slider) : undefined);
    if (chosen !== undefined) shown.index[own.name] = inside(ownAt(chosen));
    if (view.projection?.axis === own.name) {
      const { mode, range } = view.projection;
      const ends = range ? [ownAt(range[0]), ownAt(range[1] - 1)] : [0, own.size - 1];
      const [first, last] = [Math.min(...ends), Math.max(...ends)];
      const axis = image.axes.findIndex(({ name }) => name === own.name);
      shown.projection = { axis, mode, from: inside(first), to: inside(last) + 1 };
      shown.clamped ||= last < 0 || first >= own.size;
    } else if (chosen !== undefined) shown.clamped ||= shown.index[own.name] !== ownAt(chosen);
  }
  return shown;
}

/** Where the sliders stand. One that the View has not set follows `followed`, the image that the user is looking at. */
export function sliderIndex(layout: Layout, view: View, followed?: { entry: Entry; image: Image }): Index {
  const own = followed && !followed.entry.lineage.some((above) => isLayer(layout, above)) ? followed.image : undefined;
  const opening = own && openingIndex(own);
  const defaults = new Map([
    ...(own ? planeAxes(own) : []).map(({ name, size }) => [name, Math.floor(size / 2)] as const),
    ...(own ? freeAxes(own) : []).flatMap(({ name, size }) => (size > 1 ? [[name, opening?.[name]] as const] : [])),
  ]);
  return Object.fromEntries(
    indexedAxes(layout, view).map((axis) => {
      const at = chosenOn(view, axis.name) ?? defaults.get(axis.name) ?? openingOn(layout.scene, axis);
      return [axis.name, clamp(at, 0, axis.size - 1)];
    }),
  );
}

/** Which plane of each image is shown. Images of one scene may differ in depth, spacing and their own choice of plane. */

import { freeAxes, type Image, type Index, openingIndex } from "../model/image.ts";
import { clamp } from "../model/numbers.ts";
import { conversion, isUncalibrated } from "../model/units.ts";
import type { Entry } from "./entry.ts";
import { isLayer } from "./layers.ts";
import type { Layout } from "./layout.ts";
import type { View } from "./view.ts";

function chosenOn(view: View, axis: string): number | undefined {
  return Object.hasOwn(view.index, axis) ? view.index[axis] : undefined;
}

/**
 * An image's position on each of its free axes. Until the View chooses one, that is its own opening plane. The layers
 * of an overlay share a physical position instead. `clamped` says that it has no such plane, and shows its nearest.
 */
export function planeIn(layout: Layout, view: View, entry: Entry, image: Image): { index: Index; clamped: boolean } {
  const { scene } = layout;
  const index = openingIndex(image);
  let clamped = false;
  for (const own of freeAxes(image)) {
    const slider = scene.axes.get(own.name);
    if (!slider || own.size === 1) continue;
    const isPhysical =
      !isUncalibrated(own.unit) &&
      !isUncalibrated(slider.unit) &&
      entry.lineage.some((above) => isLayer(layout, above));
    const chosen = chosenOn(view, own.name) ?? (isPhysical ? scene.openingIndex[own.name] : undefined);
    if (chosen === undefined) continue;
    const onSlider = clamp(chosen, 0, slider.size - 1);
    const position = (slider.scale * onSlider + slider.translation) * conversion(slider.unit, own.unit);
    const at = isPhysical ? Math.floor((position - own.translation) / own.scale + 0.5 - 1e-9) : onSlider;
    index[own.name] = clamp(at, 0, own.size - 1);
    clamped ||= index[own.name] !== at;
  }
  return { index, clamped };
}

/** Where the sliders stand. One that the View has not set follows `followed`, the image that the user is looking at. */
export function sliderIndex(layout: Layout, view: View, followed?: { entry: Entry; image: Image }): Index {
  const { scene } = layout;
  const own = followed && !followed.entry.lineage.some((above) => isLayer(layout, above)) ? followed.image : undefined;
  const deep = new Set(own && freeAxes(own).flatMap(({ name, size }) => (size > 1 ? [name] : [])));
  return Object.fromEntries(
    [...scene.axes.values()].map(({ name, size }) => {
      const opening = own && deep.has(name) ? openingIndex(own) : scene.openingIndex;
      return [name, clamp(chosenOn(view, name) ?? opening[name] ?? 0, 0, size - 1)];
    }),
  );
}

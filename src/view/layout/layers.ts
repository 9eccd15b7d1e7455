import type { Blend } from "../../model/scene.ts";
import type { Entry } from "../scene/entry.ts";
import type { View } from "../view.ts";
import type { Layout } from "./layout.ts";

/** How an image is laid over those beneath it. */
export interface Layer {
  visible: boolean;
  opacity: number;
  blend: Blend;
}

/** Only an overlay has layers: in a grid every member is shown, and shown whole. */
export function isLayer(layout: Layout, entry: Entry): boolean {
  return entry.parent !== undefined && layout.arrangementOf(entry.parent) === "overlay";
}

/** A layer's own settings. Photographs, and tiles that the file places, cover what is beneath; other members add their light. */
export function ownLayerOf(view: Pick<View, "images">, { key, member, image }: Entry): Layer {
  const { visible, opacity, blend } = { ...member.rendering, ...view.images?.[key] };
  return {
    visible: visible ?? true,
    opacity: opacity ?? 1,
    blend: blend ?? (member.translate || member.placement || image?.rgb ? "normal" : "additive"),
  };
}

/** The settings of an image under all the overlays that it is in. */
export function layerOf(layout: Layout, view: View, entry: Entry): Layer {
  const layers = entry.lineage.filter((member) => isLayer(layout, member)).map((member) => ownLayerOf(view, member));
  return {
    visible: layers.every(({ visible }) => visible),
    opacity: layers.reduce((total, { opacity }) => total * opacity, view.opacity ?? 1),
    blend: layers.at(-1)?.blend ?? "normal",
  };
}

export function isHidden(layout: Layout, view: View, entry: Entry): boolean {
  return isLayer(layout, entry) && !ownLayerOf(view, entry).visible;
}

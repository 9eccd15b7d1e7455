/** Label images in the 3D view. Each has a Shot of its own, which is its image's in the label's pixels. */

import { baseLevel, type Index } from "../../model/image.ts";
import { type Box, diagonal, inTurn, type Triple, triple } from "../../model/space.ts";
import { onAxes } from "../../model/volume.ts";
import { areLabelsOn, counterpartOf, labelLookOf, planeOver, STANDALONE, spanOf } from "../channels/labels.ts";
import { KNOWN } from "../scene/entry.ts";
import type { State } from "../state.ts";
import { nameOn, type Shot } from "./shot.ts";

export interface LabelShot extends Shot {
  layer: string;
  /** The label image's position on its other axes. */
  index: Index;
  /** To the pixels of the image that it lies over. */
  inImage(box: Box): Box;
}

/** The image itself if it holds labels, else those over it that are switched on. `moment` is the image's position. */
export function labelShotsOf({ scene, view }: Pick<State, "scene" | "view">, shot: Shot, moment: Index): LabelShot[] {
  const { image } = shot;
  if (image.role === "labels") return [{ ...shot, layer: STANDALONE, index: moment, inImage: (box) => box }];
  if (!areLabelsOn(scene, view)) return [];
  const index = Object.fromEntries(Object.entries(moment).filter(([axis]) => axis !== nameOn(shot, 2)));
  return shot.entry.labels.flatMap((entry) => {
    const labels = labelLookOf(view, entry.name).visible && entry.known === KNOWN.fully ? entry.image : undefined;
    const over = labels && planeOver(image, { index, projection: undefined, clamped: false }, labels);
    if (!over) return [];
    const axes = triple((side) => (shot.axes[side] < 0 ? -1 : counterpartOf(labels, image, shot.axes[side])));
    // A label image of one plane applies to every plane.
    const isFlat = onAxes(axes, baseLevel(labels).shape, 1)[2] === 1;
    const spans = triple((side) =>
      side === 2 && isFlat
        ? { factor: onAxes(shot.axes, baseLevel(image).shape, 1)[2], offset: 0 }
        : spanOf(labels, axes[side], image, shot.axes[side]),
    );
    const toImage = diagonal(triple((side) => spans[side].factor));
    const own = (at: Triple) => triple((side) => (at[side] - spans[side].offset) / spans[side].factor);
    const outer = (at: Triple) => triple((side) => spans[side].offset + spans[side].factor * at[side]);
    const ownBox = ({ from, to }: Box) => ({ from: own(from), to: own(to) });
    return {
      ...shot,
      ...{ entry, image: labels, axes, layer: entry.name, index: over.index },
      inImage: ({ from, to }: Box) => ({ from: outer(from), to: outer(to) }),
      box: ownBox(shot.box),
      clipped: shot.clipped && ownBox(shot.clipped),
      pivot: own(shot.pivot),
      toPhysical: inTurn(toImage, shot.toPhysical),
      toScreen: inTurn(toImage, shot.toScreen),
    };
  });
}

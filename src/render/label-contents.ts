/** What the View asks to have drawn of label images, alone or in a mosaic. */

import { hashText } from "../model/hash.ts";
import { bitsOf, paletteOf, wordOf } from "../model/labels.ts";
import type { LabelPiece } from "../model/mosaic.ts";
import { nth } from "../model/numbers.ts";
import {
  areLabelsOn,
  labelLookOf,
  labelsShownAt,
  type PlacedLabels,
  STANDALONE,
  saltOf,
} from "../view/channels/labels.ts";
import { layerOf } from "../view/layout/layers.ts";
import type { State } from "../view/state.ts";
import { type MosaicScope, positionKey } from "./contents.ts";
import type { Content } from "./image-sheet.ts";
import { type MosaicContent, pieceOf } from "./mosaic-sheet.ts";
import type { Job, Paint } from "./sheet.ts";

const OUTLINE_PX = 1.5;

function paintOf({ view, pixelRatio }: State, layer: string, opacity = 1): Paint {
  const look = labelLookOf(view, layer);
  const { image, id } = view.labels?.highlight ?? {};
  const highlight = image === undefined || id === undefined ? 0 : wordOf(bitsOf(BigInt(id)), hashText(image));
  const outline = look.outline ? OUTLINE_PX * pixelRatio : 0;
  return { kind: "painting", opacity: opacity * look.opacity, labels: { outline, highlight } };
}

export function labelContent(state: State, { entry, image, layer, index, projection }: PlacedLabels): Content {
  const [palette, salt] = [paletteOf(image.labelStyle), saltOf(entry)];
  return {
    key: `labels ${salt}`,
    indices: [index],
    projection,
    paint: paintOf(state, layer, layerOf(state.layout, state.view, entry).opacity),
    start: (region, loader, priority, onProgress) =>
      loader.call("labelTile", { region, palette, salt }, priority, onProgress),
  };
}

/** Layers of labels that look alike, and share a mosaic. */
export interface LabelStack {
  id: string;
  layers: string[];
}

/** Up to this many layers each have a mosaic; of more, those that the user has not touched share one. */
const MOST_APART = 4;

/** The layers that may have anything to show, from bottom to top. */
export function labelStacksOf({ scene, view }: State): LabelStack[] {
  const over = areLabelsOn(scene, view) ? [...scene.labelKinds.keys()].sort() : [];
  const shown = over.filter((layer) => labelLookOf(view, layer).visible);
  const isApart = (layer: string) => over.length <= MOST_APART || Object.hasOwn(view.labels?.layers ?? {}, layer);
  const apart = [...(scene.hasStandaloneLabels ? [STANDALONE] : []), ...shown.filter(isApart)];
  const rest = shown.filter((layer) => !isApart(layer));
  return [
    ...apart.map((layer) => ({ id: JSON.stringify(layer), layers: [layer] })),
    ...(rest.length > 0 ? [{ id: "rest", layers: rest }] : []),
  ];
}

export function labelMosaic(state: State, scope: MosaicScope, { id, layers }: LabelStack): MosaicContent {
  const { layout, view } = state;
  const paint = paintOf(state, nth(layers, 0));
  return (tile, wanted) => {
    const start: Job["start"] = (loader, priority, onProgress) => {
      const shown = scope.membersOf(tile).flatMap((placed) => labelsShownAt(layout, view, placed));
      const cuts = shown.flatMap((labels) => {
        const cut = layers.includes(labels.layer) && pieceOf(labels, tile);
        return cut ? [{ ...labels, ...cut }] : [];
      });
      const pieces = cuts.map(
        ({ entry, image, index, projection, regionAt, placement }): LabelPiece => ({
          region: regionAt(index, projection),
          palette: paletteOf(image.labelStyle),
          salt: saltOf(entry),
          ...placement,
        }),
      );
      return { call: loader.call("labelMosaic", pieces, priority, onProgress), owners: cuts.map(({ entry }) => entry) };
    };
    const key = `labels ${id} ${positionKey(state)} ${scope.key} ${tile.key}`;
    const version = wanted ? `${scope.versionOf(tile, true)} ${layers}` : undefined;
    return { jobs: [{ key, version, isMosaic: true, start }], paint };
  };
}

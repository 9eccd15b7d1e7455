/** What the View asks to have drawn of label images, alone or in a mosaic. */

import { hashText } from "../model/hash.ts";
import type { Index } from "../model/image.ts";
import { bitsOf, paletteOf, wordOf } from "../model/labels.ts";
import type { LabelPiece } from "../model/mosaic.ts";
import { areLabelsOn, labelLookOf, labelsShownAt, type PlacedLabels, STANDALONE, saltOf } from "../view/labels.ts";
import { layerOf } from "../view/layers.ts";
import type { State } from "../view/state.ts";
import type { MosaicScope } from "./contents.ts";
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

export function labelContent(state: State, { entry, image, layer, indexFor }: PlacedLabels, index: Index): Content {
  const [palette, salt] = [paletteOf(image.labelStyle), saltOf(entry)];
  return {
    key: `labels ${salt}`,
    indices: [indexFor(index)],
    paint: paintOf(state, layer, layerOf(state.layout, state.view, entry).opacity),
    start: (region, loader, priority, onProgress) =>
      loader.call("labelTile", { region, palette, salt }, priority, onProgress),
  };
}

/** The layers that may have anything to show. */
export function labelLayersOf({ scene, view }: State): string[] {
  const over = areLabelsOn(scene, view) ? [...scene.labelKinds.keys()].sort() : [];
  const shown = over.filter((layer) => labelLookOf(view, layer).visible);
  return [...(scene.hasStandaloneLabels ? [STANDALONE] : []), ...shown];
}

export function labelMosaic(state: State, scope: MosaicScope, layer: string, index: Index): MosaicContent {
  const paint = paintOf(state, layer);
  return (tile, wanted) => {
    const start: Job["start"] = (loader, priority, onProgress) => {
      const shown = scope.membersOf(tile).flatMap((placed) => labelsShownAt(state.scene, state.view, placed));
      const cuts = shown.flatMap((labels) => {
        const cut = labels.layer === layer && pieceOf(labels, tile);
        return cut ? [{ ...labels, ...cut }] : [];
      });
      const pieces = cuts.map(({ entry, image, indexFor, regionAt, placement }): LabelPiece => {
        return {
          region: regionAt(indexFor(index)),
          palette: paletteOf(image.labelStyle),
          salt: saltOf(entry),
          ...placement,
        };
      });
      return { call: loader.call("labelMosaic", pieces, priority, onProgress), owners: cuts.map(({ entry }) => entry) };
    };
    const key = `labels ${JSON.stringify([layer, index])} ${scope.key} ${tile.key}`;
    return { jobs: [{ key, version: wanted ? scope.versionOf(tile, true) : undefined, start }], paint };
  };
}

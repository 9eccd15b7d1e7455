/** What the View asks to have drawn of each image, alone or in a mosaic. */

import type { ColoredPiece, Piece } from "../model/mosaic.ts";
import { contrastOf, type Look, looksOf, looksOfSet } from "../view/channels/looks.ts";
import type { Windows } from "../view/channels/windows.ts";
import { layerOf } from "../view/layout/layers.ts";
import type { Placed } from "../view/layout/layout.ts";
import { indexedAxes, planeIn, type ShownPlane } from "../view/layout/planes.ts";
import type { Entry } from "../view/scene/entry.ts";
import type { State } from "../view/state.ts";
import type { View } from "../view/view.ts";
import type { Selection } from "./grades.ts";
import type { Content } from "./image-sheet.ts";
import { type MosaicContent, type MosaicTile, pieceOf } from "./mosaic-sheet.ts";
import type { Job, Paint } from "./sheet.ts";

/** How a mosaic finds its images. */
export interface MosaicScope {
  key: string;
  membersOf(tile: MosaicTile): Placed[];
  versionOf(tile: MosaicTile, withLabels?: boolean): string;
}

/** Tells apart the mosaics of one layout. What the crosshair and a projected axis's slider say is of no account to them. */
export function positionKey({ layout, view }: Pick<State, "layout" | "view">): string {
  const { index, projection } = view;
  const axes = indexedAxes(layout, { ...view, mode: null }).map(({ name }) => name);
  const positions = Object.entries(index).filter(([name]) => name !== projection?.axis && axes.includes(name));
  return JSON.stringify([positions.sort(), projection]);
}

export class Contents {
  readonly #state: State;
  readonly #windows: Windows;
  readonly #held: View | undefined;
  /** The state, on the plane that is drawn. */
  readonly state: State;
  /** The looks that were met whose limits have yet to be measured. */
  readonly unmeasured: Look[] = [];

  /** With `held`, the plane and the choice of channels are that earlier View's, and all else is the present one's. */
  constructor(state: State, windows: Windows, held?: View) {
    this.#state = state;
    this.#windows = windows;
    this.#held = held;
    this.state = held ? { ...state, view: { ...state.view, index: held.index, projection: held.projection } } : state;
  }

  planeOf({ entry, image }: Pick<Placed, "entry" | "image">): ShownPlane {
    return planeIn(this.state.layout, this.state.view, entry, image);
  }

  ofImage(placed: Placed): Content {
    const { entry, image } = placed;
    const { index, projection } = this.planeOf(placed);
    const { scene, view, layout } = this.#state;
    const looks = this.#shown((of) => looksOf(scene, of, entry, image));
    return {
      key: "values",
      indices: looks.map(({ at }) => ({ ...index, ...at })),
      projection,
      paint: this.#paint(looks, layerOf(layout, view, entry)),
      start: (region, loader, priority, onProgress) => loader.call("tile", region, priority, onProgress),
    };
  }

  /** The planes that are shown of an image. */
  selectionOf({ entry, image }: Pick<Placed, "entry" | "image">): Selection {
    const { index, projection } = this.planeOf({ entry, image });
    const { scene } = this.#state;
    const looks = this.#shown((of) => looksOf(scene, of, entry, image));
    return { indices: looks.map(({ at }) => ({ ...index, ...at })), projection };
  }

  /** Whether all images share one set of looks, so that a mosaic can hold values and leave shading to the GPU. */
  get isUniform(): boolean {
    const { scene, view, layout } = this.#state;
    const { principal } = layout;
    const layered = layout.arrangementOf(principal) === "overlay";
    const ownLooks = Object.values(view.images ?? {}).some(({ channels }) => channels);
    return scene.channelSets.size <= 1 && contrastOf(scene, view) === "shared" && !layered && !ownLooks;
  }

  /** Whether a mosaic of values may be at hand, from before a second set of channels was found. */
  get mayHaveBeenUniform(): boolean {
    return contrastOf(this.#state.scene, this.#state.view) === "shared";
  }

  valueMosaic(scope: MosaicScope): MosaicContent {
    const { scene } = this.#state;
    const [set] = scene.channelSets.values();
    const looks = set ? this.#shown((of) => looksOfSet(scene, of, set.image)) : [];
    const paint = this.#paint(looks, { opacity: this.#state.view.opacity ?? 1, blend: "normal" });
    return (tile, wanted) => {
      const version = wanted ? scope.versionOf(tile) : undefined;
      let cut: ReturnType<typeof cutsFor> | undefined;
      const jobs = looks.map(({ at }): Job => {
        return {
          key: `values ${scope.key} ${tile.key} ${positionKey(this.state)} ${JSON.stringify(at)}`,
          version,
          isMosaic: true,
          start: (loader, priority, onProgress) => {
            cut ??= cutsFor(this, scope, tile);
            const pieces = cut.map(
              ({ regionAt, placement, index, projection }): Piece => ({
                region: regionAt({ ...index, ...at }, projection),
                ...placement,
              }),
            );
            return { call: loader.call("mosaic", pieces, priority, onProgress), owners: ownersOf(cut) };
          },
        };
      });
      return { jobs, paint };
    };
  }

  colorMosaic(scope: MosaicScope): MosaicContent {
    const { scene, view, layout } = this.#state;
    const appearance = JSON.stringify([
      view.channels,
      view.channelSets,
      view.images,
      view.opacity,
      contrastOf(scene, view),
      scene.sample.map(({ revision }) => revision),
    ]);
    const start =
      (tile: MosaicTile): Job["start"] =>
      (loader, priority, onProgress) => {
        const owners: Entry[] = [];
        const pieces = cutsFor(this, scope, tile).flatMap(
          ({ placed: { entry, image }, regionAt, placement, index, projection }): ColoredPiece[] => {
            const looks = looksOf(scene, view, entry, image).filter(({ visible }) => visible);
            if (looks.length === 0) return [];
            const channels = looks.map(({ color, colormap, invert, gamma, low, high, at, survey }) => ({
              ...{ color, colormap, invert, gamma, low, high },
              region: regionAt({ ...index, ...at }, projection),
              survey: low === undefined || high === undefined ? survey() : undefined,
            }));
            owners.push(entry);
            const { opacity, blend } = layerOf(layout, view, entry);
            return [{ ...placement, channels, opacity, blend }];
          },
        );
        return { call: loader.call("coloredMosaic", pieces, priority, onProgress), owners };
      };
    return (tile, wanted) => {
      const key = `colors ${scope.key} ${tile.key} ${positionKey(this.state)}`;
      const version = wanted ? `${scope.versionOf(tile)} ${appearance}` : undefined;
      return { jobs: [{ key, version, isMosaic: true, start: start(tile) }], paint: { kind: "painting", opacity: 1 } };
    };
  }

  /** A channel that is switched off goes at once, unless that would leave nothing while another loads. */
  #shown(looksUnder: (view: View) => Look[]): Look[] {
    const looks = looksUnder(this.#state.view);
    const wanted = looks.filter(({ visible }) => visible);
    if (!this.#held || wanted.length === 0) return wanted;
    const before = looksUnder(this.#held);
    const held = looks.filter(({ channel }) => before[channel]?.visible);
    const both = held.filter(({ visible }) => visible);
    return both.length > 0 ? both : held;
  }

  #paint(looks: Look[], { opacity, blend }: Pick<ColoredPiece, "opacity" | "blend">): Paint {
    const shadings = looks.map((look) => {
      const window = this.#windows.peek(look);
      if (this.#windows.isDue(look)) this.unmeasured.push(look);
      return window && { ...look, window };
    });
    return { kind: "channels", shadings, opacity, blend };
  }
}

function cutsFor(contents: Contents, scope: MosaicScope, tile: MosaicTile) {
  return scope.membersOf(tile).flatMap((placed) => {
    const piece = placed.image.role === "intensity" && pieceOf(placed, tile);
    return piece ? [{ placed, ...piece, ...contents.planeOf(placed) }] : [];
  });
}

function ownersOf(cuts: { placed: Placed }[]): Entry[] {
  return cuts.map(({ placed }) => placed.entry);
}

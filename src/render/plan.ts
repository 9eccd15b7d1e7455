/** From the state to the sheets in view, and from those to the tiles to ask for and to draw. No side effects but measuring. */

import {
  apply,
  centerOf,
  distance,
  intersect,
  invert,
  mapRect,
  type Point,
  type Rect,
  rectAt,
  sizeOf,
} from "../model/geometry.ts";
import { worldToScreen, zoomOf } from "../view/camera.ts";
import type { Entry } from "../view/entry.ts";
import { isLayer, ownLayerOf } from "../view/layers.ts";
import type { Placed } from "../view/layout.ts";
import type { Need } from "../view/scene.ts";
import type { State } from "../view/state.ts";
import type { Camera } from "../view/view.ts";
import { PRIORITY } from "../workers/demand.ts";
import { mosaicMembers, takeCensus, versionOf } from "./census.ts";
import type { Contents, MosaicScope } from "./contents.ts";
import { type Covering, cover, type Peek } from "./cover.ts";
import { imageSheet } from "./image-sheet.ts";
import { mosaicRung, mosaicSheet, rungResolution } from "./mosaic-sheet.ts";
import type { Patch, Sheet } from "./sheet.ts";
import type { Want } from "./tiles.ts";

/** The sheets of one kind of content: a mosaic of the small images, under those with tiles of their own. */
export interface Stratum {
  mosaic: Sheet | undefined;
  /** Without it the mosaic only stands in, for images that have just grown out of it. */
  mosaicWanted: boolean;
  own: Sheet[];
  /** Images that have just shrunk into the mosaic, and stand in for it. */
  lingering: Sheet[];
}

export interface Plan {
  /** The part of the world on the canvas. */
  area: Rect;
  /** From bottom to top. */
  strata: Stratum[];
  own: Placed[];
  needs: Need[];
}

export function planFor(state: State, camera: Camera, contents: Contents, earlier: Placed[] = []): Plan {
  const { layout, view, canvas, pixelRatio } = state;
  const area = mapRect(invert(worldToScreen(camera, canvas)), rectAt([0, 0], canvas));
  const resolution = zoomOf(camera, canvas) * pixelRatio;
  const rung = mosaicRung(resolution);
  const zoom = rungResolution(rung) / pixelRatio;
  const isHidden = (entry: Entry) => isLayer(layout, entry) && !ownLayerOf(view, entry).visible;
  const { own, mosaicUpTo, needs } = takeCensus(layout, area, zoom, isHidden);

  const sheetsOf = (images: Placed[]) =>
    images.flatMap((placed) => imageSheet(placed, contents.ofImage(placed), area, resolution) ?? []);
  const scope: MosaicScope = {
    key: `${JSON.stringify(layout.options)} ${pixelRatio} ${mosaicUpTo === Infinity}`,
    membersOf: ({ rect }) => mosaicMembers(layout, rect, zoom, mosaicUpTo ?? 0, isHidden),
    versionOf: ({ rect }) => versionOf(layout, rect),
  };
  const occupied = layout.principal.group && layout.bounds && intersect(area, layout.bounds);
  const kinds = occupied && [contents.valueMosaic(scope), contents.colorMosaic(scope)];
  const [content, previous] = (contents.isUniform ? kinds : kinds?.reverse()) ?? [];
  const shrunk =
    mosaicUpTo === undefined ? [] : earlier.filter(({ entry }) => !own.some((placed) => placed.entry === entry));
  const images: Stratum = {
    mosaic: occupied && content && mosaicSheet(occupied, rung, content, previous),
    mosaicWanted: mosaicUpTo !== undefined,
    own: sheetsOf(own),
    lingering: sheetsOf(shrunk),
  };
  return { area, strata: [images], own, needs };
}

/** The patches that the view calls for, each with its sheet. */
export function targetsOf({ strata }: Plan): { sheet: Sheet; patch: Patch }[] {
  const sheets = strata.flatMap(({ mosaic, mosaicWanted, own }) => (mosaic && mosaicWanted ? [mosaic, ...own] : own));
  return sheets.flatMap((sheet) => sheet.target(sheet.area).map((patch) => ({ sheet, patch })));
}

/** Patches nearer the centre of the view come first within a band. */
export function wantsOf(plan: Plan, band: number): Want[] {
  const [center, reach]: [Point, number] = [centerOf(plan.area), Math.hypot(...sizeOf(plan.area))];
  return targetsOf(plan).flatMap(({ sheet, patch }) => {
    const offCenter = distance(center, apply(sheet.toWorld, centerOf(patch.rect))) / reach;
    // Rounding keeps a small pan from changing every priority.
    const priority = band + Math.min(31, Math.round(32 * offCenter)) / 32;
    return patch.jobs.map((job) => ({ job, priority }));
  });
}

/** A cheap backdrop comes first if the screen is `blank`; otherwise detail should not wait for it. */
export function backdropWantsOf({ strata }: Plan, blank: boolean): Want[] {
  return strata.flatMap(({ own }) =>
    own.flatMap(({ backdrop }) => {
      const priority = blank && backdrop?.cheap ? PRIORITY.first : PRIORITY.aside;
      return backdrop?.patches.flatMap(({ jobs }) => jobs.map((job) => ({ job, priority }))) ?? [];
    }),
  );
}

function coverStratum({ mosaic, mosaicWanted, own, lingering }: Stratum, peek: Peek): Covering[] {
  const coverings = mosaic && mosaicWanted ? [cover(mosaic, peek)] : [];
  const mosaicIsLate =
    mosaic &&
    mosaicWanted &&
    mosaic.target(mosaic.area).some(({ jobs }) => jobs.some(({ key }) => !peek(key)?.complete));
  if (mosaicIsLate) coverings.push(...lingering.map((sheet) => ({ draws: cover(sheet, peek).draws, holes: [] })));
  for (const sheet of own) {
    const { draws, holes } = cover(sheet, peek);
    const beneath = mosaic
      ? holes.map((hole) => cover(mosaic, peek, hole, mosaicWanted ? [] : [mosaic.target]))
      : [{ draws: [], holes }];
    coverings.push(...beneath, { draws, holes: [] });
  }
  return coverings;
}

/** From bottom to top. The draws within one covering do not overlap. */
export function coveringsOf({ strata }: Plan, peek: Peek): Covering[] {
  return strata.flatMap((stratum) => coverStratum(stratum, peek));
}

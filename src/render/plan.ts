/** From the state to the sheets in view, and from those to the tiles to ask for and to draw. All of it is pure. */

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
import { areLabelsOn, labelsShownAt } from "../view/channels/labels.ts";
import { isHidden } from "../view/layout/layers.ts";
import type { Placed } from "../view/layout/layout.ts";
import { type Pane, panesOf } from "../view/layout/orthogonal.ts";
import { mainPaneOf, splitOf } from "../view/layout/panes.ts";
import { worldToScreen, zoomOf } from "../view/navigation/camera.ts";
import type { Entry } from "../view/scene/entry.ts";
import { firstImageIn } from "../view/scene/tree.ts";
import { fittedCamera, type State } from "../view/state.ts";
import type { Camera } from "../view/view.ts";
import { PRIORITY } from "../workers/queue/demand.ts";
import { type Census, mosaicMembers, takeCensus, versionOf } from "./census.ts";
import type { Contents, MosaicScope } from "./contents.ts";
import { type Covering, cover, type Peek } from "./cover.ts";
import { imageSheet } from "./image-sheet.ts";
import { type LabelStack, labelContent, labelMosaic, labelStacksOf } from "./label-contents.ts";
import { crosshairOf, groundOf } from "./marks.ts";
import { mosaicBytes } from "./mosaic-cost.ts";
import { type MosaicContent, mosaicResolution, mosaicSheet } from "./mosaic-sheet.ts";
import type { Patch, Sheet } from "./sheet.ts";
import type { Want } from "./tiles.ts";

/** The sheets of one kind of content: a mosaic of the small images, under those with tiles of their own. */
export interface Stratum {
  mosaic: Sheet | undefined;
  /** Without it the mosaic only stands in, for images that have just grown out of it. */
  mosaicWanted: boolean;
  own: Sheet[];
  /** How many of those lie beneath the mosaic. */
  beneath: number;
  /** Images that have just shrunk into the mosaic, and stand in for it. */
  lingering: Sheet[];
}

export interface Plan extends Census {
  /** The part of the world on the canvas. */
  area: Rect;
  /** Parts of the picture that change planes each in its own time. One has the images, then each layer of labels. */
  parts: Stratum[][];
  /** Those of all parts, from bottom to top. */
  strata: Stratum[];
  /** About how many decoded bytes the view needs. */
  bytes: number;
  /** Whether some image has no such plane as the View asks for. */
  clamped: boolean;
  mosaicResolution: number;
}

/** What recent plans had, and so what may be at hand to stand in. */
export interface Recent {
  own: Placed[];
  mosaicResolutions: number[];
}

export const NOTHING_RECENT: Recent = { own: [], mosaicResolutions: [] };

/** Of the small images in view, this many are looked at for whether they have the plane asked for. */
const MOST_CHECKED = 400;

const MOST_RECENT = { images: 64, resolutions: 16 };

/** Images that have left a plan are remembered only while something is still loading. */
export function remember(recent: Recent, { own, mosaicUpTo, mosaicResolution }: Plan, isLoading: boolean): Recent {
  const left = isLoading ? recent.own.filter(({ entry }) => !own.some((placed) => placed.entry === entry)) : [];
  const others = recent.mosaicResolutions.filter((resolution) => resolution !== mosaicResolution);
  // The first is that of the opening view, which covers the most.
  const kept = others.length < MOST_RECENT.resolutions ? others : others.toSpliced(1, 1);
  const isNew = mosaicUpTo !== undefined && others.length === recent.mosaicResolutions.length;
  return {
    own: [...left.slice(-MOST_RECENT.images), ...own],
    mosaicResolutions: isNew ? [...kept, mosaicResolution] : recent.mosaicResolutions,
  };
}

/** A stratum without a mosaic. */
function plain(sheets: (Sheet | undefined)[]): Stratum {
  const own = sheets.filter((sheet) => sheet !== undefined);
  return { mosaic: undefined, mosaicWanted: false, own, beneath: 0, lingering: [] };
}

export function planFor(state: State, camera: Camera, contents: Contents, recent: Recent): Plan {
  const { scene, layout, view, canvas, pixelRatio } = state;
  const toScreen = worldToScreen(camera, canvas);
  const area = mapRect(invert(toScreen), mainPaneOf(state));
  const resolution = zoomOf(camera, canvas) * pixelRatio;
  const fitted = layout.arrangementOf(layout.principal) === "grid" ? fittedCamera(state) : undefined;
  const texels = mosaicResolution(resolution, fitted ? zoomOf(fitted, canvas) * pixelRatio : 1);
  const reach = {
    layout,
    zoom: texels / pixelRatio,
    isHidden: (entry: Entry) => isHidden(layout, view, entry),
  };
  const census = takeCensus(
    reach,
    area,
    areLabelsOn(scene, view) ? "shown" : scene.labelKinds.size === 0 ? "sought" : "off",
  );
  const { own, mosaicUpTo } = census;
  const shrunk =
    mosaicUpTo === undefined ? [] : recent.own.filter(({ entry }) => !own.some((placed) => placed.entry === entry));

  const hidden = Object.entries(view.images ?? {}).flatMap(([key, { visible }]) =>
    visible === undefined ? [] : [`${key} ${visible}`],
  );
  const scope: MosaicScope = {
    key: `${layout.key} ${pixelRatio} ${mosaicUpTo === Infinity}`,
    membersOf: ({ rect }) => mosaicMembers(reach, rect, mosaicUpTo ?? 0),
    versionOf: ({ key, rect }, withLabels = false) => `${versionOf(layout, key, rect, withLabels)} ${hidden}`,
  };
  const occupied = layout.principal.group && layout.bounds && intersect(area, layout.bounds);
  const stratum = (
    sheetsAt: (placed: Placed) => (Sheet | undefined)[],
    content?: MosaicContent,
    previous?: MosaicContent,
  ): Stratum => ({
    mosaic: occupied && content && mosaicSheet(occupied, texels, recent.mosaicResolutions, content, previous),
    mosaicWanted: mosaicUpTo !== undefined,
    own: own.flatMap(sheetsAt).filter((sheet) => sheet !== undefined),
    beneath: own.slice(0, census.beneath).flatMap(sheetsAt).filter(Boolean).length,
    lingering: shrunk.flatMap(sheetsAt).filter((sheet) => sheet !== undefined),
  });

  const kinds = occupied ? [() => contents.valueMosaic(scope), () => contents.colorMosaic(scope)] : [];
  const [content, previous] = contents.isUniform ? kinds : kinds.reverse();
  const imageIn = (within: Rect) => (placed: Placed) =>
    placed.image.role === "intensity" ? [imageSheet(placed, contents.ofImage(placed), within, resolution)] : [];
  const labelsIn =
    (within: Rect, { layers }: LabelStack) =>
    (placed: Placed) =>
      labelsShownAt(layout, contents.state.view, placed)
        .filter(({ layer }) => layers.includes(layer))
        .map((shown) => imageSheet(shown, labelContent(state, shown), within, resolution));
  const images = stratum(imageIn(area), content?.(), contents.mayHaveBeenUniform ? previous?.() : undefined);
  const stacks = labelStacksOf(state);
  const parts = [
    [images, ...stacks.map((stack) => stratum(labelsIn(area, stack), labelMosaic(contents.state, scope, stack)))],
  ];
  const split = splitOf(state);
  if (split) {
    const panes = panesOf(state, camera) ?? [];
    const sideOf = ({ placed, area: within }: Pane) =>
      [imageIn(within), ...stacks.map((stack) => labelsIn(within, stack))].map((sheetsAt) => plain(sheetsAt(placed)));
    parts.push([plain(groundOf(split, toScreen))], ...panes.slice(1).map(sideOf), [
      plain(panes.flatMap((pane) => crosshairOf(pane, toScreen, pixelRatio))),
    ]);
  }
  const strata = parts.flat();
  const bytes = strata
    .flatMap((layer) => layer.own)
    .reduce((sum, sheet) => sum + sheet.bytes, mosaicBytes(census, contents, area, texels));
  const clamped =
    [...own, ...census.small.slice(0, MOST_CHECKED)].some((placed) => contents.planeOf(placed).clamped) ||
    census.smallWells.slice(0, MOST_CHECKED).some((well) => {
      const entry = firstImageIn(well);
      return entry?.image && contents.planeOf({ entry, image: entry.image }).clamped;
    });
  const whole = mapRect(invert(toScreen), rectAt([0, 0], canvas));
  return { ...census, area: whole, parts, strata, bytes, clamped, mosaicResolution: texels };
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

function coverStratum({ mosaic, mosaicWanted, own, beneath, lingering }: Stratum, peek: Peek): Covering[] {
  const coverings = [...own.slice(0, beneath), ...(mosaic && mosaicWanted ? [mosaic] : [])].map((sheet) =>
    cover(sheet, peek),
  );
  const mosaicIsLate =
    mosaic &&
    mosaicWanted &&
    mosaic.target(mosaic.area).some(({ jobs }) => jobs.some(({ key }) => !peek(key)?.complete));
  if (mosaicIsLate) coverings.push(...lingering.map((sheet) => ({ draws: cover(sheet, peek).draws, holes: [] })));
  for (const sheet of own.slice(beneath)) {
    const { draws, holes } = cover(sheet, peek);
    const standIns = mosaic
      ? holes.map((hole) => cover(mosaic, peek, hole, mosaicWanted ? [] : [mosaic.target]))
      : [{ draws: [], holes }];
    coverings.push(...standIns, { draws, holes: [] });
  }
  return coverings;
}

/** From bottom to top. The draws within one covering do not overlap. */
export function coveringsOf(strata: Stratum[], peek: Peek): Covering[] {
  return strata.flatMap((stratum) => coverStratum(stratum, peek));
}

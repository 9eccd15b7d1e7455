/** What of the scene is in view: which images are large enough for tiles of their own, and what is still unread. */

import { centerOf, distance, type Rect, sizeOf } from "../model/geometry.ts";
import { product } from "../model/numbers.ts";
import { isLayer } from "../view/layout/layers.ts";
import { type Layout, type Placed, placedAt, type Site } from "../view/layout/layout.ts";
import { type Entry, KNOWN, type Known } from "../view/scene/entry.ts";
import type { Need } from "../view/scene/scene.ts";
import { firstImageIn } from "../view/scene/tree.ts";
import { PRIORITY } from "../workers/queue/demand.ts";

/** Sides in CSS pixels. */
const SIDE = {
  /** A member under this is not read at all, which bounds the work by the screen however many there are. */
  specks: 4,
  /** Fields of a well under this are trusted after a glance at their coarsest level. */
  glance: 96,
  /** While no labels are known, they are looked for on images above this. */
  seek: 64,
  own: 256,
};

/** With no more than `few` images in view each has its own tiles; with more than `most` large ones, none has. */
const IMAGES = { few: 12, most: 64 };

/** The side of a square with the same area. */
function sideOf(rect: Rect): number {
  return Math.sqrt(product(sizeOf(rect)));
}

export interface Census {
  /** From bottom to top. */
  own: Placed[];
  /** Images whose side in the world is at most this are in the mosaic; absent when there is no mosaic. */
  mosaicUpTo: number | undefined;
  needs: Need[];
  /** How many of `own` lie beneath the mosaic. */
  beneath: number;
  /** The images in the mosaic: those that were visited, and wells too small to be looked into. */
  small: Placed[];
  smallWells: Entry[];
  /** The places of members that could not be read. */
  broken: Rect[];
  /** Whether some members are too small to be shown. */
  specks: boolean;
}

function isSpeck({ entry, rect }: Site, zoom: number): boolean {
  const isOneOfMany = entry.parent?.group?.kind === "collection" && entry.parent.children.length > IMAGES.most;
  return rect !== undefined && isOneOfMany && sideOf(rect) * zoom < SIDE.specks;
}

/** What a group shows, down to images and to members that are unread or broken. */
function leavesOf(layout: Layout, entry: Entry): Entry[] {
  return entry.group ? layout.arranged(entry).slots.flatMap((slot) => leavesOf(layout, slot.entry)) : [entry];
}

export interface Scope {
  layout: Layout;
  /** CSS pixels to a unit of the world, rounded to the mosaic's resolution so that its tiles depend on no more than that. */
  zoom: number;
  isHidden(entry: Entry): boolean;
}

/** `labels` says whether they are shown, are looked for because none is known yet, or can be left alone. */
export function takeCensus({ layout, zoom, isHidden }: Scope, view: Rect, labels: "shown" | "sought" | "off"): Census {
  const [center, reach] = [centerOf(view), Math.hypot(...sizeOf(view))];
  const needs: Need[] = [];
  const images: Placed[] = [];
  const broken: Rect[] = [];
  const smallWells: Entry[] = [];
  let specks = false;
  const need = (entry: Entry | undefined, known: Known, band: number, rect?: Rect) => {
    if (!entry || entry.known >= known) return;
    const offCenter = rect ? Math.min(0.99, distance(center, centerOf(rect)) / reach) : 0;
    needs.push({ entry, known, priority: band + offCenter });
  };

  const { lead, sample } = layout.scene;
  // Looking for labels on a guessed field would have its well read, wherever that is; the camera decides about wells.
  const sampled = [lead, ...sample.filter(({ known }) => known > KNOWN.guessed).map(firstImageIn)];
  if (labels === "sought") for (const image of sampled) need(image?.labelGroup, KNOWN.glanced, PRIORITY.check);
  layout.walk(view, (site) => {
    const { entry, rect } = site;
    if (isHidden(entry)) return false;
    if (isSpeck(site, zoom)) {
      specks = true;
      return false;
    }
    if (entry.failure && rect) broken.push(rect);
    const side = rect ? sideOf(rect) * zoom : 0;
    const known = entry.image && side > SIDE.glance ? KNOWN.fully : KNOWN.glanced;
    need(
      entry,
      known,
      entry.known === KNOWN.nothing || (entry.image && side > SIDE.own) ? PRIORITY.first : PRIORITY.check,
      rect,
    );
    // A group cannot be fitted into its cell, and so is not walked through, until one of its images is read.
    if (entry.group && rect && !site.transform) {
      const leaves = leavesOf(layout, entry);
      for (const leaf of leaves) need(leaf, KNOWN.glanced, PRIORITY.first, rect);
      if (leaves.length > 0 && leaves.every(({ failure }) => failure)) broken.push(rect);
    }

    if (images.length > IMAGES.few && side <= SIDE.glance && entry.group?.kind === "well" && labels !== "shown") {
      if (labels === "sought" && side > SIDE.seek)
        need(entry.children[0]?.labelGroup, KNOWN.glanced, PRIORITY.check, rect);
      for (const field of entry.children.some(({ failure }) => failure) ? layout.membersOf(entry) : []) {
        if (field.entry.failure && field.rect) broken.push(field.rect);
      }
      smallWells.push(entry);
      return false;
    }
    const placed = placedAt(site);
    if (!placed) return true;
    images.push(placed);
    if (labels === "shown")
      for (const label of [entry.labelGroup, ...entry.labels])
        need(label, label === entry.labelGroup ? KNOWN.glanced : known, PRIORITY.aside, rect);
    if (labels === "sought" && side > SIDE.seek)
      for (const label of [entry.labelGroup, ...entry.labels]) need(label, KNOWN.glanced, PRIORITY.check, rect);
    return true;
  });

  const found = { needs, broken, specks, smallWells, beneath: 0 };
  if (images.length <= IMAGES.few) return { ...found, own: images, small: [], mosaicUpTo: undefined };
  const isLarge = ({ rect }: Placed) => sideOf(rect) * zoom > SIDE.own;
  const [own, small] = [images.filter(isLarge), images.filter((placed) => !isLarge(placed))];
  const [first, last] = [
    images.findIndex((placed) => !isLarge(placed)),
    images.findLastIndex((placed) => !isLarge(placed)),
  ];
  // In an overlay order matters, and a large layer between small ones can keep its place only inside their mosaic.
  const isLayered = small.some(({ entry }) => isLayer(layout, entry));
  if (own.length > IMAGES.most || (isLayered && last - first >= small.length))
    return { ...found, own: [], small: images, mosaicUpTo: Infinity };
  const mosaicUpTo = small.length + smallWells.length > 0 ? SIDE.own / zoom : undefined;
  return { ...found, own, small, mosaicUpTo, beneath: isLayered ? first : 0 };
}

/** While nothing shown has been read there is no camera, and so no census: these have to be read first. */
export function unplacedIn(layout: Layout): Need[] {
  const needs: Need[] = [];
  layout.walk({ left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity }, ({ entry }) => {
    if (entry.known === KNOWN.nothing) needs.push({ entry, known: KNOWN.fully, priority: PRIORITY.first });
    return true;
  });
  return needs;
}

/** The images that belong in a mosaic tile, from bottom to top. */
export function mosaicMembers({ layout, zoom, isHidden }: Scope, area: Rect, upTo: number): Placed[] {
  const members: Placed[] = [];
  layout.walk(area, (site) => {
    if (isHidden(site.entry) || isSpeck(site, zoom)) return false;
    const placed = placedAt(site);
    if (placed && sideOf(placed.rect) <= upTo) members.push(placed);
    return true;
  });
  return members;
}

const versions = new WeakMap<Layout, { revision: string; byKey: Map<string, string> }>();

/** Changes whenever the members in a mosaic tile, or their places, do. It looks no deeper than the principal group. */
export function versionOf(layout: Layout, key: string, area: Rect, withLabels: boolean): string {
  const { principal } = layout;
  const revision = `${principal.revision} ${principal.labelRevision}`;
  const before = versions.get(layout);
  const known =
    before?.revision === revision && before.byKey.size < 1000 ? before : { revision, byKey: new Map<string, string>() };
  versions.set(layout, known);
  const found = known.byKey.get(`${key} ${withLabels}`);
  if (found) return found;

  let [count, revisions] = [0, 0];
  layout.walk(area, ({ entry, rect }) => {
    if (entry.parent !== principal) return true;
    if (rect) [count, revisions] = [count + 1, revisions + entry.revision + (withLabels ? entry.labelRevision : 0)];
    return false;
  });
  const version = `${count} ${revisions} ${layout.cell}`;
  known.byKey.set(`${key} ${withLabels}`, version);
  return version;
}

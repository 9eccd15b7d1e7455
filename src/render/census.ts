/** What of the scene is in view: which images are large enough for tiles of their own, and what is still unread. */

import { centerOf, distance, type Rect, sizeOf } from "../model/geometry.ts";
import { product } from "../model/numbers.ts";
import { type Entry, KNOWN } from "../view/entry.ts";
import { type Layout, type Placed, placedAt, type Site } from "../view/layout.ts";
import type { Need } from "../view/scene.ts";
import { PRIORITY } from "../workers/demand.ts";

/** Sides in CSS pixels. */
const SIDE = {
  /** A member under this is not read at all, which bounds the work by the screen however many there are. */
  specks: 4,
  /** Fields of a well under this are trusted after a glance at their coarsest level. */
  glance: 96,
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
}

function isSpeck({ entry, rect }: Site, zoom: number): boolean {
  return rect !== undefined && entry.parent?.group?.kind === "collection" && sideOf(rect) * zoom < SIDE.specks;
}

/** `zoom` is CSS pixels to a unit of the world, rounded to the mosaic's rung so that its tiles do not depend on more. */
export function takeCensus(layout: Layout, view: Rect, zoom: number, isHidden: (entry: Entry) => boolean): Census {
  const [center, reach] = [centerOf(view), Math.hypot(...sizeOf(view))];
  const needs: Need[] = [];
  const images: Placed[] = [];
  let skipped = false;
  layout.walk(view, (site) => {
    const { entry, rect } = site;
    if (isHidden(entry) || (isSpeck(site, zoom) && entry.parent?.children.length !== 1)) return false;
    const side = rect ? sideOf(rect) * zoom : 0;
    const known = entry.image && side > SIDE.glance ? KNOWN.fully : KNOWN.glanced;
    if (entry.known < known) {
      const band = entry.known === KNOWN.nothing || side > SIDE.own ? PRIORITY.first : PRIORITY.check;
      const offCenter = rect ? Math.min(0.99, distance(center, centerOf(rect)) / reach) : 0;
      needs.push({ entry, known, priority: band + offCenter });
    }
    if (images.length > IMAGES.few && side <= SIDE.glance && entry.group?.kind === "well") {
      skipped = true;
      return false;
    }
    const placed = placedAt(site);
    if (placed) images.push(placed);
    return true;
  });
  if (images.length <= IMAGES.few) return { own: images, mosaicUpTo: undefined, needs };
  const own = images.filter(({ rect }) => sideOf(rect) * zoom > SIDE.own);
  if (own.length > IMAGES.most) return { own: [], mosaicUpTo: Infinity, needs };
  return { own, mosaicUpTo: skipped || own.length < images.length ? SIDE.own / zoom : undefined, needs };
}

/** The images that belong in a mosaic tile, from bottom to top. */
export function mosaicMembers(
  layout: Layout,
  area: Rect,
  zoom: number,
  upTo: number,
  isHidden: (entry: Entry) => boolean,
): Placed[] {
  const members: Placed[] = [];
  layout.walk(area, (site) => {
    if (isHidden(site.entry) || isSpeck(site, zoom)) return false;
    const placed = placedAt(site);
    if (placed && sideOf(placed.rect) <= upTo) members.push(placed);
    return true;
  });
  return members;
}

/** Changes whenever the members in an area, or their places, do. It looks no deeper than the principal group. */
export function versionOf(layout: Layout, area: Rect): string {
  const { principal } = layout;
  const isGrid = layout.arrangementOf(principal) === "grid";
  let [count, revisions] = [0, 0];
  layout.walk(area, ({ entry, rect }) => {
    if (entry.parent !== principal) return true;
    if (isGrid || rect) [count, revisions] = [count + 1, revisions + entry.revision];
    return false;
  });
  return `${count} ${revisions} ${layout.cell}`;
}

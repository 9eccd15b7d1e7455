/** What the 3D view shows, and where on the canvas. There is no perspective, so one scale holds at every depth. */

import { depthAxisOf, facing, isToScale, namesOnPlane } from "../../model/facing.ts";
import { type Point, stretchOf } from "../../model/geometry.ts";
import { baseLevel, type Image, pixelsToPhysical } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import {
  type Box,
  diagonal,
  extentOf,
  inTurn,
  type Matrix,
  overlapOf,
  pointIn,
  type Side,
  type Triple,
  transform,
  triple,
} from "../../model/space.ts";
import { onAxes } from "../../model/volume.ts";
import { isHidden } from "../layout/layers.ts";
import { placedAt } from "../layout/layout.ts";
import { rangeOn } from "../navigation/stepping.ts";
import { trailOf } from "../navigation/trail.ts";
import type { Entry } from "../scene/entry.ts";
import type { Sight } from "../state.ts";
import type { VolumeSettings } from "../view.ts";
import { rotationOf } from "./rotation.ts";
import { volumeSettingsOf } from "./settings.ts";

/** Positions and boxes are in level-0 pixels. */
export interface Shot {
  entry: Entry;
  image: Image;
  /** The positions among the image's axes of those across, down and deep. The last is -1 for a single plane. */
  axes: Triple;
  /** The part of the image that is read, and the part of that which clipping leaves. */
  box: Box;
  clipped: Box | undefined;
  /** From steps in the image to its physical space, and to CSS pixels right, down and into the canvas. */
  toPhysical: Matrix;
  toScreen: Matrix;
  /** What lies in the middle of the canvas, and is turned about. */
  pivot: Triple;
  canvas: Point;
  /** For a scale bar. Absent if the depth is not a length in the same unit, as for time. */
  scale: { magnification: number; pixelSize: number; unit: string | undefined } | undefined;
}

/** The member that the user is in; in a group, the first that is shown. It may be unread, or have failed. */
export function subjectOf(sight: Sight): Entry | undefined {
  const { layout, view } = sight;
  let entry: Entry | undefined = trailOf(sight).at(-1);
  while (entry?.group) {
    const members: Entry[] = layout.arranged(entry).slots.map((slot) => slot.entry);
    const shown = members.filter((member) => !isHidden(layout, view, member));
    entry = shown.find(({ failure, image }) => !failure && image?.role !== "labels") ?? shown[0];
  }
  return entry;
}

export function nameOn({ image, axes }: Pick<Shot, "image" | "axes">, side: Side): string {
  return image.axes[axes[side]]?.name ?? "";
}

function boxOf(image: Image, axes: Triple, shape: Triple, ranges: VolumeSettings["clip"]): Box {
  const given = new Map(Object.entries(ranges));
  const ends = triple((side) => rangeOn(shape[side], given.get(nameOn({ image, axes }, side))));
  return { from: triple((side) => ends[side][0]), to: triple((side) => ends[side][1]) };
}

/** The plane is rotated and flipped as it is in 2D, but a gallery's enlargement of it is left out. */
function physicalOf({ layout }: Sight, entry: Entry, image: Image, fromSide: Image | undefined): Matrix {
  const [own, site] = [pixelsToPhysical(image), layout.locate(entry)];
  const [a, b, c, d] = (site?.image === image && placedAt(site)?.toWorld) || own;
  const [width] = stretchOf(own);
  const factor = width / Math.hypot(a, b);
  return [
    [a * factor, c * factor, 0],
    [b * factor, d * factor, 0],
    [0, 0, fromSide ? pixelsToPhysical(fromSide)[3] : width],
  ];
}

export function shotOf(sight: Sight): Shot | undefined {
  const entry = subjectOf(sight);
  const image = entry?.image;
  if (!entry || !image) return undefined;
  const [settings, { canvas }, depth] = [volumeSettingsOf(sight.view), sight, depthAxisOf(image)];
  const fromSide = depth && facing(image, [namesOnPlane(image)[0], depth.name]);
  const axes = [...image.plane, fromSide?.plane[1] ?? -1] as const;
  const shape = onAxes(axes, baseLevel(image).shape, 1);
  const box = boxOf(image, axes, shape, settings.crop);
  const toPhysical = physicalOf(sight, entry, image, fromSide);
  // At a zoom of 1 the diagonal is as long as the shorter side of the canvas.
  const span = Math.hypot(...transform(toPhysical, extentOf(box)));
  const zoom = (settings.zoom * Math.min(...canvas)) / span;
  const [pixelSize] = stretchOf(pixelsToPhysical(image));
  const scale = { magnification: zoom * pixelSize, pixelSize, unit: nth(image.axes, axes[0]).unit };
  return {
    entry,
    image,
    axes,
    box,
    clipped: overlapOf(box, boxOf(image, axes, shape, settings.clip)),
    toPhysical,
    toScreen: inTurn(toPhysical, rotationOf(settings), diagonal([zoom, zoom, zoom])),
    pivot: pointIn(box, settings.center),
    canvas,
    scale: isToScale(fromSide ?? image) ? scale : undefined,
  };
}

/** Where a position lies on the canvas, and how far behind the pivot. */
export function project({ toScreen, pivot, canvas }: Shot, position: Triple): Triple {
  const [x, y, z] = transform(
    toScreen,
    triple((side) => position[side] - pivot[side]),
  );
  return [x + canvas[0] / 2, y + canvas[1] / 2, z];
}

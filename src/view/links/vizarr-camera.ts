/** Cameras in links made for vizarr, whose world is not ours. */

import * as v from "valibot";
import {
  type Affine,
  apply,
  centerOf,
  chain,
  contains,
  distance,
  intersect,
  invert,
  type Point,
  type Rect,
  rectAt,
  scaling,
  sizeOf,
  stretchOf,
} from "../../model/geometry.ts";
import { baseLevel, type Image, onPlane, pixelBounds } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Layout, type Placed, placedAt, type Site } from "../layout/layout.ts";
import { cameraAt } from "../navigation/camera.ts";
import type { Entry } from "../scene/entry.ts";
import type { Camera } from "../view.ts";

const Finite = v.pipe(v.number(), v.finite());

/** `target` is the point at the centre of the canvas, and one of its units covers 2^zoom CSS pixels. */
const ViewState = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ target: v.looseTuple([Finite, Finite]), zoom: v.pipe(Finite, v.minValue(-200), v.maxValue(200)) }),
);

/** Between the cells of vizarr's grids, in their pixels. */
const GAP = 5;

/** What vizarr shows, in some pixels: the one at the centre, and the CSS pixels that each covers across. */
interface Sighting {
  pixel: Point;
  scale: number;
}

function sightingUnder(toVizarr: Affine, target: Point, zoom: number): Sighting {
  return { pixel: apply(invert(toVizarr), target), scale: stretchOf(toVizarr)[0] * 2 ** zoom };
}

function regionOf({ pixel, scale }: Sighting, canvas: Point): Rect {
  const size: Point = [canvas[0] / scale, canvas[1] / scale];
  return rectAt([pixel[0] - size[0] / 2, pixel[1] - size[1] / 2], size);
}

function cameraFor({ pixel, scale }: Sighting, toWorld: Affine, canvas: Point): Camera {
  return cameraAt(apply(toWorld, pixel), scale / stretchOf(toWorld)[0], canvas);
}

/**
 * vizarr measures from the image's outer corner, in the units of the first dataset's own transformation; its older
 * links count pixels. Nothing tells them apart, so the first reading that lands on the image is taken,
 * or else the first that shows some of it.
 */
function onImage({ image, toWorld }: Placed, target: Point, zoom: number, canvas: Point, matrix?: Affine) {
  if (matrix) return cameraFor(sightingUnder(matrix, target, zoom), toWorld, canvas);
  const { scale, translation } = image.datasetTransform ?? baseLevel(image);
  const bounds = pixelBounds(image);
  const sightings = [scaling(...onPlane(image, scale), onPlane(image, translation)), scaling(1, 1)].map((toVizarr) =>
    sightingUnder(toVizarr, target, zoom),
  );
  const sighting =
    sightings.find(({ pixel }) => contains(bounds, pixel)) ??
    sightings.find((each) => intersect(regionOf(each, canvas), bounds));
  return sighting && cameraFor(sighting, toWorld, canvas);
}

/** The members of a plate or a well, each with the corner of the cell that vizarr gives it. */
function cellsOf(layout: Layout, group: Entry, [width, height]: Point): { site: Site; corner: Point }[] {
  const sites = layout.membersOf(group);
  const columns = Math.ceil(Math.sqrt(sites.length));
  return sites.map((site, i) => {
    const [row, column] = (group.group?.kind === "plate" && site.entry.member.cell) || [
      Math.floor(i / columns),
      i % columns,
    ];
    return { site, corner: [column * (width + GAP), row * (height + GAP)] };
  });
}

/** A plate is a grid of coarsest levels, and a well one of finest levels. The cell nearest to the target anchors it. */
function onGrid(layout: Layout, image: Image, sighting: Sighting, canvas: Point): Camera | undefined {
  const { principal } = layout;
  const isPlate = principal.group?.kind === "plate";
  const size = onPlane(image, nth(image.levels, isPlate ? image.levels.length - 1 : 0).shape);
  const cells = cellsOf(layout, principal, size);
  if (cells.length === 0) return undefined;
  const away = ({ corner }: { corner: Point }) => distance(centerOf(rectAt(corner, size)), sighting.pixel);
  const { site, corner } = cells.reduce((a, b) => (away(b) < away(a) ? b : a));
  const [field = site] = isPlate ? layout.membersOf(site.entry) : [];
  const rect = placedAt(field)?.rect ?? site.rect;
  if (!rect) return undefined;

  const region = regionOf(sighting, canvas);
  // A well that was opened from its plate inherits the plate's camera, which may show nothing of it.
  if (!cells.some((cell) => intersect(rectAt(cell.corner, size), region))) return undefined;

  // Our gaps are not vizarr's. Where several cells are in view, it is they that must stay so.
  const pitch = layout.arranged(principal).grid?.pitch;
  const seen = sizeOf(region);
  const isWide = pitch && seen[0] > 2 * size[0] && seen[1] > 2 * size[1];
  const [across, down] = isWide
    ? [pitch[0] / (size[0] + GAP), pitch[1] / (size[1] + GAP)]
    : [sizeOf(rect)[0] / size[0], sizeOf(rect)[1] / size[1]];
  const middle = centerOf(rectAt(corner, size));
  const toWorld = chain(scaling(1, 1, [-middle[0], -middle[1]]), scaling(across, down, centerOf(rect)));
  return cameraFor(sighting, toWorld, canvas);
}

/** `matrix` is the link's `model_matrix`. Gives `undefined` for a camera that is damaged, or looks at nothing. */
export function cameraFromViewState(text: string, layout: Layout, canvas: Point, matrix?: Affine): Camera | undefined {
  const parsed = v.safeParse(ViewState, text);
  const { lead } = layout.scene;
  if (!parsed.success || !lead?.image) return undefined;
  const [x, y] = parsed.output.target;
  const { zoom } = parsed.output;
  const kind = layout.principal.group?.kind;
  if (kind === "plate" || kind === "well") {
    return onGrid(layout, lead.image, sightingUnder(matrix ?? scaling(1, 1), [x, y], zoom), canvas);
  }
  const site = layout.locate(lead);
  const placed = site && placedAt(site);
  return placed && onImage(placed, [x, y], zoom, canvas, matrix);
}
